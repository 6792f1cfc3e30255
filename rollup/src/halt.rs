//! Why a transaction in a block has halted.

use revm::context::result::{HaltReason, InvalidTransaction};

/// Takes the place of revm's `HaltReason`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RollupHalt {
    /// One of Ethereum's reasons, in anything but a deposit.
    Ethereum(HaltReason),
    /// A deposit's code has halted. Its mint and its nonce stand.
    HaltedDeposit(HaltReason),
    /// A deposit has broken a rule that would keep another transaction out of the block. Nothing
    /// has run, but its mint and its nonce stand.
    InvalidDeposit(InvalidTransaction),
}

impl From<HaltReason> for RollupHalt {
    fn from(reason: HaltReason) -> Self {
        Self::Ethereum(reason)
    }
}
