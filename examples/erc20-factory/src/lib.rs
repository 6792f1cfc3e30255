//! Deploys tokens, and mints each for whoever created it.

#![no_std]
#![forbid(unsafe_code)]

use erc20::ERC20;
use eth_riscv_runtime::prelude::v2::*;

#[derive(Event)]
pub struct TokenCreated {
    #[indexed]
    pub creator: Address,
    pub token: Address,
}

#[derive(Debug, Error)]
pub struct NotCreator {
    pub account: Address,
}

#[storage]
pub struct ERC20Factory {
    creators: Mapping<Address, Slot<Address>>,
}

#[contract]
impl ERC20Factory {
    pub fn create_token(&mut self) -> Result<Address> {
        let token = ERC20::deploy(this_address()).with_ctx(self)?;
        Ok(self.record(token.address()))
    }

    /// The token's address depends only on this factory and the salt, so a salt works once.
    pub fn create_token_with_salt(&mut self, salt: B256) -> Result<Address> {
        let token = ERC20::deploy(this_address()).salt(salt).with_ctx(self)?;
        Ok(self.record(token.address()))
    }

    pub fn mint(&mut self, token: Address, to: Address, amount: U256) -> Result {
        let account = msg_sender();
        require(account == self.creator_of(token), NotCreator { account })?;
        Ok(ERC20::at(token).mint(to, amount).with_ctx(self)?)
    }

    pub fn balance_of(&self, token: Address, account: Address) -> Result<U256> {
        Ok(ERC20::at(token).balance_of(account).with_ctx(self)?)
    }

    pub fn creator_of(&self, token: Address) -> Address {
        self.creators.get(token)
    }

    fn record(&mut self, token: Address) -> Address {
        let creator = msg_sender();
        self.creators.set(token, creator);
        emit(TokenCreated { creator, token });
        token
    }
}
