//! A limit on the supply.

use eth_riscv_runtime::prelude::v2::*;

use super::Erc20;
use crate::v2::only_initializing;
use Erc20CappedError::*;

/// Why [`Erc20Capped`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc20CappedError {
    /// A mint would give an `increased_supply` above the `cap`.
    ERC20ExceededCap { increased_supply: U256, cap: U256 },
    /// The `cap` is zero.
    ERC20InvalidCap { cap: U256 },
}

/// Refuses any mint that would take the supply of the contract's [`Erc20`] above a cap.
#[storage]
pub struct Erc20Capped<C> {
    cap: Immutable<U256>,
}

#[component]
impl<C: Contract> Erc20Capped<C> {
    /// The most tokens that there can be.
    #[hook]
    pub fn cap(&self) -> U256 {
        self.cap.get()
    }

    #[overrides(Erc20::update)]
    fn update(&mut self, from: Address, to: Address, value: U256) -> Result {
        super.update(from, to, value)?;
        if !from.is_zero() {
            return Ok(());
        }
        let (increased_supply, cap) = (self.sibling::<Erc20<C>>().total_supply(), self.cap());
        require(
            increased_supply <= cap,
            ERC20ExceededCap {
                increased_supply,
                cap,
            },
        )
    }
}

/// For the embedder.
impl<C: Contract> Erc20Capped<C> {
    /// Sets the cap, which is zero until then. It is an immutable, so only a constructor can.
    ///
    /// Reverts outside a constructor, and with `ERC20InvalidCap` if `cap` is zero.
    pub fn init(&mut self, cap: U256) -> Result {
        only_initializing(self)?;
        require(!cap.is_zero(), ERC20InvalidCap { cap })?;
        self.cap.set(cap);
        Ok(())
    }
}
