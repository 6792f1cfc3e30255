//! The token itself.

use eth_riscv_runtime::prelude::v2::*;

use super::abi::{Approval, Erc20Error::*, Transfer};
use crate::v2::only_initializing;

/// An ERC-20 token. Its embedder decides who mints and burns.
///
/// Every transfer, mint and burn goes through the hook [`update`](Self::update).
#[storage]
pub struct Erc20<C> {
    balances: Mapping<Address, Slot<U256>>,
    allowances: Mapping<Address, Mapping<Address, Slot<U256>>>,
    total_supply: Slot<U256>,
    name: Slot<SolString>,
    symbol: Slot<SolString>,
}

#[component]
impl<C: Contract> Erc20<C> {
    /// The token's name.
    pub fn name(&self) -> SolString {
        self.name.get()
    }

    /// The token's symbol.
    pub fn symbol(&self) -> SolString {
        self.symbol.get()
    }

    /// The decimal places that a wallet shows.
    #[hook]
    pub fn decimals(&self) -> u8 {
        18
    }

    /// The sum of all balances.
    pub fn total_supply(&self) -> U256 {
        self.total_supply.get()
    }

    /// What `account` holds.
    pub fn balance_of(&self, account: Address) -> U256 {
        self.balances.get(account)
    }

    /// How many of the tokens of `owner` the `spender` may still move.
    pub fn allowance(&self, owner: Address, spender: Address) -> U256 {
        self.allowances.entry(owner).get(spender)
    }

    /// Moves the caller's tokens.
    ///
    /// Reverts with `ERC20InsufficientBalance` if the caller has too few, and
    /// `ERC20InvalidReceiver` if `to` is zero.
    pub fn transfer(&mut self, to: Address, value: U256) -> Result<bool> {
        self.send(msg_sender(), to, value)?;
        Ok(true)
    }

    /// Lets `spender` move this many of the caller's tokens.
    ///
    /// Reverts with `ERC20InvalidSpender` if `spender` is zero.
    pub fn approve(&mut self, spender: Address, value: U256) -> Result<bool> {
        self.allow(msg_sender(), spender, value)?;
        Ok(true)
    }

    /// Moves another's tokens, out of the caller's allowance.
    ///
    /// Reverts with `ERC20InsufficientAllowance` or `ERC20InsufficientBalance` if `value` exceeds
    /// either, and `ERC20InvalidReceiver` if `to` is zero.
    pub fn transfer_from(&mut self, from: Address, to: Address, value: U256) -> Result<bool> {
        self.spend_allowance(from, msg_sender(), value)?;
        self.send(from, to, value)?;
        Ok(true)
    }
}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl<C: Contract> Erc20<C> {
    /// Names the token.
    ///
    /// Reverts outside a constructor or an initialiser.
    pub fn init(&mut self, name: &str, symbol: &str) -> Result {
        only_initializing(self)?;
        self.name.set(name.into());
        self.symbol.set(symbol.into());
        Ok(())
    }

    /// Makes new tokens.
    ///
    /// Reverts with `ERC20InvalidReceiver` if `to` is zero. If the supply overflows, it reverts
    /// with `Panic(0x11)`.
    pub fn mint(&mut self, to: Address, value: U256) -> Result {
        check_receiver(to)?;
        self.update(Address::ZERO, to, value)
    }

    /// As [`mint`](Self::mint), but `to` may be the zero address, where the tokens are locked for good.
    ///
    /// To an override of [`update`](Self::update), **that looks like a mint and a burn at once**.
    ///
    /// Reverts with `Panic(0x11)` if the supply overflows.
    pub fn issue(&mut self, to: Address, value: U256) -> Result {
        if to.is_zero() {
            self.total_supply.increase(value);
            self.balances.entry_mut(to).increase(value);
        }
        self.update(Address::ZERO, to, value)
    }

    /// Destroys tokens.
    ///
    /// Reverts with `ERC20InvalidSender` if `from` is zero, and `ERC20InsufficientBalance` if it
    /// has too few.
    pub fn burn(&mut self, from: Address, value: U256) -> Result {
        check_sender(from)?;
        self.update(from, Address::ZERO, value)
    }

    /// Moves tokens.
    ///
    /// Reverts with `ERC20InvalidSender` or `ERC20InvalidReceiver` for a zero address, and
    /// `ERC20InsufficientBalance` if `from` has too few.
    pub fn send(&mut self, from: Address, to: Address, value: U256) -> Result {
        check_sender(from)?;
        check_receiver(to)?;
        self.update(from, to, value)
    }

    /// Changes the balances. A zero `from` is a mint, and a zero `to` is a burn.
    ///
    /// Reverts with `ERC20InsufficientBalance` if `from` has too few, and `Panic(0x11)` if the
    /// supply overflows.
    #[hook]
    pub fn update(&mut self, from: Address, to: Address, value: U256) -> Result {
        if from.is_zero() {
            self.total_supply.increase(value);
        } else {
            let mut slot = self.balances.entry_mut(from);
            if !try_decrease(&mut slot, value) {
                ERC20InsufficientBalance {
                    sender: from,
                    balance: slot.get(),
                    needed: value,
                }
                .revert();
            }
        }
        if !to.is_zero() {
            self.balances.entry_mut(to).increase(value);
        } else if !try_decrease(&mut self.total_supply, value) {
            Panic::Overflow.raise();
        }
        emit(Transfer { from, to, value });
        Ok(())
    }

    /// Sets an allowance. Spending one goes through [`spend_allowance`](Self::spend_allowance) instead.
    ///
    /// Reverts with `ERC20InvalidApprover` or `ERC20InvalidSpender` for a zero address.
    #[hook]
    pub fn allow(&mut self, owner: Address, spender: Address, value: U256) -> Result {
        check_approval(owner, spender)?;
        self.allowances.entry_mut(owner).set(spender, value);
        emit(Approval {
            owner,
            spender,
            value,
        });
        Ok(())
    }

    /// Lowers an allowance, unless it is `U256::MAX`.
    ///
    /// Reverts with `ERC20InsufficientAllowance` if it is below `needed`, and
    /// `ERC20InvalidApprover` or `ERC20InvalidSpender` for a zero address.
    #[hook]
    pub fn spend_allowance(&mut self, owner: Address, spender: Address, needed: U256) -> Result {
        let mut approved = self.allowances.entry_mut(owner);
        let mut slot = approved.entry_mut(spender);
        let allowance = slot.get();
        if allowance != U256::MAX {
            let Some(rest) = allowance.checked_sub(needed) else {
                ERC20InsufficientAllowance {
                    spender,
                    allowance,
                    needed,
                }
                .revert();
            };
            check_approval(owner, spender)?;
            slot.set(rest);
        }
        Ok(())
    }
}

/// Leaves a slot that holds too little as it is. A balance and the supply share this one subtraction.
#[inline(never)]
fn try_decrease(slot: &mut Slot<U256>, amount: U256) -> bool {
    let Some(rest) = slot.get().checked_sub(amount) else {
        return false;
    };
    slot.set(rest);
    true
}

// Inlined, these two leave `send` with no registers to save.
#[inline(always)]
fn check_sender(sender: Address) -> Result {
    require(!sender.is_zero(), ERC20InvalidSender { sender })
}

#[inline(always)]
fn check_receiver(receiver: Address) -> Result {
    require(!receiver.is_zero(), ERC20InvalidReceiver { receiver })
}

fn check_approval(approver: Address, spender: Address) -> Result {
    require(!approver.is_zero(), ERC20InvalidApprover { approver })?;
    require(!spender.is_zero(), ERC20InvalidSpender { spender })
}
