//! A fungible token, and its extensions.

mod abi;
mod burnable;
mod capped;
mod pausable;
mod permit;
mod safe;
mod token;
mod vault;
mod vault_abi;
mod votes;

pub use abi::{Approval, Erc20Error, Transfer};
pub use burnable::Erc20Burnable;
pub use capped::{Erc20Capped, Erc20CappedError};
pub use pausable::Erc20Pausable;
pub use permit::{Erc20Permit, Erc2612, Erc2612Error, Permit};
pub use safe::{SafeERC20FailedDecreaseAllowance, SafeERC20FailedOperation, SafeErc20};
pub use token::Erc20;
pub use vault::Erc4626;
pub use vault_abi::{Deposit, Erc4626Error, Withdraw};
pub use votes::{
    Checkpoint208, CheckpointUnorderedInsertion, DelegateChanged, DelegateVotesChanged, Delegation,
    ERC20ExceededSafeSupply, ERC6372InconsistentClock, Erc20Votes, SafeCastOverflowedUintDowncast,
    Trace208, VotesError,
};
