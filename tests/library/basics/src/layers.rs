//! A hook that two components and the contract each replace, and immutables at every level.

use eth_riscv_runtime::prelude::v2::*;

#[derive(Event)]
pub struct Passed {
    pub layer: u8,
    pub amount: U256,
}

#[derive(Error)]
pub struct OverLimit {
    pub total: U256,
}

#[storage]
pub struct Ledger<C> {
    flag: Slot<bool>,
    total: Slot<U256>,
    opener: Immutable<Address>,
}

#[component]
impl<C: Contract> Ledger<C> {
    pub fn add(&mut self, amount: U256) -> Result<U256> {
        self.record(amount * self.scale())
    }

    #[hook]
    pub fn scale(&self) -> U256 {
        U256::ONE
    }

    pub fn opener(&self) -> Address {
        self.opener.get()
    }
}

impl<C: Contract> Ledger<C> {
    #[hook]
    fn record(&mut self, amount: U256) -> Result<U256> {
        emit(Passed { layer: 0, amount });
        self.flag.set(true);
        self.total.increase(amount);
        Ok(self.total.get())
    }
}

#[storage]
pub struct Limited<C> {
    limit: Immutable<U256>,
    refusals: Slot<u8>,
}

#[component]
impl<C: Contract> Limited<C> {
    #[overrides(Ledger::record)]
    fn record(&mut self, amount: U256) -> Result<U256> {
        emit(Passed { layer: 1, amount });
        let result = super.record(amount)?;
        let total = self.sibling::<Ledger<C>>().total.get();
        require(total <= self.limit.get(), OverLimit { total })?;
        Ok(result)
    }
}

/// It embeds one of the layers, which shares a slot with this one's own field.
#[storage]
pub struct Taxed<C> {
    #[embed]
    limited: Limited<C>,
    count: Slot<u16>,
}

#[component]
impl<C: Contract> Taxed<C> {
    #[overrides(Ledger::record)]
    fn record(&mut self, amount: U256) -> Result<U256> {
        emit(Passed { layer: 2, amount });
        self.count.increase(1);
        super.record(amount - amount / 10)
    }

    #[overrides(Ledger::scale)]
    fn scale(&self) -> U256 {
        super.scale() * 2
    }
}

#[storage]
pub struct Layered {
    #[embed]
    ledger: Ledger<Self>,
    #[embed]
    taxed: Taxed<Self>,
    bonus: Immutable<i8>,
}

#[contract]
impl Layered {
    #[constructor]
    pub fn init(&mut self, limit: U256, bonus: i8) -> Result {
        self.ledger.opener.set(msg_sender());
        self.taxed.limited.limit.set(limit);
        self.bonus.set(bonus);
        self.ledger.record(U256::from(20))?;
        Ok(())
    }

    #[overrides(Ledger::record)]
    fn record(&mut self, amount: U256) -> Result<U256> {
        emit(Passed { layer: 3, amount });
        Ok(super.record(amount)? + 1000)
    }

    #[overrides(Ledger::scale)]
    fn scale(&self) -> U256 {
        super.scale() + 1
    }

    pub fn bonus(&self) -> i8 {
        self.bonus.get()
    }

    pub fn set_bonus(&mut self, new_bonus: i8) {
        self.bonus.set(new_bonus);
    }
}
