//! The components for [`prelude::v2`](eth_riscv_runtime::prelude::v2).
//!
//! Embed them as the first fields of a contract, in the order in which Solidity would inherit
//! them. One that has a type parameter takes `Self`, through which it reaches the contract's other
//! components and their overrides of its hooks.

mod acceptance;
pub mod access;
pub mod delegate;
pub mod enumerable_set;
pub mod erc1155;
mod erc165;
pub mod erc20;
pub mod erc2981;
pub mod erc721;
pub mod initializing;
mod multicall;
pub mod pausable;
pub mod signatures;
pub mod upgrades;

pub use access::{AccessControl, Ownable, Ownable2Step};
pub use enumerable_set::{AddressSet, Bytes32Set, UintSet};
pub use erc20::{Erc20, Erc20Burnable, Erc20Capped, Erc20Pausable, Erc4626, SafeErc20};
pub use erc20::{Erc20Permit, Erc20Votes};
pub use erc165::Erc165;
pub use erc721::{Erc721, Erc721Burnable, Erc721Enumerable, Erc721UriStorage};
pub use erc1155::Erc1155;
pub use erc2981::Erc2981;
pub use initializing::{Initializable, only_initializing};
pub use multicall::Multicall;
pub use pausable::Pausable;
pub use signatures::{Eip712, Nonces};
pub use upgrades::{Erc1967Proxy, Uups};
