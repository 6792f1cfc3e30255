//! Who may do what.

mod ownable;
mod roles;
mod two_step;

pub use ownable::{Ownable, OwnableError, OwnershipTransferred};
pub use roles::{
    AccessControl, AccessControlError, DEFAULT_ADMIN_ROLE, RoleAdminChanged, RoleGranted,
    RoleRevoked, role,
};
pub use two_step::{Ownable2Step, OwnershipTransferStarted};
