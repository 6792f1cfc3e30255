//! An emergency stop.

use eth_riscv_runtime::prelude::v2::*;

/// The contract was paused.
#[derive(Event)]
pub struct Paused {
    /// Who called.
    pub account: Address,
}

/// The pause was lifted.
#[derive(Event)]
pub struct Unpaused {
    /// Who called.
    pub account: Address,
}

/// Why [`Pausable`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum PausableError {
    /// The contract is paused.
    EnforcedPause,
    /// The contract is not paused.
    ExpectedPause,
}

/// A switch that starts off. It stops only what calls [`when_not_paused`](Self::when_not_paused).
///
/// Its embedder decides who may throw it, and exposes the methods that do.
#[storage]
pub struct Pausable<C> {
    paused: Slot<bool>,
}

#[component]
impl<C: Contract> Pausable<C> {
    /// Whether the contract is paused.
    #[hook]
    pub fn paused(&self) -> bool {
        self.paused.get()
    }
}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl<C: Contract> Pausable<C> {
    /// Reverts with `EnforcedPause` if the contract is paused.
    pub fn when_not_paused(&self) -> Result {
        require(!self.paused(), PausableError::EnforcedPause)
    }

    /// Reverts with `ExpectedPause` unless the contract is paused.
    pub fn when_paused(&self) -> Result {
        require(self.paused(), PausableError::ExpectedPause)
    }

    /// Pauses the contract. It reverts with `EnforcedPause` if that is paused already.
    #[hook]
    pub fn pause(&mut self) -> Result {
        self.when_not_paused()?;
        self.paused.set(true);
        let account = msg_sender();
        emit(Paused { account });
        Ok(())
    }

    /// Lifts the pause. It reverts with `ExpectedPause` if there is none.
    #[hook]
    pub fn unpause(&mut self) -> Result {
        self.when_paused()?;
        self.paused.set(false);
        let account = msg_sender();
        emit(Unpaused { account });
        Ok(())
    }
}
