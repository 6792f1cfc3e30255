//! An ERC-20 token that its owner can mint.
//!
//! Its ABI and storage slots are those of OpenZeppelin 5's `ERC20, Ownable`.

#![no_std]

use eth_riscv_runtime::prelude::*;

#[derive(Event)]
pub struct Transfer {
    #[indexed]
    pub from: Address,
    #[indexed]
    pub to: Address,
    pub value: U256,
}

#[derive(Event)]
pub struct Approval {
    #[indexed]
    pub owner: Address,
    #[indexed]
    pub spender: Address,
    pub value: U256,
}

#[derive(Event)]
pub struct OwnershipTransferred {
    #[indexed]
    pub previous_owner: Address,
    #[indexed]
    pub new_owner: Address,
}

#[derive(Debug, Error)]
pub enum TokenError {
    ERC20InsufficientBalance {
        sender: Address,
        balance: U256,
        needed: U256,
    },
    ERC20InsufficientAllowance {
        spender: Address,
        allowance: U256,
        needed: U256,
    },
    ERC20InvalidSender {
        sender: Address,
    },
    ERC20InvalidReceiver {
        receiver: Address,
    },
    ERC20InvalidApprover {
        approver: Address,
    },
    ERC20InvalidSpender {
        spender: Address,
    },
    OwnableUnauthorizedAccount {
        account: Address,
    },
    OwnableInvalidOwner {
        owner: Address,
    },
}

use TokenError::*;

#[storage]
pub struct ERC20 {
    balances: Mapping<Address, Slot<U256>>,
    allowances: Mapping<Address, Mapping<Address, Slot<U256>>>,
    total_supply: Slot<U256>,
    name: Slot<SolString>,
    symbol: Slot<SolString>,
    owner: Slot<Address>,
}

#[contract]
impl ERC20 {
    #[constructor]
    pub fn init(&mut self, owner: Address) -> Result<(), TokenError> {
        if owner.is_zero() {
            return Err(OwnableInvalidOwner { owner });
        }
        self.name.set("R55 Token".into());
        self.symbol.set("R55".into());
        self.set_owner(owner);
        Ok(())
    }

    pub fn name(&self) -> SolString {
        self.name.get()
    }

    pub fn symbol(&self) -> SolString {
        self.symbol.get()
    }

    pub fn decimals(&self) -> u8 {
        18
    }

    pub fn total_supply(&self) -> U256 {
        self.total_supply.get()
    }

    pub fn balance_of(&self, account: Address) -> U256 {
        self.balances.get(account)
    }

    pub fn allowance(&self, owner: Address, spender: Address) -> U256 {
        self.allowances.entry(owner).get(spender)
    }

    pub fn owner(&self) -> Address {
        self.owner.get()
    }

    pub fn transfer(&mut self, to: Address, value: U256) -> Result<bool, TokenError> {
        self.send(msg_sender(), to, value)
    }

    pub fn approve(&mut self, spender: Address, value: U256) -> Result<bool, TokenError> {
        let owner = msg_sender();
        check_approval(owner, spender)?;
        self.allowances.entry_mut(owner).set(spender, value);
        emit(Approval {
            owner,
            spender,
            value,
        });
        Ok(true)
    }

    /// An allowance of `U256::MAX` is never used up.
    pub fn transfer_from(
        &mut self,
        from: Address,
        to: Address,
        value: U256,
    ) -> Result<bool, TokenError> {
        let spender = msg_sender();
        let mut approved = self.allowances.entry_mut(from);
        let mut slot = approved.entry_mut(spender);
        let allowance = slot.get();
        if allowance != U256::MAX {
            let Some(rest) = allowance.checked_sub(value) else {
                return Err(ERC20InsufficientAllowance {
                    spender,
                    allowance,
                    needed: value,
                });
            };
            check_approval(from, spender)?;
            slot.set(rest);
        }
        self.send(from, to, value)
    }

    pub fn mint(&mut self, to: Address, amount: U256) -> Result<(), TokenError> {
        self.only_owner()?;
        if to.is_zero() {
            return Err(ERC20InvalidReceiver { receiver: to });
        }
        self.total_supply.increase(amount);
        self.credit(Address::ZERO, to, amount);
        Ok(())
    }

    pub fn transfer_ownership(&mut self, new_owner: Address) -> Result<(), TokenError> {
        self.only_owner()?;
        if new_owner.is_zero() {
            return Err(OwnableInvalidOwner { owner: new_owner });
        }
        self.set_owner(new_owner);
        Ok(())
    }

    pub fn renounce_ownership(&mut self) -> Result<(), TokenError> {
        self.only_owner()?;
        self.set_owner(Address::ZERO);
        Ok(())
    }

    fn send(&mut self, from: Address, to: Address, value: U256) -> Result<bool, TokenError> {
        if from.is_zero() {
            return Err(ERC20InvalidSender { sender: from });
        }
        if to.is_zero() {
            return Err(ERC20InvalidReceiver { receiver: to });
        }
        let mut slot = self.balances.entry_mut(from);
        let balance = slot.get();
        let Some(rest) = balance.checked_sub(value) else {
            return Err(ERC20InsufficientBalance {
                sender: from,
                balance,
                needed: value,
            });
        };
        slot.set(rest);
        self.credit(from, to, value);
        Ok(true)
    }

    fn credit(&mut self, from: Address, to: Address, value: U256) {
        self.balances.entry_mut(to).increase(value);
        emit(Transfer { from, to, value });
    }

    fn only_owner(&self) -> Result<(), TokenError> {
        let account = msg_sender();
        if account != self.owner() {
            return Err(OwnableUnauthorizedAccount { account });
        }
        Ok(())
    }

    fn set_owner(&mut self, new_owner: Address) {
        let previous_owner = self.owner();
        self.owner.set(new_owner);
        emit(OwnershipTransferred {
            previous_owner,
            new_owner,
        });
    }
}

fn check_approval(approver: Address, spender: Address) -> Result<(), TokenError> {
    if approver.is_zero() {
        return Err(ERC20InvalidApprover { approver });
    }
    if spender.is_zero() {
        return Err(ERC20InvalidSpender { spender });
    }
    Ok(())
}
