//! The events, errors and signed message of ERC-5805.

use eth_riscv_runtime::{num::U48, prelude::v2::*};

/// An account chose who has its votes.
#[derive(Event)]
pub struct DelegateChanged {
    /// The account.
    #[indexed]
    pub delegator: Address,
    /// Who had them, or zero.
    #[indexed]
    pub from_delegate: Address,
    /// Who has them now, or zero.
    #[indexed]
    pub to_delegate: Address,
}

/// A delegate gained or lost votes.
#[derive(Event)]
pub struct DelegateVotesChanged {
    /// The delegate.
    #[indexed]
    pub delegate: Address,
    /// How many it had.
    pub previous_votes: U256,
    /// How many it has.
    pub new_votes: U256,
}

/// What an account signs to delegate.
#[derive(Clone, Copy, Debug, Eip712)]
pub struct Delegation {
    /// Who gets its votes.
    pub delegatee: Address,
    /// Its next nonce.
    pub nonce: U256,
    /// The last timestamp at which this can be used.
    pub expiry: U256,
}

/// Why [`Erc20Votes`](super::Erc20Votes) refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum VotesError {
    /// The signature's `expiry` has passed.
    VotesExpiredSignature { expiry: U256 },
    /// The `timepoint` is not before the `clock`.
    ERC5805FutureLookup { timepoint: U256, clock: U48 },
}

/// A mint would make more tokens than can be counted as votes.
#[derive(Debug, Error)]
pub struct ERC20ExceededSafeSupply {
    /// The supply after it.
    pub increased_supply: U256,
    /// The most that there can be.
    pub cap: U256,
}

/// The contract overrides the clock, and not its description.
#[derive(Debug, Error)]
pub struct ERC6372InconsistentClock;

/// A number is too large for a checkpoint.
#[derive(Debug, Error)]
pub struct SafeCastOverflowedUintDowncast {
    /// The width that it had to fit.
    pub bits: u8,
    /// The number.
    pub value: U256,
}
