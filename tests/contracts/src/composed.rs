//! Nested components that share slots, overrides, and a handle with their methods.

use eth_riscv_runtime::{error::ContractError, prelude::*};
use r55_components::{Ownable, OwnableError};

#[derive(Event)]
pub struct Flipped {
    pub on: bool,
}

#[derive(Event)]
pub struct Funded {
    pub amount: U256,
}

#[derive(Event)]
pub struct Founded;

/// Only an overridden method emits it, so it is not in the contract's ABI.
#[derive(Event)]
pub struct Cleared;

#[derive(Error)]
pub struct SwitchedOff;

#[derive(Error)]
pub struct LevelTooHigh {
    pub level: u8,
}

#[derive(Error)]
pub struct InUse;

#[storage]
pub struct Switch {
    on: Slot<bool>,
}

#[component]
impl Switch {
    pub fn is_on(&self) -> bool {
        self.on.get()
    }

    pub fn version(&self) -> u8 {
        1
    }
}

impl Switch {
    pub fn flip(&mut self) {
        let event = Flipped { on: !self.is_on() };
        self.on.set(event.on);
        announce(event);
    }
}

fn announce(event: Flipped) {
    emit(event);
}

#[storage]
pub struct Admin {
    #[embed]
    ownable: Ownable,
    #[embed]
    switch: Switch,
}

#[component]
impl Admin {
    pub fn toggle(&mut self) -> Result<(), OwnableError> {
        self.ownable.only_owner()?;
        self.switch.flip();
        Ok(())
    }

    #[receive]
    fn on_ether(&mut self) {
        emit(Funded {
            amount: msg_value(),
        });
    }
}

#[storage]
pub struct Tally {
    count: Slot<u32>,
    total: Slot<u128>,
    calls: Mapping<Address, Slot<u8>>,
    last: Slot<u16>,
}

#[component]
impl Tally {
    pub fn add(&mut self, amount: u16) -> u128 {
        self.count.increase(1);
        self.total.increase(amount.into());
        self.calls.entry_mut(msg_sender()).increase(1);
        self.last.set(amount);
        self.total.get()
    }

    pub fn count(&self) -> u32 {
        self.count.get()
    }

    pub fn clear(&mut self) {
        self.count.set(0);
        emit(Cleared);
    }

    pub fn version(&self) -> u8 {
        2
    }
}

#[storage]
pub struct Composed {
    level: Slot<u8>,
    #[embed]
    admin: Admin,
    #[embed]
    tally: Tally,
    tail: Slot<u16>,
}

#[contract]
impl Composed {
    const TOP_LEVEL: u8 = 9;

    #[constructor]
    fn init(&mut self, owner: Address, level: u8) -> Result<(), OwnableError> {
        if level > Self::TOP_LEVEL {
            LevelTooHigh { level }.revert();
        }
        self.level.set(level);
        emit(Founded);
        self.admin.ownable.init(owner)
    }

    #[overrides]
    pub fn add(&mut self, amount: u16) -> Result<u128, SwitchedOff> {
        self.require_on()?;
        self.tail.set(!amount);
        Ok(self.tally.add(amount))
    }

    #[overrides]
    pub fn clear(&mut self) {
        self.tail.set(0);
    }

    /// Two components have this, one of them nested.
    #[overrides]
    pub fn version(&self) -> u8 {
        self.admin.switch.version() * 10 + self.tally.version()
    }

    #[overrides]
    pub fn renounce_ownership(&mut self) -> Result<(), OwnableError> {
        if self.admin.switch.is_on() {
            InUse.revert();
        }
        self.admin.ownable.renounce_ownership()
    }

    fn require_on(&self) -> Result<(), SwitchedOff> {
        self.admin.switch.is_on().then_some(()).ok_or(SwitchedOff)
    }
}

#[storage]
pub struct ComposedClient;

#[contract]
impl ComposedClient {
    /// Calls a method of each layer of the handle.
    pub fn tour(&mut self, target: Address) -> Result<(u128, u8, u32, bool, Address), CallError> {
        let composed = Composed::at(target);
        composed.toggle().with_ctx(self)?;
        Ok((
            composed.add(7).with_ctx(self)?,
            composed.version().with_ctx(self)?,
            composed.count().with_ctx(self)?,
            composed.is_on().with_ctx(self)?,
            composed.owner().with_ctx(self)?,
        ))
    }
}
