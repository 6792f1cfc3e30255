//! The first release's guide, row for row. It must go on compiling, so it is never edited.

use eth_riscv_runtime::{abi, call, env, precompile, prelude::*};
use r55_components::{Ownable, OwnableError};

#[derive(Abi)]
pub struct Signed {
    v: u8,
    r: B256,
    s: B256,
}

#[derive(Abi)]
pub enum Mode {
    Only,
}

#[derive(Event)]
pub struct Paid {
    #[indexed]
    to: Address,
    amount: U256,
}

#[derive(Error)]
pub enum Failure {
    Full {
        count: u64,
    },
    #[error(transparent)]
    Call(CallError),
    #[error(transparent)]
    Ownable(OwnableError),
}

#[interface]
pub trait Token {
    fn transfer(&mut self, to: Address, amount: U256) -> bool;
}

#[storage]
pub struct Child {
    parent: Slot<Address>,
}

#[contract]
impl Child {
    #[constructor]
    #[payable]
    pub fn init(&mut self, parent: Address) {
        self.parent.set(parent);
    }
}

#[storage]
pub struct Rows {
    #[embed]
    ownable: Ownable,
    count: Slot<u64>,
    owed: Mapping<Address, Slot<U256>>,
    payers: Vector<Slot<Address>>,
    busy: Transient<bool>,
}

#[contract]
impl Rows {
    const MAX: u64 = 9;

    #[receive]
    fn on_ether(&mut self) {
        let (to, amount) = (msg_sender(), msg_value());
        self.count.increase(1);
        self.owed.set(to, amount);
        self.payers.push(to);
    }

    #[fallback]
    fn on_unknown(&mut self) {}

    #[nonreentrant]
    pub fn pay_all(&mut self) -> Result<(), Failure> {
        self.ownable.only_owner()?;
        self.check()?;
        let to = msg_sender();
        let amount = self.owed.get(to);
        self.owed.delete(to);
        call::send_ether(self, to, amount)?;
        emit(Paid { to, amount });
        Ok(())
    }

    pub fn reward(&mut self, token: Address, to: Address, salt: B256) -> Result<(), Failure> {
        let (amount, rate) = (env::balance(to), block_timestamp());
        let scale = uint!(1_000_000_000_000_000_000_U256);
        let amount = amount.times(rate).divided_by(scale);
        Token::at(token).transfer(to, amount).with_ctx(self)?;
        Child::deploy(to).salt(salt).with_ctx(self)?;
        Ok(())
    }

    pub fn is_signed(&self, signed: Signed) -> bool {
        let (Signed { v, r, s }, to, amount) = (signed, this_address(), env::chain_id());
        let hash = keccak256(abi::encode(&(to, amount)));
        precompile::ecrecover(hash, v, r, s).is_some()
    }

    pub fn count(&self) -> u64 {
        self.count.get()
    }

    pub fn max() -> u64 {
        Self::MAX
    }

    pub fn total(amounts: [U256; Self::MAX as usize], _modes: Vec<Mode>) -> U256 {
        amounts.into_iter().fold(U256::ZERO, U256::plus)
    }

    #[selector(name = "tokenURI")]
    pub fn token_uri() -> &'static str {
        ""
    }

    #[overrides]
    pub fn renounce_ownership(&mut self) {}

    fn check(&self) -> Result<(), Failure> {
        let count = self.count();
        assert!(count > 0, "empty");
        if count > Self::MAX {
            return Err(Failure::Full { count });
        }
        Ok(())
    }
}
