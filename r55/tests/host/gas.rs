//! Work is paid for, exactly, and before it is done.

use eth_riscv_vm::{
    Image,
    prices::{self, FUEL_PER_GAS},
};
use r55::{
    Config, ProgramCache, Syscall as S, Trap,
    revm::{
        InspectEvm,
        context::{TxEnv, result::HaltReason},
        handler::MainnetContext,
        inspector::NoOpInspector,
        primitives::hardfork::SpecId,
    },
    testing::{Receipt, Status},
};

use crate::support::*;

const MIB: u64 = 1 << 20;

fn is_out_of_gas(receipt: &Receipt) -> bool {
    matches!(receipt.status, Status::Halt(HaltReason::OutOfGas(_)))
}

/// Runs two instructions `count` times.
fn spin(count: i64) -> Vec<u8> {
    riscv!(; li t1, count ; again: ; addi t1, t1, -1 ; bnez t1, <again)
}

#[test]
fn endless_loops_run_out_of_gas() {
    let loops = [
        riscv!(; again: ; j <again),
        riscv!(; auipc t1, 0 ; jalr zero, t1, 4),
        riscv!(; addi t1, t1, 1 ; middle: ; addi t1, t1, 1 ; j <middle),
        [
            ecall(S::GrowMemory, &[0]),
            riscv!(; again: ; li.12 a0, 0 ; ecall ; j <again),
        ]
        .concat(),
    ];
    for code in loops {
        let receipt = call_with_gas(&mut chain_with([(A, image(&code))]), 100_000);
        assert_eq!(fault(&receipt), Trap::OutOfFuel.into());
        assert!(is_out_of_gas(&receipt));
        assert_eq!(receipt.gas_used, 100_000);
    }
}

#[test]
fn a_million_instructions_are_paid_for_on_every_way_out() {
    const ROUNDS: u64 = 500_000 / FUEL_PER_GAS * FUEL_PER_GAS;
    let after = |rounds: u64, end: &[u8]| run(image(&[&spin(1 + rounds as i64), end].concat()));
    let work = ROUNDS * (prices::SIMPLE + prices::BRANCH) / FUEL_PER_GAS;
    for ending in [S::Stop, S::Return, S::Revert, S::SelfDestruct] {
        let end = ecall(ending, &[PAGE, 32]);
        assert_eq!(
            after(ROUNDS, &end).gas_used,
            after(0, &end).gas_used + work,
            "{ending:?}"
        );
    }
    for end in [ecall(S::Return, &[8, 32]), ecall_number(0x03, &[])] {
        let receipt = after(ROUNDS, &end);
        assert!(matches!(receipt.status, Status::Halt(_)));
        assert_eq!(receipt.gas_used, 1 << 24);
    }
    let deploy = |rounds: u64| {
        let creation = deploying(&stopping(&[]), &spin(1 + rounds as i64));
        // The round count is in the code, where zero bytes are cheaper to send.
        let data_gas = 12 * creation.iter().filter(|&&byte| byte != 0).count() as u64;
        new_chain().tx().deploy_code(creation, ()).unwrap().gas_used - data_gas
    };
    assert_eq!(deploy(ROUNDS), deploy(0) + work);
}

#[test]
fn fuel_below_one_gas_is_carried_across_syscalls_and_calls() {
    let warm_call_gas = 100;
    for (syscall, opcode_gas) in [(S::CallDataSize, 2), (S::StaticCall, warm_call_gas)] {
        let gas = |rounds: u64| {
            let code = riscv!(
                ; li t1, 1 + rounds as i64 ; li t0, syscall as i64 ; li a1, PAGE as i64
                ; again: ; ecall ; addi t1, t1, -1 ; bnez t1, <again
            );
            run(stopping(&code)).gas_used
        };
        let round_fuel = prices::SYSCALL + prices::SIMPLE + prices::BRANCH;
        assert_ne!(
            round_fuel % FUEL_PER_GAS,
            0,
            "a whole price would leave nothing to carry"
        );
        let rounds = 10 * FUEL_PER_GAS;
        assert_eq!(gas(rounds) - gas(0), rounds * opcode_gas + 10 * round_fuel);
    }
}

#[test]
fn gas_reads_what_is_left_even_beyond_what_fuel_can_count() {
    let script = Script::new().number(S::Gas, []);
    let used = TRANSACTION_GAS + gas_for(script.riscv().fuel[0]) + 2;
    for limit in [50_000, 1 << 62, u64::MAX] {
        let mut chain = chain_with([(A, script.code(Vm::Riscv))]).with_spec(SpecId::CANCUN);
        assert_eq!(
            words(&call_with_gas(&mut chain, limit)),
            [word(limit - used)]
        );
    }
}

