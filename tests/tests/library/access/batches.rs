//! Enumerable sets, and multicall.

use alloy_primitives::{B256, Bytes, U256};
use alloy_sol_types::{Panic, SolCall, SolError, sol};
use proptest::{collection::vec, prelude::*, sample::select};

use super::{PACKAGE, data};
use crate::deployed;
use crate::random::{account, amount, compare, compare_intact};

sol!(SetKeeper, "solidity/out/SetKeeper.json");
sol!(BatchedTally, "solidity/out/BatchedTally.json");

#[test]
fn sets_are_openzeppelins() {
    use SetKeeper::*;
    let members = || {
        let numbers = [U256::ZERO, U256::ONE, U256::ONE << 200, U256::MAX];
        (
            (0..5_u8).prop_map(B256::repeat_byte),
            account(),
            select(numbers.to_vec()),
        )
    };
    let calls = prop_oneof![
        8 => members().prop_map(|it| addCall::new(it).abi_encode()),
        4 => members().prop_map(|it| removeCall::new(it).abi_encode()),
        1 => members().prop_map(|it| containsCall::new(it).abi_encode()),
        2 => prop_oneof![(0..3_u8).prop_map(U256::from), amount()].prop_map(|index| membersAtCall { index }.abi_encode()),
        3 => select(vec![clearCall::SELECTOR, lengthsCall::SELECTOR, membersCall::SELECTOR]).prop_map(Vec::from),
    ];
    compare(|| deployed(PACKAGE, "SetKeeper", ()), calls)
        .assert_all("SetKeeper", &[Panic::SELECTOR]);
}

#[test]
fn multicall_is_openzeppelins() {
    use BatchedTally::*;
    let single = prop_oneof![
        9 => amount().prop_map(|amount| data(countCall { amount })),
        1 => vec(any::<u8>(), 0..6).prop_map(Bytes::from),
    ];
    let calls = single.prop_recursive(2, 6, 3, |inner| {
        vec(inner, 0..4).prop_map(|calls| data(multicallCall::new((calls,))))
    });
    let calls = calls
        .prop_filter("a selector", |call| call.len() >= 4)
        .prop_map(Vec::from);
    // solc finds damage in `bytes[] calldata` only when it gets there, and so with other revert data.
    compare_intact(|| deployed(PACKAGE, "BatchedTally", ()), calls)
        .assert_all("BatchedTally", &[Panic::SELECTOR, FailedCall::SELECTOR]);
}
