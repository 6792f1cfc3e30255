//! Ownership, roles, initialisers, sets, multicall and upgrades.

mod batches;
mod initializers;
mod permissions;
mod places;
mod upgrades;

use alloy_primitives::{Address, Bytes};
use alloy_sol_types::SolCall;
use r55_tests::Twins;

const PACKAGE: &str = "access";

#[test]
fn the_artifacts_are_solcs() {
    let names = [
        "Handover",
        "RoleBook",
        "SetKeeper",
        "BatchedTally",
        "Staged",
        "StandardProxy",
        "UupsCoin",
        "ProxySlots",
        "Scattered",
    ];
    crate::assert_artifacts_are_solcs(PACKAGE, &names);
}

fn data(call: impl SolCall) -> Bytes {
    call.abi_encode().into()
}

/// Deploys a proxy whose constructor delegates `call` to the implementation.
fn proxy(twins: &mut Twins, implementation: Address, call: impl SolCall) -> Address {
    twins.deploy("StandardProxy", (implementation, data(call)))
}
