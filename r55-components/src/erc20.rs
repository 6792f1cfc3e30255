//! A fungible token.

use eth_riscv_runtime::prelude::*;

use Erc20Error::*;

/// Tokens moved.
#[derive(Event)]
pub struct Transfer {
    /// Zero if they were minted.
    #[indexed]
    pub from: Address,
    /// Zero if they were burnt.
    #[indexed]
    pub to: Address,
    /// How many.
    pub value: U256,
}

/// An allowance was set.
#[derive(Event)]
pub struct Approval {
    /// Whose tokens they are.
    #[indexed]
    pub owner: Address,
    /// Who may move them.
    #[indexed]
    pub spender: Address,
    /// How many.
    pub value: U256,
}

/// Why [`Erc20`] refused: the errors of ERC-6093.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc20Error {
    /// The `sender` has a `balance` below what is `needed`.
    ERC20InsufficientBalance {
        sender: Address,
        balance: U256,
        needed: U256,
    },
    /// The `spender` has an `allowance` below what is `needed`.
    ERC20InsufficientAllowance {
        spender: Address,
        allowance: U256,
        needed: U256,
    },
    /// The `sender` is the zero address.
    ERC20InvalidSender { sender: Address },
    /// The `receiver` is the zero address.
    ERC20InvalidReceiver { receiver: Address },
    /// The `approver` is the zero address.
    ERC20InvalidApprover { approver: Address },
    /// The `spender` is the zero address.
    ERC20InvalidSpender { spender: Address },
}

/// An ERC-20 token. Its embedder decides who mints and burns.
#[storage]
pub struct Erc20 {
    balances: Mapping<Address, Slot<U256>>,
    allowances: Mapping<Address, Mapping<Address, Slot<U256>>>,
    total_supply: Slot<U256>,
    name: Slot<SolString>,
    symbol: Slot<SolString>,
}

#[component]
impl Erc20 {
    /// The token's name.
    pub fn name(&self) -> SolString {
        self.name.get()
    }

    /// The token's symbol.
    pub fn symbol(&self) -> SolString {
        self.symbol.get()
    }

    /// The decimal places that a wallet shows.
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
    /// Fails with `ERC20InsufficientBalance` if the caller has too few, and `ERC20InvalidReceiver`
    /// if `to` is zero.
    pub fn transfer(&mut self, to: Address, value: U256) -> Result<bool, Erc20Error> {
        self.send(msg_sender(), to, value)?;
        Ok(true)
    }

    /// Lets `spender` move this many of the caller's tokens.
    ///
    /// Fails with `ERC20InvalidSpender` if `spender` is zero.
    pub fn approve(&mut self, spender: Address, value: U256) -> Result<bool, Erc20Error> {
        self.allow(msg_sender(), spender, value)?;
        Ok(true)
    }

    /// Moves another's tokens, out of the caller's allowance.
    ///
    /// Fails with `ERC20InsufficientAllowance` or `ERC20InsufficientBalance` if `value` exceeds
    /// either, and `ERC20InvalidReceiver` if `to` is zero.
    pub fn transfer_from(
        &mut self,
        from: Address,
        to: Address,
        value: U256,
    ) -> Result<bool, Erc20Error> {
        self.spend_allowance(from, msg_sender(), value)?;
        self.send(from, to, value)?;
        Ok(true)
    }
}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl Erc20 {
    /// Names the token. The constructor should.
    pub fn init(&mut self, name: &str, symbol: &str) {
        self.name.set(name.into());
        self.symbol.set(symbol.into());
    }

    /// Makes new tokens.
    ///
    /// Fails with `ERC20InvalidReceiver` if `to` is zero. If the supply overflows, it reverts with
    /// `Panic(0x11)`.
    pub fn mint(&mut self, to: Address, value: U256) -> Result<(), Erc20Error> {
        if to.is_zero() {
            return Err(ERC20InvalidReceiver { receiver: to });
        }
        self.issue(to, value);
        Ok(())
    }

    /// Makes new tokens, even for the zero address, from which they can never move.
    ///
    /// Reverts with `Panic(0x11)` if the supply overflows.
    pub fn issue(&mut self, to: Address, value: U256) {
        self.total_supply.increase(value);
        self.credit(Address::ZERO, to, value);
    }

    /// Destroys tokens.
    ///
    /// Fails with `ERC20InvalidSender` if `from` is zero, and `ERC20InsufficientBalance` if it has
    /// too few.
    pub fn burn(&mut self, from: Address, value: U256) -> Result<(), Erc20Error> {
        check_sender(from)?;
        self.debit(from, value)?;
        self.total_supply.decrease(value);
        emit(Transfer {
            from,
            to: Address::ZERO,
            value,
        });
        Ok(())
    }

    /// Moves tokens.
    ///
    /// Fails with `ERC20InvalidSender` or `ERC20InvalidReceiver` for a zero address, and
    /// `ERC20InsufficientBalance` if `from` has too few.
    pub fn send(&mut self, from: Address, to: Address, value: U256) -> Result<(), Erc20Error> {
        check_sender(from)?;
        if to.is_zero() {
            return Err(ERC20InvalidReceiver { receiver: to });
        }
        self.debit(from, value)?;
        self.credit(from, to, value);
        Ok(())
    }

    /// Sets an allowance.
    ///
    /// Fails with `ERC20InvalidApprover` or `ERC20InvalidSpender` for a zero address.
    pub fn allow(
        &mut self,
        owner: Address,
        spender: Address,
        value: U256,
    ) -> Result<(), Erc20Error> {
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
    /// Fails with `ERC20InsufficientAllowance` if it is below `needed`, and `ERC20InvalidApprover`
    /// or `ERC20InvalidSpender` for a zero address.
    pub fn spend_allowance(
        &mut self,
        owner: Address,
        spender: Address,
        needed: U256,
    ) -> Result<(), Erc20Error> {
        let mut approved = self.allowances.entry_mut(owner);
        let mut slot = approved.entry_mut(spender);
        let allowance = slot.get();
        if allowance != U256::MAX {
            let Some(rest) = allowance.checked_sub(needed) else {
                return Err(ERC20InsufficientAllowance {
                    spender,
                    allowance,
                    needed,
                });
            };
            check_approval(owner, spender)?;
            slot.set(rest);
        }
        Ok(())
    }

    fn debit(&mut self, sender: Address, needed: U256) -> Result<(), Erc20Error> {
        let mut slot = self.balances.entry_mut(sender);
        let balance = slot.get();
        let Some(rest) = balance.checked_sub(needed) else {
            return Err(ERC20InsufficientBalance {
                sender,
                balance,
                needed,
            });
        };
        slot.set(rest);
        Ok(())
    }

    fn credit(&mut self, from: Address, to: Address, value: U256) {
        self.balances.entry_mut(to).increase(value);
        emit(Transfer { from, to, value });
    }
}

fn check_sender(sender: Address) -> Result<(), Erc20Error> {
    if sender.is_zero() {
        return Err(ERC20InvalidSender { sender });
    }
    Ok(())
}

fn check_approval(approver: Address, spender: Address) -> Result<(), Erc20Error> {
    if approver.is_zero() {
        return Err(ERC20InvalidApprover { approver });
    }
    if spender.is_zero() {
        return Err(ERC20InvalidSpender { spender });
    }
    Ok(())
}
