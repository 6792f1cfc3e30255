//! A fungible token, and its extensions.

mod abi;
mod token;

pub use abi::{Approval, Erc20Error, Transfer};
pub use token::Erc20;
