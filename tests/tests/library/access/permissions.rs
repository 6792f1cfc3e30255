//! Two-step ownership, and roles.

use alloy_primitives::{B256, FixedBytes, keccak256};
use alloy_sol_types::{SolCall, SolError, sol};
use proptest::{prelude::*, sample::select};

use super::PACKAGE;
use crate::random::{account, compare};
use crate::{OWNER, deployed};

sol!(Handover, "solidity/out/Handover.json");
sol!(RoleBook, "solidity/out/RoleBook.json");

#[test]
fn two_step_ownership_is_openzeppelins() {
    use Handover::*;
    let calls = prop_oneof![
        5 => account().prop_map(|to| transferOwnershipCall::new((to,)).abi_encode()),
        5 => Just(acceptOwnershipCall.abi_encode()),
        3 => select(vec![ownerCall::SELECTOR, pendingOwnerCall::SELECTOR, renounceOwnershipCall::SELECTOR]).prop_map(Vec::from),
    ];
    compare(|| deployed(PACKAGE, "Handover", (OWNER,)), calls)
        .assert_all("Handover", &[OwnableUnauthorizedAccount::SELECTOR]);
}

#[test]
fn roles_are_openzeppelins() {
    use RoleBook::*;
    let role = || {
        select(vec![
            B256::ZERO,
            keccak256("MANAGER_ROLE"),
            B256::repeat_byte(7),
        ])
    };
    let holding = || (role(), account());
    let interface = select(vec![0x01ff_c9a7_u32, 0x7965_db0b, 0xffff_ffff, 0]);
    let calls = prop_oneof![
        6 => holding().prop_map(|it| grantRoleCall::new(it).abi_encode()),
        3 => holding().prop_map(|it| revokeRoleCall::new(it).abi_encode()),
        2 => holding().prop_map(|it| renounceRoleCall::new(it).abi_encode()),
        2 => holding().prop_map(|it| hasRoleCall::new(it).abi_encode()),
        2 => (role(), role()).prop_map(|it| setRoleAdminCall::new(it).abi_encode()),
        1 => role().prop_map(|role| getRoleAdminCall { role }.abi_encode()),
        1 => interface.prop_map(|id| supportsInterfaceCall::new((FixedBytes::from(id),)).abi_encode()),
        1 => Just(DEFAULT_ADMIN_ROLECall.abi_encode()),
    ];
    let errors = [
        AccessControlUnauthorizedAccount::SELECTOR,
        AccessControlBadConfirmation::SELECTOR,
    ];
    compare(|| deployed(PACKAGE, "RoleBook", (OWNER,)), calls).assert_all("RoleBook", &errors);
}
