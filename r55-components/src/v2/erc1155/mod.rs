//! Many kinds of token in one contract.

mod abi;
mod token;

pub use abi::{ApprovalForAll, Erc1155Error, TransferBatch, TransferSingle, URI};
pub use token::Erc1155;
