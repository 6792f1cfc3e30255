//! Non-fungible tokens, and their extensions.

mod abi;
mod burnable;
mod enumerable;
mod token;
mod uri_storage;

pub use abi::{Approval, ApprovalForAll, Erc721Error, Transfer};
pub use burnable::Erc721Burnable;
pub use enumerable::{Erc721Enumerable, Erc721EnumerableError};
pub use token::Erc721;
pub use uri_storage::{BatchMetadataUpdate, Erc721UriStorage, MetadataUpdate};
