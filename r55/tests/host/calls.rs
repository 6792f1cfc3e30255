//! Calls between the two VMs.

use r55::{
    FaultReason, Syscall as S,
    revm::{
        bytecode::Bytecode,
        interpreter::InstructionResult,
        primitives::{B256, U256, hardfork::SpecId},
    },
    testing::{Chain, Status},
};

use crate::support::{Arg::*, *};

const COLD_ACCESS_GAS: u64 = 2600;

fn pair((from, to): (Vm, Vm), caller: &Script, callee: &Script) -> Chain {
    chain_with([(A, caller.code(from)), (B, callee.code(to))])
}

/// Stores 7 in slot 0, and answers with its own address, its caller and its value.
fn witness() -> Script {
    Script::new()
        .address(S::Address)
        .address(S::Caller)
        .word(S::CallValue, [])
        .store(0, 7)
}

#[test]
fn each_kind_of_call_runs_in_the_right_account() {
    let kinds = [
        (S::Call, B, A, 5),
        (S::CallCode, A, A, 5),
        (S::DelegateCall, A, Chain::SENDER, 100),
    ];
    for direction in DIRECTIONS {
        for (kind, account, caller, value) in kinds {
            let script = Script::new()
                .call_with(kind, ALL_GAS, B, word(5), &[])
                .return_data(96);
            let mut chain = pair(direction, &script, &witness());
            let receipt = chain.tx().value(word(100)).send_raw(A, []).unwrap();
            let seen = [address_word(account), address_word(caller), word(value)];
            assert_eq!(words(&receipt)[2..], seen, "{direction:?} {kind:?}");
            assert_eq!(chain.storage(account, word(0)), word(7));
        }
    }
}

#[test]
fn a_delegated_account_runs_the_code_that_it_points_to_now() {
    let delegation = |to| Bytecode::new_eip7702(to).original_bytes();
    for caller in VMS {
        let script = Script::new().call(ALL_GAS, C).return_data(32);
        let mut chain = pair((caller, Vm::Riscv), &script, &witness());
        chain.set_code(C, delegation(B));
        assert_eq!(words(&call(&mut chain))[2], address_word(C));
        assert_eq!(
            words(&chain.tx().send_raw(C, []).unwrap())[0],
            address_word(C)
        );
        assert_eq!(chain.storage(C, word(0)), word(7));

        chain.set_code(B, Script::returning(&[1; 32]).code(Vm::Riscv));
        assert_eq!(call(&mut chain).output[64..], [1; 32]);
        assert_eq!(chain.tx().send_raw(C, []).unwrap().output[..], [1; 32]);
    }
}

#[test]
fn nothing_is_written_under_a_static_call() {
    let mut writers = vec![
        Script::new().store(0, 1),
        Script::new().effect(S::TStore, [Word(word(0)), Word(word(1))]),
        Script::new().log(b"x"),
        Script::new().effect(S::Log1, [Data(vec![]), Topics(vec![B256::ZERO])]),
        Script::new().effect(S::SelfDestruct, [Account(A)]),
        Script::new().call_with(S::Call, 0, A, word(1), &[]),
    ];
    writers.extend([None, Some(word(1))].map(|salt| Script::new().create(0, &[], salt)));
    let caller = Script::new().call_with(S::StaticCall, 500_000, B, word(0), &[]);
    for writer in &writers {
        for direction @ (_, middle) in DIRECTIONS {
            let mut chain = pair(
                (direction.0, Vm::Riscv),
                &caller.clone().return_data(0),
                writer,
            );
            let direct = call(&mut chain);
            assert_eq!(words(&direct), [word(0), word(0)], "{writer:?}");

            let forwarder = Script::new().call(100_000, C);
            let mut chain = pair(
                (direction.0, middle),
                &caller.clone().return_data(32),
                &forwarder,
            );
            chain.set_code(C, writer.code(Vm::Riscv));
            let deeper = call(&mut chain);
            assert_eq!(words(&deeper), [word(1), word(32), word(0)], "{writer:?}");

            for receipt in [direct, deeper] {
                use InstructionResult::{CallNotAllowedInsideStatic, StateChangeDuringStaticCall};
                assert!(matches!(
                    receipt.faults[0].reason,
                    FaultReason::Syscall(
                        _,
                        CallNotAllowedInsideStatic | StateChangeDuringStaticCall
                    )
                ));
            }
        }
    }
}

#[test]
fn the_child_gets_what_was_asked_but_for_one_64th() {
    let callee = Script::new().number(S::Gas, []);
    let callee_gas_before_asking = gas_for(callee.riscv().fuel[0]) + 2;
    for (asked, given) in [(ALL_GAS, Some(63_000)), (10_000, Some(10_000)), (0, None)] {
        let caller = Script::new()
            .call(asked, B)
            .return_data(given.map_or(0, |_| 32));
        let fees = TRANSACTION_GAS + gas_for(caller.riscv().fuel[0]) + COLD_ACCESS_GAS;
        let mut chain = pair((Vm::Riscv, Vm::Riscv), &caller, &callee);
        let seen = words(&call_with_gas(&mut chain, fees + 64_000));
        match given {
            Some(given) => assert_eq!(seen[2], word(given - callee_gas_before_asking)),
            None => assert_eq!(seen, [word(0), word(0)]),
        }
    }
}

