//! Numbers that do not fit in 32 bits. A host with a narrow `usize` must not cut them short.

use eth_riscv_vm::Trap;
use r55::{
    FaultReason, Syscall as S,
    revm::{
        ExecuteEvm,
        bytecode::opcode,
        context::TxEnv,
        interpreter::InstructionResult,
        primitives::{Address, B256, U256, hardfork::SpecId},
    },
    testing::{Chain, Receipt, Status},
};

use crate::support::{Arg::*, *};

/// Cut to 32 bits, or added to a small number in 32 bits, each of these becomes a small number.
const WIDE: [u64; 6] = [
    (1 << 32) - 1,
    1 << 32,
    (1 << 32) + 1,
    1 << 37,
    (1 << 63) + 1,
    u64::MAX,
];

/// Runs a script with calldata, beside a contract at [`B`] that returns 64 bytes.
fn run_script(script: &Script, vm: Vm) -> Receipt {
    let callee = Script::returning(&pattern(64)).code(Vm::Evm);
    let mut chain = chain_with([(A, script.code(vm)), (B, callee)]);
    chain.tx().send_raw(A, pattern(64)).unwrap()
}

#[test]
fn a_wide_offset_reads_zeros_for_the_same_gas_as_any_past_the_end() {
    let read_at = |offset| {
        Script::new()
            .word(S::CallDataLoad, [Number(offset)])
            .effect(S::CallDataCopy, [CopyOut(offset, 32)])
            .effect(S::CodeCopy, [CopyOut(offset, 32)])
            .effect(S::ExtCodeCopy, [Account(B), CopyOut(offset, 32)])
    };
    for vm in VMS {
        assert!(!words(&run_script(&read_at(1), vm)).contains(&U256::ZERO));
        let gas = run_script(&read_at(1 << 20), vm).gas_used;
        for offset in WIDE {
            let receipt = run_script(&read_at(offset), vm);
            let found = (words(&receipt), receipt.gas_used);
            assert_eq!(found, (vec![U256::ZERO; 4], gas), "{vm:?} {offset:#x}");
        }
    }
}

#[test]
fn a_wide_offset_in_return_data_halts() {
    let copy = |offset, len| {
        let called = Script::new().call(ALL_GAS, B);
        called.effect(S::ReturnDataCopy, [CopyOut(offset, len)])
    };
    let expected = FaultReason::Syscall(S::ReturnDataCopy, InstructionResult::OutOfOffset);
    for vm in [Vm::Riscv, Vm::RiscvV2] {
        assert!(run_script(&copy(1, 32), vm).is_success());
        for (offset, len) in WIDE.into_iter().flat_map(|it| [(it, 0), (it, 32)]) {
            assert_eq!(fault(&run_script(&copy(offset, len), vm)), expected);
        }
    }
}

#[test]
fn a_wide_index_names_no_blob() {
    let blob = B256::repeat_byte(1);
    let indices = [0].into_iter().chain(WIDE);
    let script = indices.fold(Script::new(), |script, index| {
        script.word(S::BlobHash, [Word(word(index))])
    });
    for vm in VMS {
        let transaction = TxEnv {
            tx_type: 3,
            caller: Chain::SENDER,
            blob_hashes: vec![blob; 2],
            max_fee_per_blob_gas: 1,
            ..call_to(A)
        };
        let outcome = new_evm(context_with(script.code(vm))).transact(transaction);
        let output = outcome.unwrap().result.into_output().unwrap();
        assert_eq!(output, [&blob[..], &[0; 32 * WIDE.len()]].concat());
    }
}

#[test]
fn a_wide_cap_on_gas_is_no_cap() {
    for (vm, gas) in VMS.into_iter().flat_map(|vm| WIDE.map(|gas| (vm, gas))) {
        let receipt = run_script(&Script::new().call(gas, B), vm);
        assert_eq!(words(&receipt), [U256::ONE], "{vm:?} {gas:#x}");
    }
}

#[test]
fn a_wide_length_is_refused_before_it_is_priced() {
    for len in WIDE {
        let syscalls: [(S, &[u64]); 12] = [
            (S::Keccak256, &[PAGE, len, PAGE]),
            (S::CallDataCopy, &[PAGE, 0, len]),
            (S::CodeCopy, &[PAGE, 0, len]),
            (S::ReturnDataCopy, &[PAGE, 0, len]),
            (S::ExtCodeCopy, &[PAGE, PAGE, 0, len]),
            (S::Log0, &[PAGE, len]),
            (S::Create, &[PAGE, PAGE, len]),
            (S::Create2, &[PAGE, PAGE, len, PAGE]),
            (S::Call, &[0, PAGE, PAGE, PAGE, len]),
            (S::StaticCall, &[0, PAGE, PAGE, len]),
            (S::Return, &[PAGE, len]),
            (S::Revert, &[PAGE, len]),
        ];
        for (syscall, arguments) in syscalls {
            let found = fault(&run(stopping(&ecall(syscall, arguments))));
            let expected = Trap::BadAccess { address: PAGE }.into();
            assert_eq!(found, expected, "{syscall:?} {len:#x}");
        }
        let growth = run(stopping(&ecall(S::GrowMemory, &[len])));
        assert_eq!(fault(&growth), Trap::OutOfMemory.into());
    }
}

/// revm names these halts differently on the two widths, but the name is no part of consensus.
#[test]
fn evm_code_that_reaches_for_wide_memory_loses_all_its_gas() {
    for wide in WIDE {
        let instructions: [(u8, &[u64]); 11] = [
            (opcode::MLOAD, &[wide]),
            (opcode::MSTORE8, &[wide, 0]),
            (opcode::MCOPY, &[0, wide, 1]),
            (opcode::KECCAK256, &[0, wide]),
            (opcode::CALLDATACOPY, &[wide, 0, 1]),
            (opcode::RETURNDATACOPY, &[0, 0, wide]),
            (opcode::EXTCODECOPY, &[0, 0, 0, wide]),
            (opcode::LOG0, &[wide, 1]),
            (opcode::CREATE, &[0, 0, wide]),
            (opcode::STATICCALL, &[0, 0, wide, 1, 0, 0]),
            (opcode::RETURN, &[0, wide]),
        ];
        for (instruction, operands) in instructions {
            let push = |operand: &u64| [&[opcode::PUSH8][..], &operand.to_be_bytes()].concat();
            let code = operands.iter().rev().flat_map(push).chain([instruction]);
            let receipt = call_with_gas(&mut chain_with([(A, code.collect())]), 1_000_000);
            assert!(matches!(receipt.status, Status::Halt(_)), "{receipt}");
            assert_eq!(receipt.gas_used, 1_000_000);
        }
    }
}

/// Before Osaka nothing but gas bounds these lengths.
#[test]
fn modexp_with_a_wide_length_fails_unless_there_is_nothing_to_compute() {
    let succeeds = |lengths: [u64; 3]| {
        let input = lengths.map(|len| word(len).to_be_bytes::<32>()).concat();
        let mut chain = new_chain().with_spec(SpecId::PRAGUE);
        let receipt = chain.tx().send_raw(Address::with_last_byte(5), input);
        receipt.unwrap().is_success()
    };
    for len in WIDE {
        let cases = [[len, 1, 1], [1, len, 1], [1, 1, len], [0, len, 0]];
        assert_eq!(cases.map(succeeds), [false, false, false, true], "{len:#x}");
    }
}
