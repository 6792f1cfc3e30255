//! Under the rollup's handler, each kind of creation data keeps its own limit.

use alloy_evm::{Evm, EvmFactory};
use alloy_primitives::TxKind::Create;
use revm::{
    context::result::InvalidTransaction::CreateInitCodeSizeLimit, inspector::NoOpInspector,
};

use crate::support::*;

const KIB: usize = 1024;

#[test]
fn a_block_may_hold_creation_data_up_to_its_limit() {
    let (mut rollup, mut user) = before_block(R55_BLOCK);
    let sizes = [
        (Vm::Riscv, 100 * KIB),
        (Vm::Riscv, 128 * KIB),
        (Vm::Evm, 48 * KIB),
    ];
    let block = sizes.map(|(vm, len)| user.send(Create, vm.creation(len)));
    rollup.add_block(&block).unwrap();
    for nonce in 0..3 {
        assert!(
            !rollup
                .account(user.address.create(nonce))
                .is_empty_code_hash()
        );
    }
}

#[test]
fn one_byte_more_makes_a_block_invalid_even_after_large_r55_data() {
    for (vm, limit) in [(Vm::Riscv, 128 * KIB), (Vm::Evm, 48 * KIB)] {
        let (mut rollup, mut user) = before_block(R55_BLOCK);
        let alone = [user.clone().send(Create, vm.creation(limit + 1))];
        assert_refused(&mut rollup, &alone, CreateInitCodeSizeLimit);

        let large = user.send(Create, Vm::Riscv.creation(100 * KIB));
        let block = [large, user.send(Create, vm.creation(limit + 1))];
        assert_refused(&mut rollup, &block, CreateInitCodeSizeLimit);
    }
}

#[test]
fn before_activation_r55_data_has_ethereums_limit() {
    let (mut rollup, mut user) = before_block(R55_BLOCK - 1);
    let block = [user.send(Create, Vm::Riscv.creation(48 * KIB + 1))];
    assert_refused(&mut rollup, &block, CreateInitCodeSizeLimit);
}

#[test]
fn no_transaction_leaves_its_limit_behind_with_or_without_an_inspector() {
    for inspect in [false, true] {
        let (rollup, user) = before_block(R55_BLOCK);
        let (evms, env) = (rollup.executors.evm_factory(), rollup.next_env());
        let mut evm = evms.create_evm_with_inspector(rollup.db.clone(), env, NoOpInspector);
        evm.set_inspector_enabled(inspect);
        for (vm, len, fits) in [
            (Vm::Riscv, 100 * KIB, true),
            (Vm::Evm, 48 * KIB + 1, false),
            (Vm::Riscv, 128 * KIB + 1, false),
            (Vm::Evm, 48 * KIB + 1, false),
            (Vm::Riscv, 128 * KIB, true),
        ] {
            let tx = user.clone().send(Create, vm.creation(len));
            let result = evm.transact(tx.recover().unwrap());
            let expected = fits.then_some(true).ok_or(CreateInitCodeSizeLimit.into());
            assert_eq!(result.map(|done| done.result.is_success()), expected);
        }
        assert_eq!(evm.into_env().cfg_env, rollup.next_env().cfg_env);
    }
}
