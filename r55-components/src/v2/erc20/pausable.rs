//! A token that can be stopped.

use eth_riscv_runtime::prelude::v2::*;

use super::Erc20;
use crate::v2::Pausable;

/// Stops every transfer, mint and burn of the contract's [`Erc20`] while its [`Pausable`] is paused.
///
/// **It exposes no way to pause.** Write methods that check the caller, and then call
/// [`Pausable::pause`] and [`Pausable::unpause`].
#[storage]
pub struct Erc20Pausable<C> {}

#[component]
impl<C: Contract> Erc20Pausable<C> {
    #[overrides(Erc20::update)]
    fn update(&mut self, from: Address, to: Address, value: U256) -> Result {
        self.sibling::<Pausable<C>>().when_not_paused()?;
        super.update(from, to, value)
    }
}
