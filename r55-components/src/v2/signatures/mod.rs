//! ECDSA and contract signatures, EIP-712 domains, nonces and Merkle proofs.

pub mod ecdsa;
mod eip712;
pub mod erc1271;
pub mod merkle;
mod nonces;
mod short_string;

pub use eip712::{EIP712DomainChanged, Eip712};
pub use nonces::{InvalidAccountNonce, Nonces};
pub use short_string::ShortStringError;
