//! Signatures and proofs: who agreed to what, and whether they have used that agreement yet.

pub mod ecdsa;
mod eip712;
pub mod erc1271;
pub mod merkle;
mod nonces;
mod short_string;

pub use eip712::{EIP712DomainChanged, Eip712};
pub use nonces::{InvalidAccountNonce, Nonces};
pub use short_string::ShortStringError;
