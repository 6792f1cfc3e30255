//! Moving the tokens of other contracts.

use eth_riscv_runtime::prelude::v2::*;
use eth_riscv_runtime::storage::Storage;

/// A token answered `false` or nonsense, or there is no contract at its address.
#[derive(Debug, Error)]
pub struct SafeERC20FailedOperation {
    /// The token.
    pub token: Address,
}

/// An allowance is too small to be lowered by that much.
#[derive(Debug, Error)]
pub struct SafeERC20FailedDecreaseAllowance {
    /// Whose allowance it is.
    pub spender: Address,
    /// What it is.
    pub current_allowance: U256,
    /// What was to be taken off.
    pub requested_decrease: U256,
}

#[interface]
trait Token {
    fn decimals(&self) -> u8;
    fn balance_of(&self, account: Address) -> U256;
    fn allowance(&self, owner: Address, spender: Address) -> U256;
    fn transfer(&mut self, to: Address, value: U256) -> bool;
    fn transfer_from(&mut self, from: Address, to: Address, value: U256) -> bool;
    fn approve(&mut self, spender: Address, value: U256) -> bool;
}

/// Any ERC-20 token, including one that answers `false` when it fails, or nothing when it succeeds.
///
/// A token's own revert is passed up unchanged. Any other failure is a [`SafeERC20FailedOperation`].
///
/// ```
/// use eth_riscv_runtime::prelude::v2::*;
/// use r55_components::v2::SafeErc20;
///
/// #[storage]
/// pub struct Courier;
///
/// #[contract]
/// impl Courier {
///     pub fn deliver(&mut self, token: Address, to: Address, value: U256) -> Result {
///         SafeErc20::at(token).safe_transfer_from(self, msg_sender(), to, value)
///     }
/// }
/// ```
///
/// **The token's code runs, and may call back.** A token that takes a fee delivers less than `value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SafeErc20(Address);

impl Handle for SafeErc20 {
    #[inline(always)]
    fn at(address: Address) -> Self {
        Self(address)
    }

    #[inline(always)]
    fn address(&self) -> Address {
        self.0
    }
}

impl SafeErc20 {
    /// Sends this contract's tokens.
    ///
    /// Reverts with the token's own error, or else with `SafeERC20FailedOperation`, if the token
    /// refuses.
    pub fn safe_transfer(self, context: &mut impl Storage, to: Address, value: U256) -> Result {
        let call = self.token().transfer(to, value);
        self.require_success(call.optional().with_ctx(context))
    }

    /// Moves another's tokens, out of this contract's allowance.
    ///
    /// **If a caller chooses `from`, they can take from anyone who has approved this contract.**
    ///
    /// Reverts with the token's own error, or else with `SafeERC20FailedOperation`, if the token
    /// refuses.
    pub fn safe_transfer_from(
        self,
        context: &mut impl Storage,
        from: Address,
        to: Address,
        value: U256,
    ) -> Result {
        let call = self.token().transfer_from(from, to, value);
        self.require_success(call.optional().with_ctx(context))
    }

    /// As [`safe_transfer`](Self::safe_transfer), but tells whether it worked, and does not revert.
    #[must_use = "the tokens may not have moved"]
    pub fn try_safe_transfer(self, context: &mut impl Storage, to: Address, value: U256) -> bool {
        let call = self.token().transfer(to, value);
        is_success(&call.optional().with_ctx(context))
    }

    /// As [`safe_transfer_from`](Self::safe_transfer_from), but tells whether it worked, and does
    /// not revert.
    #[must_use = "the tokens may not have moved"]
    pub fn try_safe_transfer_from(
        self,
        context: &mut impl Storage,
        from: Address,
        to: Address,
        value: U256,
    ) -> bool {
        let call = self.token().transfer_from(from, to, value);
        is_success(&call.optional().with_ctx(context))
    }

    /// Lets `spender` move this many of this contract's tokens. If the token refuses, as some do
    /// while an allowance remains, it sets the allowance to zero and tries again.
    ///
    /// Reverts with the token's own error, or else with `SafeERC20FailedOperation`, if the token
    /// refuses.
    pub fn force_approve(
        self,
        context: &mut impl Storage,
        spender: Address,
        value: U256,
    ) -> Result {
        if is_success(&self.approve(context, spender, value)) {
            return Ok(());
        }
        self.require_success(self.approve(context, spender, U256::ZERO))?;
        self.require_success(self.approve(context, spender, value))
    }

    /// Adds to what `spender` may move of this contract's tokens.
    ///
    /// Reverts with `Panic(0x11)` if the allowance overflows, and as
    /// [`force_approve`](Self::force_approve) does.
    pub fn safe_increase_allowance(
        self,
        context: &mut impl Storage,
        spender: Address,
        value: U256,
    ) -> Result {
        let allowance = self.allowance(context, this_address(), spender)?;
        self.force_approve(context, spender, allowance + value)
    }

    /// Takes from what `spender` may move of this contract's tokens.
    ///
    /// Reverts with `SafeERC20FailedDecreaseAllowance` if the allowance is too small, and as
    /// [`force_approve`](Self::force_approve) does.
    pub fn safe_decrease_allowance(
        self,
        context: &mut impl Storage,
        spender: Address,
        requested_decrease: U256,
    ) -> Result {
        let current_allowance = self.allowance(context, this_address(), spender)?;
        let rest = current_allowance.checked_sub(requested_decrease);
        let rest = rest.ok_or(SafeERC20FailedDecreaseAllowance {
            spender,
            current_allowance,
            requested_decrease,
        })?;
        self.force_approve(context, spender, rest)
    }

    /// What `account` holds.
    ///
    /// Reverts if the token does, or if it does not return a number.
    pub fn balance_of(self, context: &impl Storage, account: Address) -> Result<U256> {
        Ok(self.token().balance_of(account).with_ctx(context)?)
    }

    /// How many of the tokens of `owner` the `spender` may still move.
    ///
    /// Reverts if the token does, or if it does not return a number.
    pub fn allowance(
        self,
        context: &impl Storage,
        owner: Address,
        spender: Address,
    ) -> Result<U256> {
        Ok(self.token().allowance(owner, spender).with_ctx(context)?)
    }

    /// The token's decimal places, if it tells them. ERC-20 does not require that.
    pub fn decimals(self, context: &impl Storage) -> Option<u8> {
        self.token().decimals().with_ctx(context).ok()
    }

    #[inline(always)]
    fn token(self) -> Token {
        Token::at(self.0)
    }

    fn approve(self, context: &mut impl Storage, spender: Address, value: U256) -> Answer {
        let call = self.token().approve(spender, value);
        call.optional().with_ctx(context)
    }

    fn require_success(self, answer: Answer) -> Result {
        match answer {
            Err(error @ CallError::Reverted(_)) => Err(error.into()),
            _ => require(
                is_success(&answer),
                SafeERC20FailedOperation { token: self.0 },
            ),
        }
    }
}

/// It is `Ok(None)` if a contract answered nothing.
type Answer = Result<Option<call::Flag>, CallError>;

fn is_success(answer: &Answer) -> bool {
    matches!(answer, Ok(flag) if flag.is_none_or(call::Flag::is_true))
}
