//! Hooks, immutables and checked arithmetic.

use alloy_primitives::aliases::{I72, U112};
use alloy_primitives::{I256, U256};
use alloy_sol_types::{Panic, Revert, SolCall, SolError, sol};
use proptest::{prelude::*, sample::select};

use crate::random::{amount, compare};
use crate::{assert_artifacts_are_solcs, deployed};

sol!(Layered, "solidity/out/Layered.json");
sol!(Operators, "solidity/out/Operators.json");

#[test]
fn the_artifacts_are_solcs() {
    assert_artifacts_are_solcs("basics", &["Layered", "Operators"]);
}

#[test]
fn hooks_and_immutables_behave_as_virtual_functions_and_immutables_do() {
    use Layered::*;
    let calls = prop_oneof![
        6 => amount().prop_map(|amount| addCall { amount }.abi_encode()),
        1 => any::<i8>().prop_map(|bonus| setBonusCall::new((bonus,)).abi_encode()),
        3 => select(vec![scaleCall::SELECTOR, openerCall::SELECTOR, bonusCall::SELECTOR]).prop_map(Vec::from),
    ];
    let deploy = || deployed("basics", "Layered", (U256::from(200), -7_i8));
    let errors = [OverLimit::SELECTOR, Panic::SELECTOR, Revert::SELECTOR];
    compare(deploy, calls).assert_all_but("Layered", &[setBonusCall::SELECTOR], &errors);
}

/// As [`amount`], and as often negative.
fn signed() -> impl Strategy<Value = I256> {
    (amount(), any::<bool>())
        .prop_map(|(bits, flip)| I256::from_raw(if flip { !bits } else { bits }))
}

#[test]
fn operators_give_soliditys_results_and_panics() {
    use Operators::*;
    let (operator, distance) = (|| 0..11_u8, || prop_oneof![0..4_u16, 0..300_u16]);
    let low_112 = || amount().prop_map(U112::wrapping_from);
    let low_72 = || signed().prop_map(|it| I72::from_raw(it.into_raw().wrapping_to()));
    let wide = || {
        prop_oneof![
            amount(),
            (any::<[u64; 4]>(), 0..256_usize)
                .prop_map(|(limbs, zeros)| U256::from_limbs(limbs) << zeros)
        ]
    };
    let calls = prop_oneof![
        3 => (operator(), amount(), amount(), distance()).prop_map(|it| unsignedCall::new(it).abi_encode()),
        3 => (operator(), signed(), signed(), distance()).prop_map(|it| signedCall::new(it).abi_encode()),
        3 => (operator(), low_112(), low_112(), distance()).prop_map(|it| narrowUnsignedCall::new(it).abi_encode()),
        3 => (operator(), low_72(), low_72(), distance()).prop_map(|it| narrowSignedCall::new(it).abi_encode()),
        1 => signed().prop_map(|a| negateCall { a }.abi_encode()),
        1 => (amount(), amount(), amount()).prop_map(|it| modularCall::new(it).abi_encode()),
        4 => (wide(), wide(), wide(), any::<bool>()).prop_map(|it| mulDivCall::new(it).abi_encode()),
        1 => (wide(), amount()).prop_map(|it| rootCall::new(it).abi_encode()),
    ];
    compare(|| deployed("basics", "Operators", ()), calls)
        .assert_all("Operators", &[Panic::SELECTOR]);
}

#[test]
fn the_edges_of_signed_arithmetic_are_soliditys() {
    let (mut twins, contract) = deployed("basics", "Operators", ());
    let edges = [
        I256::MIN,
        I256::MAX,
        I256::MINUS_ONE,
        I256::ZERO,
        I256::unchecked_from(-8),
    ];
    for a in edges {
        twins.send(crate::OWNER, contract, Operators::negateCall { a });
        for (b, distance) in edges.into_iter().zip([0, 1, 255, 256, 2]) {
            for operator in 0..11 {
                twins.send(
                    crate::OWNER,
                    contract,
                    Operators::signedCall::new((operator, a, b, distance)),
                );
            }
        }
    }
}
