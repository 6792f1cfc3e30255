//! Proxies, and contracts that can be replaced behind one.

pub mod erc1967;
mod proxy;
mod uups;

pub use proxy::{Erc1967Proxy, Erc1967ProxyError};
pub use uups::{Uups, UupsError};
