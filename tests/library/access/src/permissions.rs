//! Two-step ownership, and roles.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::access::{DEFAULT_ADMIN_ROLE, role};
use r55_components::v2::{AccessControl, Erc165, Ownable, Ownable2Step};

const MANAGER: B256 = role("MANAGER_ROLE");

#[storage]
pub struct Handover {
    #[embed]
    ownable: Ownable<Self>,
    #[embed]
    two_step: Ownable2Step<Self>,
}

#[contract]
impl Handover {
    #[constructor]
    pub fn init(&mut self, first_owner: Address) -> Result {
        self.ownable.init(first_owner)
    }
}

#[storage]
pub struct RoleBook {
    #[embed]
    interfaces: Erc165<Self>,
    #[embed]
    roles: AccessControl<Self>,
}

#[contract]
impl RoleBook {
    #[constructor]
    pub fn init(&mut self, admin: Address) -> Result {
        self.roles.grant(DEFAULT_ADMIN_ROLE, admin)?;
        self.roles.grant(MANAGER, admin)
    }

    pub fn set_role_admin(&mut self, role: B256, admin_role: B256) -> Result {
        self.roles.only_role(MANAGER)?;
        self.roles.set_role_admin(role, admin_role)
    }
}
