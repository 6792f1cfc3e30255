//! Each row of the tables in `docs/contracts.md`, with no import but those that the guide names.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::{Ownable, SafeErc20};

#[derive(Abi)]
pub struct Signed {
    v: u8,
    r: B256,
    s: B256,
}

#[derive(Event)]
pub struct Paid {
    #[indexed]
    to: Address,
    amount: U256,
}

#[derive(Error)]
pub struct Full {
    count: u64,
}

#[interface]
pub trait Oracle {
    fn price(&self) -> U256;
}

#[storage]
pub struct Priced<C> {}

#[component]
impl<C: Contract> Priced<C> {
    #[hook]
    pub fn price(&self) -> U256 {
        u256!(1e18)
    }
}

#[storage]
pub struct GuideChild {
    #[getter]
    parent: Slot<Address>,
}

#[contract]
impl GuideChild {
    #[constructor]
    #[payable]
    pub fn init(&mut self, parent: Address) {
        self.parent.set(parent);
    }
}

type Child = GuideChild;

#[storage]
pub struct Guide {
    #[embed]
    ownable: Ownable<Self>,
    #[embed]
    priced: Priced<Self>,
    count: Slot<u64>,
    #[getter]
    reserve: Slot<num::U112>,
    owed: Mapping<Address, Slot<U256>>,
    payers: Vector<Slot<Address>>,
    busy: Transient<bool>,
    rate: Immutable<U256>,
}

#[contract]
impl Guide {
    const MAX: u64 = 9;

    #[constructor]
    pub fn init(&mut self, rate: U256) -> Result {
        self.rate.set(rate);
        self.ownable.init(msg_sender())
    }

    #[receive]
    fn on_ether(&mut self) {
        let (to, amount) = (msg_sender(), msg_value());
        self.count.increase(1);
        self.owed.set(to, amount);
        self.payers.push(to);
        self.reserve.set(amount.to::<num::U112>());
    }

    #[fallback]
    fn on_unknown(&mut self) {}

    #[overrides(Ownable::set_owner)]
    fn set_owner(&mut self, to: Address) -> Result {
        self.payers.push(to);
        super.set_owner(to)
    }

    #[nonreentrant]
    pub fn pay_all(&mut self) -> Result {
        self.ownable.only_owner()?;
        self.check()?;
        self.busy.set(true);
        let to = msg_sender();
        let amount = self.owed.get(to);
        self.owed.delete(to);
        call::send_ether(self, to, amount)?;
        emit(Paid { to, amount });
        Ok(())
    }

    pub fn reward(&mut self, token: Address, to: Address, salt: B256) -> Result<Address> {
        let amount = env::balance(to) + block_timestamp();
        SafeErc20::at(token).safe_transfer(self, to, amount)?;
        let child = Child::deploy(to).salt(salt).with_ctx(self)?;
        child.parent().with_ctx(self).map_err(Revert::from)
    }

    #[returns(quotes)]
    pub fn quote(&self, oracle: Address, amount: U256) -> Result<[U256; 3]> {
        let (rate, scale) = (self.rate.get(), Oracle::at(oracle).price().with_ctx(self)?);
        Ok([
            amount * rate / 100,
            amount.wrapping_sub(rate),
            amount.mul_div(rate, scale, Rounding::Down),
        ])
    }

    pub fn signer(&self, signed: Signed) -> (Address, Bytes) {
        let (Signed { v, r, s }, to, amount) = (signed, this_address(), env::chain_id());
        let hash = keccak256(abi::encode(&(to, amount)));
        let signer = precompile::ecrecover(hash, v, r, s);
        (
            signer.unwrap_or_default(),
            abi::encode_packed(&(to, amount)).into(),
        )
    }

    pub fn count(&self) -> u64 {
        self.count.get()
    }

    #[returns(most)]
    pub fn max() -> u64 {
        Self::MAX
    }

    #[returns(sum)]
    pub fn total(amounts: Vec<U256>) -> U256 {
        amounts.iter().sum()
    }

    #[selector(name = "tokenURI")]
    pub fn token_uri() -> &'static str {
        ""
    }

    fn check(&self) -> Result {
        let count = self.count();
        require(count > 0, "empty")?;
        if count > Self::MAX {
            Full { count }.revert()
        }
        Ok(())
    }
}
