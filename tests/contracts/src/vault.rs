//! Ether in constructors, methods and deployments.

use eth_riscv_runtime::prelude::*;

#[derive(Event)]
pub struct Deposited {
    #[indexed]
    pub account: Address,
    pub amount: U256,
}

#[derive(Error)]
pub enum VaultError {
    NoAccount,
}

#[storage]
pub struct Vault {
    deposits: Mapping<Address, Slot<U256>>,
}

#[contract]
impl Vault {
    #[constructor]
    #[payable]
    pub fn init(&mut self, account: Address) -> Result<(), VaultError> {
        self.deposit(account)
    }

    #[payable]
    pub fn deposit(&mut self, account: Address) -> Result<(), VaultError> {
        if account.is_zero() {
            return Err(VaultError::NoAccount);
        }
        let amount = msg_value();
        self.deposits.entry_mut(account).increase(amount);
        emit(Deposited { account, amount });
        Ok(())
    }

    pub fn deposit_of(&self, account: Address) -> U256 {
        self.deposits.get(account)
    }
}

#[storage]
pub struct VaultFactory;

#[contract]
impl VaultFactory {
    #[payable]
    pub fn open(&mut self, account: Address, amount: U256) -> Result<Address, CallError> {
        Ok(Vault::deploy(account)
            .value(amount)
            .with_ctx(self)?
            .address())
    }

    #[payable]
    pub fn open_with_salt(
        &mut self,
        account: Address,
        amount: U256,
        salt: B256,
    ) -> Result<Address, CallError> {
        let deployment = Vault::deploy(account).value(amount).salt(salt);
        Ok(deployment.with_ctx(self)?.address())
    }
}
