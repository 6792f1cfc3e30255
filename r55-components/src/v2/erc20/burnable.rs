//! Holders destroy their own tokens.

use eth_riscv_runtime::prelude::v2::*;

use super::Erc20;

/// Lets the holders of the contract's [`Erc20`], and those whom they approve, burn tokens.
#[storage]
pub struct Erc20Burnable<C> {}

#[component]
impl<C: Contract> Erc20Burnable<C> {
    /// Destroys the caller's tokens.
    ///
    /// Reverts with `ERC20InsufficientBalance` if the caller has too few.
    pub fn burn(&mut self, value: U256) -> Result {
        self.sibling_mut::<Erc20<C>>().burn(msg_sender(), value)
    }

    /// Destroys another's tokens, out of the caller's allowance.
    ///
    /// Reverts with `ERC20InsufficientAllowance` or `ERC20InsufficientBalance` if `value` exceeds
    /// either.
    pub fn burn_from(&mut self, account: Address, value: U256) -> Result {
        let mut token = self.sibling_mut::<Erc20<C>>();
        token.spend_allowance(account, msg_sender(), value)?;
        token.burn(account, value)
    }
}
