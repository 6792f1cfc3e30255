//! Tokens as votes, which can be delegated and looked up in the past: ERC-5805 and ERC-6372.

mod abi;
mod checkpoints;

use eth_riscv_runtime::num::{U48, U208, Uint};
use eth_riscv_runtime::prelude::v2::*;

pub use self::abi::{
    DelegateChanged, DelegateVotesChanged, Delegation, ERC20ExceededSafeSupply,
    ERC6372InconsistentClock, SafeCastOverflowedUintDowncast, VotesError,
};
use super::Erc20;
use crate::v2::signatures::{Eip712, Nonces, ecdsa};
use VotesError::*;
pub use checkpoints::{Checkpoint208, CheckpointUnorderedInsertion, Trace208};

/// Counts each token of an [`Erc20`] as a vote, and keeps the history of each delegate's votes.
///
/// It needs an [`Eip712`](struct@Eip712) and [`Nonces`], which [`Erc20Permit`](super::Erc20Permit) brings.
/// **Tokens count only once their holder delegates**, if only to itself.
#[storage]
pub struct Erc20Votes<C> {
    delegatee: Mapping<Address, Slot<Address>>,
    delegate_checkpoints: Mapping<Address, Trace208>,
    total_checkpoints: Trace208,
}

#[component]
impl<C: Contract> Erc20Votes<C> {
    /// The time that checkpoints go by: the block's number, unless it is overridden.
    ///
    /// Reverts with `SafeCastOverflowedUintDowncast` if the block's number exceeds 48 bits.
    #[hook]
    pub fn clock(&self) -> U48 {
        narrowed(block_number())
    }

