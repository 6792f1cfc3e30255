//! Who may do what.

mod ownable;

pub use ownable::{Ownable, OwnableError, OwnershipTransferred};