#[test]
fn a_call_that_cannot_pay_empties_the_return_data() {
    let caller = Script::new().call(ALL_GAS, B).return_data(0);
    let caller = caller
        .call_with(S::Call, ALL_GAS, B, word(1), &[])
        .return_data(0);
    for direction in DIRECTIONS {
        let receipt = call(&mut pair(
            direction,
            &caller,
            &Script::returning(&pattern(32)),
        ));
        assert_eq!(words(&receipt), [1, 32, 0, 0].map(word));
    }
}

#[test]
fn calldata_and_return_data_arrive_exactly() {
    for direction in DIRECTIONS {
        for len in [0, 1, 33, 4096] {
            let echo = Script::new().effect(S::CallDataCopy, [CopyOut(0, len)]);
            let caller = Script::new().call_with(S::Call, ALL_GAS, B, word(0), &pattern(len));
            let receipt = call(&mut pair(
                direction,
                &caller.clone().return_data(len),
                &echo,
            ));
            assert_eq!(words(&receipt)[..2], [word(1), U256::from(len)]);
            assert_eq!(receipt.output[64..], pattern(len));

            let receipt = call(&mut pair(direction, &caller.return_data(len + 1), &echo));
            assert!(matches!(receipt.status, Status::Halt(_)), "{receipt}");
        }
    }
}

#[test]
fn a_revert_undoes_the_callee_alone_and_carries_its_data() {
    let callee = Script::new()
        .store(0, 1)
        .log(b"lost")
        .effect(S::Revert, [Data(vec![9; 32])]);
    let caller = Script::new().store(0, 2).call(ALL_GAS, B).return_data(32);
    for direction in DIRECTIONS {
        let mut chain = pair(direction, &caller, &callee);
        let receipt = call(&mut chain);
        assert_eq!(
            words(&receipt),
            [word(0), word(32), U256::from_be_bytes([9; 32])]
        );
        assert_eq!(
            [A, B].map(|at| chain.storage(at, word(0))),
            [word(2), word(0)]
        );
        assert!(receipt.logs.is_empty() && receipt.faults.is_empty());
    }
}

#[test]
fn a_value_above_64_bits_arrives_whole() {
    let value = (U256::ONE << 200) + word(3);
    let caller = Script::new()
        .call_with(S::Call, ALL_GAS, B, value, &[])
        .return_data(96);
    for direction in DIRECTIONS {
        let mut chain = pair(direction, &caller, &witness());
        chain.set_balance(A, value);
        assert_eq!(words(&call(&mut chain))[4], value);
        assert_eq!([chain.balance(A), chain.balance(B)], [U256::ZERO, value]);
    }
}

#[test]
fn the_stipend_covers_an_empty_receiver_and_not_one_that_stores() {
    let transfer = Script::new().call_with(S::Call, 0, B, word(1), &[]);
    for direction in DIRECTIONS {
        for (receiver, arrived) in [(Script::new(), 1), (Script::new().store(0, 0), 0)] {
            let mut chain = pair(direction, &transfer, &receiver);
            chain.set_balance(A, word(1));
            assert_eq!(words(&call(&mut chain)), [word(arrived)]);
            assert_eq!(chain.balance(B), word(arrived));
        }
    }
}

#[test]
fn frames_alternate_to_the_depth_limit_on_a_small_host_stack() {
    let recurse = |to| {
        Script::new()
            .call(ALL_GAS, to)
            .effect(S::Log0, [Transcript])
    };
    let descend = move || {
        let chain = pair((Vm::Riscv, Vm::Evm), &recurse(B), &recurse(A));
        call_with_gas(&mut chain.with_spec(SpecId::CANCUN), 1 << 50)
    };
    let thread = std::thread::Builder::new()
        .stack_size(1 << 20)
        .spawn(descend);
    let receipt = thread.unwrap().join().unwrap();
    let successes: Vec<_> = receipt.logs.iter().map(|log| log.data.data[31]).collect();
    assert_eq!(successes, [&[0][..], &[1; 1024]].concat());
}

#[test]
fn a_syscall_changes_no_register_but_its_result() {
    let code = [
        riscv!(; li a5, 5 ; li s1, 6),
        ecall(S::Call, &[50_000, PAGE, PAGE, 77, 0]),
        riscv!(
            ; sd a0, [a1, 0] ; sd a2, [a1, 8] ; sd a3, [a1, 16] ; sd a5, [a1, 24]
            ; sd s1, [a1, 32] ; sd t0, [a1, 40]
        ),
        ecall(S::Return, &[PAGE, 48]),
    ];
    let callee = stopping(&riscv!(; li a5, 0 ; li s1, 0));
    let mut chain = chain_with([(A, image(&code.concat())), (Default::default(), callee)]);
    let expected = [1, PAGE, 77, 5, 6, S::Call as u64].map(u64::to_le_bytes);
    assert_eq!(call(&mut chain).output, expected.concat());
}
