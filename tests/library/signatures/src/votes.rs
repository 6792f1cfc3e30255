//! Tokens with votes.

use eth_riscv_runtime::{num::U48, prelude::v2::*};
use r55_components::v2::{Eip712, Erc20, Erc20Permit, Erc20Votes, Nonces};

#[storage]
pub struct VotesToken {
    #[embed]
    token: Erc20<Self>,
    #[embed]
    permit: Erc20Permit<Self>,
    #[embed]
    votes: Erc20Votes<Self>,
}

#[contract]
impl VotesToken {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.token.init("Votes Token", "VOT")?;
        self.permit.init("Votes Token")
    }

    pub fn mint(&mut self, to: Address, value: U256) -> Result {
        self.token.mint(to, value)
    }
}

/// It has no permits, a clock that its description does not match, and a cap that is too high.
#[storage]
pub struct TimedVotesToken {
    #[embed]
    token: Erc20<Self>,
    #[embed]
    eip712: Eip712,
    #[embed]
    nonces: Nonces,
    #[embed]
    votes: Erc20Votes<Self>,
}

#[contract]
impl TimedVotesToken {
    #[constructor]
    pub fn init(&mut self, name: String, version: String) -> Result {
        self.token.init("Timed", "TIM")?;
        self.eip712.init(&name, &version)
    }

    pub fn mint(&mut self, to: Address, value: U256) -> Result {
        self.token.mint(to, value)
    }

    pub fn burn(&mut self, from: Address, value: U256) -> Result {
        self.token.burn(from, value)
    }

    #[overrides(Erc20Votes::clock)]
    fn clock(&self) -> U48 {
        U48::wrapping_from(block_timestamp())
    }

    #[overrides(Erc20Votes::max_supply)]
    fn max_supply(&self) -> U256 {
        super.max_supply() << 47
    }
}