    /// Describes the clock, as ERC-6372 does. Override the two together.
    ///
    /// Reverts with `ERC6372InconsistentClock` if only the clock is overridden.
    #[hook]
    #[selector(name = "CLOCK_MODE")]
    pub fn clock_mode(&self) -> Result<&'static str> {
        let block: U48 = narrowed(block_number());
        require(self.clock() == block, ERC6372InconsistentClock)?;
        Ok("mode=blocknumber&from=default")
    }

    /// The votes that `account` has now.
    pub fn get_votes(&self, account: Address) -> U256 {
        self.delegate_checkpoints.entry(account).latest().to()
    }

    /// The votes that `account` had at the end of `timepoint`, which must be past.
    ///
    /// Reverts with `ERC5805FutureLookup` if it is not past.
    pub fn get_past_votes(&self, account: Address, timepoint: U256) -> Result<U256> {
        self.past_value(&self.delegate_checkpoints.entry(account), timepoint)
    }

    /// The supply at the end of `timepoint`, which must be past. It counts undelegated tokens too.
    ///
    /// Reverts with `ERC5805FutureLookup` if it is not past.
    pub fn get_past_total_supply(&self, timepoint: U256) -> Result<U256> {
        self.past_value(&self.total_checkpoints, timepoint)
    }

    /// Who has the votes of `account`, or zero if nobody has.
    #[hook]
    pub fn delegates(&self, account: Address) -> Address {
        self.delegatee.get(account)
    }

    /// Gives the caller's votes to `delegatee`.
    ///
    /// Reverts with `CheckpointUnorderedInsertion` if the clock has run backwards.
    pub fn delegate(&mut self, delegatee: Address) -> Result {
        self.set_delegate(msg_sender(), delegatee)
    }

    /// Gives the votes of whoever signed this `Delegation` to `delegatee`.
    ///
    /// Reverts with `VotesExpiredSignature` after the expiry, an ECDSA error for a malformed
    /// signature, and `InvalidAccountNonce` if `nonce` is not the signer's next.
    pub fn delegate_by_sig(
        &mut self,
        delegatee: Address,
        nonce: U256,
        expiry: U256,
        v: u8,
        r: B256,
        s: B256,
    ) -> Result {
        require(
            block_timestamp() <= expiry,
            VotesExpiredSignature { expiry },
        )?;
        let hash = self.sibling::<Eip712>().hash(&Delegation {
            delegatee,
            nonce,
            expiry,
        });
        let signer = ecdsa::recover_parts(hash, v, r, s)?;
        self.sibling_mut::<Nonces>()
            .use_checked_nonce(signer, nonce)?;
        self.set_delegate(signer, delegatee)
    }

    /// How many checkpoints the votes of `account` have.
    pub fn num_checkpoints(&self, account: Address) -> u32 {
        let count = self.delegate_checkpoints.entry(account).count();
        narrowed::<32, 1>(count.into()).to()
    }

    /// One checkpoint of the votes of `account`.
    ///
    /// Reverts with `Panic(0x32)` if `pos` is past the last.
    pub fn checkpoints(&self, account: Address, pos: u32) -> Checkpoint208 {
        let trace = self.delegate_checkpoints.entry(account);
        trace.checkpoint(pos as usize)
    }

    #[overrides(Erc20::update)]
    fn update(&mut self, from: Address, to: Address, value: U256) -> Result {
        super.update(from, to, value)?;
        if from.is_zero() {
            let increased_supply = self.sibling::<Erc20<C>>().total_supply();
            let cap = self.max_supply();
            let error = ERC20ExceededSafeSupply {
                increased_supply,
                cap,
            };
            require(increased_supply <= cap, error)?;
            self.change_supply(Change::Gain, value)?;
        }
        if to.is_zero() {
            self.change_supply(Change::Loss, value)?;
        }
        self.move_votes(self.delegates(from), self.delegates(to), value)
    }
}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl<C: Contract> Erc20Votes<C> {
    /// The most tokens that there may be. A checkpoint holds no more than 2<sup>208</sup> − 1.
    #[hook]
    pub fn max_supply(&self) -> U256 {
        U208::MAX.to()
    }

    /// Every delegation goes through this.
    ///
    /// Reverts with `CheckpointUnorderedInsertion` if the clock has run backwards.
    #[hook]
    pub fn set_delegate(&mut self, delegator: Address, to_delegate: Address) -> Result {
        let from_delegate = self.delegates(delegator);
        self.delegatee.set(delegator, to_delegate);
        emit(DelegateChanged {
            delegator,
            from_delegate,
            to_delegate,
        });
        let votes = self.sibling::<Erc20<C>>().balance_of(delegator);
        self.move_votes(from_delegate, to_delegate, votes)
    }

    /// Every move of votes between delegates goes through this. Zero stands for nobody.
    ///
    /// Reverts with `Panic(0x11)` if `from` has too few votes, and `CheckpointUnorderedInsertion`
    /// if the clock has run backwards.
    #[hook]
    pub fn move_votes(&mut self, from: Address, to: Address, votes: U256) -> Result {
        if from != to && !votes.is_zero() {
            self.change_votes(from, Change::Loss, votes)?;
            self.change_votes(to, Change::Gain, votes)?;
        }
        Ok(())
    }

    fn change_supply(&mut self, change: Change, votes: U256) -> Result {
        let now = self.clock();
        record(&mut self.total_checkpoints, now, change, votes)?;
        Ok(())
    }

    fn change_votes(&mut self, delegate: Address, change: Change, votes: U256) -> Result {
        if !delegate.is_zero() {
            let now = self.clock();
            let mut trace = self.delegate_checkpoints.entry_mut(delegate);
            let (previous_votes, new_votes) = record(&mut trace, now, change, votes)?;
            emit(DelegateVotesChanged {
                delegate,
                previous_votes,
                new_votes,
            });
        }
        Ok(())
    }

    fn past_value(&self, trace: &Trace208, timepoint: U256) -> Result<U256> {
        let clock = self.clock();
        match timepoint.checked_to() {
            Some(key) if key < clock => Ok(trace.value_at(key).to()),
            _ => Err(ERC5805FutureLookup { timepoint, clock }.into()),
        }
    }
}

#[derive(Clone, Copy)]
enum Change {
    Gain,
    Loss,
}

/// Gives the votes before and after.
#[inline(never)]
fn record(trace: &mut Trace208, now: U48, change: Change, votes: U256) -> Result<(U256, U256)> {
    let votes: U256 = narrowed::<208, 4>(votes).to();
    // The token has 256-bit arithmetic already, so using that adds no code.
    let (old, new) = trace.update(now, |old| match change {
        Change::Gain => (U256::from(old) + votes).to(),
        Change::Loss => (U256::from(old) - votes).to(),
    })?;
    Ok((old.to(), new.to()))
}

fn narrowed<const BITS: usize, const LIMBS: usize>(value: U256) -> Uint<BITS, LIMBS> {
    let bits = BITS as u8;
    match value.checked_to() {
        Some(narrow) => narrow,
        None => SafeCastOverflowedUintDowncast { bits, value }.revert(),
    }
}
