//! Deploys one token for each account, owned by that account.

use erc20::ERC20;
use eth_riscv_runtime::prelude::*;

#[derive(Event)]
pub struct Launched {
    #[indexed]
    pub owner: Address,
    pub token: Address,
}

#[derive(Error)]
pub enum LaunchError {
    AlreadyLaunched {
        token: Address,
    },
    #[error(transparent)]
    Call(CallError),
}

#[storage]
pub struct Launchpad {
    tokens: Mapping<Address, Slot<Address>>,
}

#[contract]
impl Launchpad {
    pub fn launch(&mut self) -> Result<Address, LaunchError> {
        let owner = msg_sender();
        let token = self.token_of(owner);
        if !token.is_zero() {
            return Err(LaunchError::AlreadyLaunched { token });
        }
        let token = ERC20::deploy(owner).with_ctx(self)?.address();
        self.tokens.set(owner, token);
        emit(Launched { owner, token });
        Ok(token)
    }

    /// Exposed as `tokenOf(address)`, a view.
    pub fn token_of(&self, owner: Address) -> Address {
        self.tokens.get(owner)
    }
}
