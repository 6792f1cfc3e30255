//! Roles, each of which any number of accounts may hold.

use eth_riscv_runtime::{entry::Keccak256, event, prelude::v2::*};

use crate::v2::Erc165;
use AccessControlError::*;

/// The role that administers each role for which no other is set, itself included.
pub const DEFAULT_ADMIN_ROLE: B256 = B256::ZERO;

const ACCESS_CONTROL: [u8; 4] = 0x7965_db0b_u32.to_be_bytes();

/// The usual identifier of a role, `keccak256(name)`, for a constant.
pub const fn role(name: &str) -> B256 {
    B256::new(Keccak256::new().update(name.as_bytes()).finalize())
}

/// An account gained a role.
#[derive(Event)]
pub struct RoleGranted {
    /// The role.
    #[indexed]
    pub role: B256,
    /// Who holds it now.
    #[indexed]
    pub account: Address,
    /// The caller.
    #[indexed]
    pub sender: Address,
}

/// An account lost a role.
#[derive(Event)]
pub struct RoleRevoked {
    /// The role.
    #[indexed]
    pub role: B256,
    /// Who held it.
    #[indexed]
    pub account: Address,
    /// The caller.
    #[indexed]
    pub sender: Address,
}

/// A role's administering role was set.
#[derive(Event)]
pub struct RoleAdminChanged {
    /// The role that is administered.
    #[indexed]
    pub role: B256,
    /// The role that administered it.
    #[indexed]
    pub previous_admin_role: B256,
    /// The role that does now.
    #[indexed]
    pub new_admin_role: B256,
}

/// Why [`AccessControl`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum AccessControlError {
    /// The `account` lacks the `needed_role`.
    AccessControlUnauthorizedAccount { account: Address, needed_role: B256 },
    /// The caller tried to renounce a role for another account.
    AccessControlBadConfirmation,
}

#[storage]
struct RoleData {
    has_role: Mapping<Address, Slot<bool>>,
    admin_role: Slot<B256>,
}

/// Roles, each granted and revoked by the holders of another. The contract needs an [`Erc165`].
///
/// Nobody holds a role at first, so [`grant`](Self::grant) one in the constructor. **A holder of
/// [`DEFAULT_ADMIN_ROLE`] can give it to anyone, and take it from the others.**
#[storage]
pub struct AccessControl<C> {
    roles: Mapping<B256, RoleData>,
}

#[component]
impl<C: Contract> AccessControl<C> {
    /// The role that administers the others by default.
    #[selector(name = "DEFAULT_ADMIN_ROLE")]
    pub fn default_admin_role(&self) -> B256 {
        // It belongs to the interface, even where no admin is ever set.
        event::declare::<RoleAdminChanged>();
        DEFAULT_ADMIN_ROLE
    }

    /// Whether `account` holds `role`.
    #[hook]
    pub fn has_role(&self, role: B256, account: Address) -> bool {
        self.roles.entry(role).has_role.get(account)
    }

    /// The role whose holders grant and revoke `role`.
    #[hook]
    pub fn get_role_admin(&self, role: B256) -> B256 {
        self.roles.entry(role).admin_role.get()
    }

    /// Gives a role. Only a holder of its administering role can.
    ///
    /// Reverts with `AccessControlUnauthorizedAccount` for any other caller.
    #[hook]
    pub fn grant_role(&mut self, role: B256, account: Address) -> Result {
        self.only_role(self.get_role_admin(role))?;
        self.grant(role, account)
    }

    /// Takes a role away. Only a holder of its administering role can.
    ///
    /// Reverts with `AccessControlUnauthorizedAccount` for any other caller.
    #[hook]
    pub fn revoke_role(&mut self, role: B256, account: Address) -> Result {
        self.only_role(self.get_role_admin(role))?;
        self.revoke(role, account)
    }

    /// Gives up a role. The caller confirms by giving its own address.
    ///
    /// Reverts with `AccessControlBadConfirmation` if that is another address.
    #[hook]
    pub fn renounce_role(&mut self, role: B256, caller_confirmation: Address) -> Result {
        require(
            caller_confirmation == msg_sender(),
            AccessControlBadConfirmation,
        )?;
        self.revoke(role, caller_confirmation)
    }

    #[overrides(Erc165::supports_interface)]
    fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        interface_id == ACCESS_CONTROL || super.supports_interface(interface_id)
    }
}

/// For the embedder. None of these is exposed, and only `only_role` looks at who calls.
impl<C: Contract> AccessControl<C> {
    /// Reverts unless the caller holds `role`.
    ///
    /// The error is `AccessControlUnauthorizedAccount`.
    #[hook]
    pub fn only_role(&self, role: B256) -> Result {
        self.check_role(role, msg_sender())
    }

    /// Reverts unless `account` holds `role`.
    ///
    /// The error is `AccessControlUnauthorizedAccount`.
    pub fn check_role(&self, role: B256, account: Address) -> Result {
        let refusal = AccessControlUnauthorizedAccount {
            account,
            needed_role: role,
        };
        require(self.has_role(role, account), refusal)
    }

    /// Gives a role, unless the account holds it.
    ///
    /// Only an override can make it revert.
    pub fn grant(&mut self, role: B256, account: Address) -> Result {
        self.update(role, account, true).map(drop)
    }

    /// Takes a role away, if the account holds it.
    ///
    /// Only an override can make it revert.
    pub fn revoke(&mut self, role: B256, account: Address) -> Result {
        self.update(role, account, false).map(drop)
    }

    /// Every grant, revocation and renunciation goes through this. It says whether anything changed.
    ///
    /// Only an override can make it revert.
    #[hook]
    pub fn update(&mut self, role: B256, account: Address, holds: bool) -> Result<bool> {
        let mut data = self.roles.entry_mut(role);
        let mut slot = data.has_role.entry_mut(account);
        if slot.get() == holds {
            return Ok(false);
        }
        slot.set(holds);
        let sender = msg_sender();
        if holds {
            emit(RoleGranted {
                role,
                account,
                sender,
            });
        } else {
            emit(RoleRevoked {
                role,
                account,
                sender,
            });
        }
        Ok(true)
    }

    /// Lets the holders of `new_admin_role` grant and revoke `role`.
    ///
    /// Only an override can make it revert.
    #[hook]
    pub fn set_role_admin(&mut self, role: B256, new_admin_role: B256) -> Result {
        let previous_admin_role = self.get_role_admin(role);
        self.roles.entry_mut(role).admin_role.set(new_admin_role);
        emit(RoleAdminChanged {
            role,
            previous_admin_role,
            new_admin_role,
        });
        Ok(())
    }
}