#[test]
fn moving_bytes_is_priced_by_size() {
    let copy_price = prices::COPY_PER_WORD;
    let gas_a_word = |gas: u64| gas * FUEL_PER_GAS;
    type Arguments = fn(u64) -> Vec<u64>;
    let cases: [(S, Arguments, u64); 8] = [
        (S::Keccak256, |len| vec![PAGE, len, PAGE], gas_a_word(6)),
        (S::Log0, |len| vec![PAGE, len], gas_a_word(8 * 32)),
        (S::CallDataCopy, |len| vec![PAGE, 0, len], gas_a_word(3)),
        (S::CodeCopy, |len| vec![PAGE, 0, len], gas_a_word(3)),
        (
            S::ExtCodeCopy,
            |len| vec![PAGE, PAGE, 0, len],
            gas_a_word(3),
        ),
        (S::Call, |len| vec![0, PAGE, PAGE, PAGE, len], copy_price),
        (S::Return, |len| vec![PAGE, len], copy_price),
        (S::Revert, |len| vec![PAGE, len], copy_price),
    ];
    for (syscall, arguments, fuel_a_word) in cases {
        let chain = |len| {
            let code = [
                ecall(S::GrowMemory, &[MIB]),
                ecall(syscall, &arguments(len)),
            ]
            .concat();
            chain_with([(A, stopping(&code))])
        };
        let (small, large) = (call(&mut chain(32)), call(&mut chain(32 + MIB)));
        assert_eq!(
            large.gas_used - small.gas_used,
            MIB / 32 * fuel_a_word / FUEL_PER_GAS
        );

        let starved = call_with_gas(&mut chain(32 + MIB), small.gas_used + 100);
        assert!(is_out_of_gas(&starved), "{syscall:?} {starved}");
    }
}

#[test]
fn every_gas_limit_gives_the_same_outcome_traced_or_not() {
    let branching = riscv!(
        ; li t1, 40 ; li t0, S::TStore as i64 ; li a0, PAGE as i64 ; mv a1, a0
        ; again: ; andi t2, t1, 7 ; bnez t2, >skip ; ecall
        ; skip: ; addi t1, t1, -1 ; bnez t1, <again
    );
    let mut chain = chain_with([(A, stopping(&branching))]);
    let needed = call(&mut chain).gas_used;
    let context = MainnetContext::new(chain.db().clone(), SpecId::OSAKA);
    let mut traced = new_evm(context).with_inspector(NoOpInspector);
    for gas_limit in TRANSACTION_GAS..=needed {
        let plain = call_with_gas(&mut chain, gas_limit);
        assert_eq!(is_out_of_gas(&plain), gas_limit < needed);
        let tx = TxEnv {
            kind: A.into(),
            gas_limit,
            ..TxEnv::default()
        };
        let result = traced.inspect_tx(tx).unwrap().result;
        assert_eq!(result.is_success(), plain.is_success());
        assert_eq!(
            (result.tx_gas_used(), traced.faults()),
            (plain.gas_used, &plain.faults[..])
        );
    }
}

#[test]
fn the_largest_contract_pays_for_loading_whether_or_not_it_is_cached() {
    let mut code = ecall(S::Stop, &[]);
    code.resize(65_536 - 26, 0x13);
    let image = Image {
        code: &code,
        ..Image::default()
    };
    let load_gas = gas_for(image.load_fuel());
    let config = new_config();
    let chain_on =
        |config: &Config| chain_with([(A, image.to_bytes().unwrap())]).with_config(config.clone());

    let mut chain = chain_on(&config);
    assert!(is_out_of_gas(&call_with_gas(
        &mut chain,
        TRANSACTION_GAS + load_gas - 1
    )));
    assert_eq!(
        config.cache.size(),
        0,
        "it was loaded before that was paid for"
    );

    let cold = call(&mut chain);
    assert!(cold.is_success() && cold.gas_used > TRANSACTION_GAS + load_gas);
    assert!(config.cache.size() > 0);
    assert_eq!(call(&mut chain), cold);
    assert_eq!(call(&mut chain_on(&config)), cold);

    let mut uncached = new_config();
    uncached.cache = ProgramCache::new(0);
    assert_eq!(call(&mut chain_on(&uncached)), cold);
}

#[test]
fn creation_code_stays_out_of_the_cache() {
    let config = new_config();
    let mut chain = new_chain().with_config(config.clone());
    chain
        .deploy_code(deploying(&stopping(&[]), &[]), ())
        .unwrap();
    assert_eq!(config.cache.size(), 0);
}
