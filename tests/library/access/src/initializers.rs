//! Initialisers, and an `init` that is exposed by mistake.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Initializable, Ownable};

#[storage]
pub struct Staged {
    #[embed]
    initializable: Initializable,
    #[embed]
    #[slot(erc7201("openzeppelin.storage.Ownable"))]
    ownable: Ownable<Self>,
}

#[contract]
impl Staged {
    /// It takes each step in turn, within the constructor.
    #[constructor]
    pub fn init(&mut self, steps: Vec<u8>) -> Result {
        steps.into_iter().try_for_each(|step| self.take(step))
    }

    pub fn initialize(&mut self, step: u8) -> Result {
        Initializable::initializer(self, |this| this.take(step))
    }

    pub fn reinitialize(&mut self, version: u64, step: u8) -> Result {
        Initializable::reinitializer(self, version, |this| this.take(step))
    }

    /// Each step does one thing that may be done within an initialiser, or outside one.
    pub fn take(&mut self, step: u8) -> Result {
        match step {
            0 => Ok(()),
            1 => self.initialize(0),
            2 => self.initialize(1),
            3 => self.reinitialize(3, 0),
            4 => self.initializable.disable(),
            5 => require(self.initializable.is_initializing(), "idle"),
            _ => {
                // Before any initialiser, Rust gives a message in place of `NotInitializing()`.
                require(self.initializable.version() > 0, "new")?;
                self.ownable.init(msg_sender())
            }
        }
    }
}

/// Its author forgot `#[constructor]`. It has no twin, since solc would not build one.
#[storage]
pub struct Unguarded {
    #[embed]
    ownable: Ownable<Self>,
}

#[contract]
impl Unguarded {
    pub fn set_up(&mut self) -> Result {
        self.ownable.init(msg_sender())
    }
}
