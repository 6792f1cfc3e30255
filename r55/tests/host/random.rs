//! Seeded random programs: none panics the host, and a used EVM runs each as a new one does.

use std::cell::RefCell;

use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed, TestRunner},
};
use r55::{
    Syscall,
    revm::{ExecuteEvm, context::TxEnv, handler::MainnetContext, primitives::hardfork::SpecId},
    testing::Chain,
};

use crate::support::*;

const GAS_LIMIT: u64 = 400_000;

/// Runs each program as a contract, as its own callee and as a constructor, and counts successes.
fn run_all(programs: impl Strategy<Value = Vec<u8>>, spec: SpecId) -> usize {
    let config = Config {
        cases: 400,
        rng_seed: RngSeed::Fixed(55),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let used = RefCell::new((new_chain().with_spec(spec), 0));
    let property = |code: Vec<u8>| {
        let (chain, successes) = &mut *used.borrow_mut();
        // Memory starts as zeros, so the zero address is the one that a program is likely to call.
        for address in [A, Default::default()] {
            chain.set_code(address, stopping(&code));
        }
        let context = MainnetContext::new(chain.db().clone(), spec);
        let tx = TxEnv {
            caller: Chain::SENDER,
            nonce: chain.nonce(Chain::SENDER),
            kind: A.into(),
            data: pattern(70).into(),
            gas_limit: GAS_LIMIT,
            ..Default::default()
        };
        let fresh = new_evm(context).transact(tx).unwrap().result;

        let receipt = chain
            .tx()
            .gas_limit(GAS_LIMIT)
            .send_raw(A, pattern(70))
            .unwrap();
        prop_assert_eq!(receipt.gas_used, fresh.tx_gas_used());
        prop_assert_eq!(&receipt.logs, fresh.logs());
        *successes += usize::from(receipt.is_success());
        prop_assert_eq!(receipt.output, fresh.into_output().unwrap_or_default());

        let creation = deploying(&stopping(&[]), &code);
        prop_assert!(
            chain
                .tx()
                .gas_limit(GAS_LIMIT)
                .deploy_code(creation, ())
                .is_ok()
        );
        Ok(())
    };
    TestRunner::new(config).run(&programs, property).unwrap();
    used.into_inner().1
}

#[test]
fn random_instructions() {
    let code = vec(any::<[u8; 2]>(), 0..12).prop_map(|halves| halves.concat());
    assert!(
        run_all(code, SpecId::OSAKA) > 20,
        "too few programs got anywhere"
    );
}

#[test]
fn random_syscall_arguments() {
    let argument = prop_oneof![
        8 => PAGE - 3000..PAGE + 1030,
        3 => 0..70u64,
        1 => select(vec![1 << 20, PAGE - (1 << 20), PAGE + (1 << 32), 1 << 63, u64::MAX]),
        1 => any::<u64>(),
    ];
    let syscall = (select(Syscall::ALL), vec(argument, 5));
    let code = vec(
        syscall.prop_map(|(syscall, arguments)| ecall(syscall, &arguments)),
        1..6,
    );
    for spec in [SpecId::FRONTIER, SpecId::OSAKA, SpecId::AMSTERDAM] {
        let code = code.clone().prop_map(|syscalls| syscalls.concat());
        assert!(run_all(code, spec) > 20, "too few programs got anywhere");
    }
}
