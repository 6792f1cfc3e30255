//! A fungible token, and its extensions.

mod abi;
mod permit;
mod token;

pub use abi::{Approval, Erc20Error, Transfer};
pub use permit::{Erc20Permit, Erc2612, Erc2612Error, Permit};
pub use token::Erc20;
