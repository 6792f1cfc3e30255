//! Each way to move another contract's tokens.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::SafeErc20;

#[storage]
pub struct TokenMover;

#[contract]
impl TokenMover {
    pub fn pay(&mut self, token: Address, to: Address, value: U256) -> Result {
        SafeErc20::at(token).safe_transfer(self, to, value)
    }

    pub fn collect(&mut self, token: Address, to: Address, value: U256) -> Result {
        SafeErc20::at(token).safe_transfer_from(self, msg_sender(), to, value)
    }

    pub fn try_pay(&mut self, token: Address, to: Address, value: U256) -> bool {
        SafeErc20::at(token).try_safe_transfer(self, to, value)
    }

    pub fn try_collect(&mut self, token: Address, to: Address, value: U256) -> bool {
        SafeErc20::at(token).try_safe_transfer_from(self, msg_sender(), to, value)
    }

    pub fn allow(&mut self, token: Address, spender: Address, value: U256) -> Result {
        SafeErc20::at(token).force_approve(self, spender, value)
    }

    pub fn allow_more(&mut self, token: Address, spender: Address, value: U256) -> Result {
        SafeErc20::at(token).safe_increase_allowance(self, spender, value)
    }

    pub fn allow_less(&mut self, token: Address, spender: Address, value: U256) -> Result {
        SafeErc20::at(token).safe_decrease_allowance(self, spender, value)
    }
}
