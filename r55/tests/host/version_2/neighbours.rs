//! What Solidity takes for granted of a callee or a caller, against EVM code as the measure.

use r55::revm::bytecode::opcode::{CALLDATALOAD, PUSH0};
use r55::revm::primitives::U256;
use r55::{Syscall as S, Trap};

use super::*;

const MIB: u64 = 1 << 20;

/// Each way for data to leave a frame, with the arguments before its pointer and after its length.
const WAYS_OUT: [(S, usize, usize); 9] = [
    (S::Return, 0, 0),
    (S::Revert, 0, 0),
    (S::Log0, 0, 0),
    (S::Create, 1, 0),
    (S::Create2, 1, 1),
    (S::Call, 3, 0),
    (S::CallCode, 3, 0),
    (S::DelegateCall, 2, 0),
    (S::StaticCall, 2, 0),
];

/// Sends as many zeros as its calldata says. All other operands are zero.
fn evm_sender(way: S, before: usize, after: usize) -> Vec<u8> {
    let is_call = before > 1;
    let after = vec![PUSH0; if is_call { 2 } else { after }];
    [
        after,
        vec![PUSH0, CALLDATALOAD, PUSH0],
        vec![PUSH0; before],
        vec![way as u8],
    ]
    .concat()
}

#[expect(
    clippy::useless_conversion,
    reason = "dynasm converts a register number"
)]
fn riscv_sender(way: S, before: usize, _after: usize) -> Vec<u8> {
    let (zeros, pointer) = (PAGE - 64, 10 + before as u8);
    let mut code = ecall(S::CallDataLoad, &[0, PAGE - 32]);
    code.extend(riscv!(; ld s1, [a1] ; mv a0, s1));
    code.extend(ecall(S::GrowMemory, &[]));
    for register in 10..15u8 {
        code.extend(riscv!(; li X(register), zeros as i64));
    }
    code.extend(riscv!(; li X(pointer), PAGE as i64 ; mv X(pointer + 1), s1));
    if before > 1 {
        code.extend(riscv!(; li a0, 0));
    }
    deployed(&[code, ecall(way, &[]), ecall(S::Stop, &[])].concat())
}

/// The most words that a frame with this much gas can send.
fn most_words(code: Vec<u8>, gas: u64) -> u64 {
    let mut chain = chain_with([(B, code)]);
    let (mut words, mut too_many) = (0, 1 << 17);
    while words + 1 < too_many {
        let tried = u64::midpoint(words, too_many);
        let size = word(32 * tried).to_be_bytes::<32>();
        let caller = Script::new().call_with(S::Call, gas, B, U256::ZERO, &size);
        chain.set_code(A, caller.number(S::ReturnDataSize, []).code(Vm::Evm));
        match crate::support::words(&call(&mut chain))[..] {
            [U256::ZERO, U256::ZERO] => too_many = tried,
            _ => words = tried,
        }
    }
    words
}

#[test]
fn for_its_gas_a_frame_sends_no_more_than_evm_code_can() {
    for (way, before, after) in WAYS_OUT {
        for gas in [2_300, 30_000, 100_000, 1_000_000] {
            let evm = most_words(evm_sender(way, before, after), gas);
            let riscv = most_words(riscv_sender(way, before, after), gas);
            assert!(
                riscv <= evm,
                "{way:?} with {gas} gas: {riscv} words against {evm}"
            );
            // Nor much less, which also shows that the sender works.
            assert!(
                gas < 100_000 || riscv > evm * 9 / 10,
                "{way:?}: {riscv} against {evm}"
            );
        }
    }
}

#[test]
fn sending_the_same_length_again_pays_for_no_more_memory() {
    let gas_for_calls = |count| {
        let call = ecall(S::StaticCall, &[0, PAGE - 32, PAGE, 32_000]);
        let code = [
            ecall(S::GrowMemory, &[32_000]),
            call.repeat(count),
            ecall(S::Stop, &[]),
        ];
        run(deployed(&code.concat())).gas_used
    };
    let [none, one, two] = [0, 1, 2].map(gas_for_calls);
    // By the Yellow Paper, 1,000 words cost 3,000 + 1,000,000 / 512. The callee is the warm coinbase.
    let extra = (one - none) - (two - one);
    assert!(extra.abs_diff(4_953) <= 2, "{extra}");
}

/// Takes 16 MiB, less a little, and calls `next`. It fails if that does.
fn holder(next: Address, version: Version) -> Vec<u8> {
    let code = [
        ecall(S::GrowMemory, &[16 * MIB - 2048]),
        ecall(S::Call, &[ALL_GAS, PAGE, PAGE + 32, 0, 0]),
        riscv!(; bne a0, zero, 8 ; ebreak),
        ecall(S::Stop, &[]),
    ]
    .concat();
    let image = Image {
        version,
        data: next.as_slice(),
        ..image_of(&code)
    };
    image.to_bytes().unwrap()
}

/// Runs `callee` below four such frames.
fn below_holders(version: Version, callee: Vec<u8>) -> r55::testing::Receipt {
    let accounts = [
        A,
        B,
        C,
        Address::repeat_byte(0xD4),
        Address::repeat_byte(0xE5),
    ];
    let mut chain = chain_with([(accounts[4], callee)]);
    for pair in accounts.windows(2) {
        chain.set_code(pair[0], holder(pair[1], version));
    }
    call(&mut chain)
}

#[test]
fn no_frame_fails_for_the_memory_that_others_hold() {
    let work = [ecall(S::GrowMemory, &[MIB]), ecall(S::Stop, &[])].concat();
    for holders in [Version::V1, Version::V2] {
        let receipt = below_holders(holders, deployed(&work));
        assert!(receipt.is_success(), "{receipt}");
    }
    assert!(below_holders(Version::V2, image(&work)).is_success());
    // Among themselves, frames of version 1 keep their limit.
    let starved = below_holders(Version::V1, image(&work));
    assert_eq!(starved.faults[0].reason, Trap::OutOfMemory.into());
}

#[test]
fn a_callee_costs_the_same_at_any_depth_and_beside_any_memory() {
    let least_gas = |wrap: &dyn Fn(Vec<u8>) -> r55::testing::Receipt| {
        let fits = |gas: &u64| {
            let callee = Script::new()
                .word(S::SLoad, [Arg::Word(word(1))])
                .code(Vm::RiscvV2);
            // It creates the callee, and fails unless that can run with this much gas.
            let creation = deploying(&callee, &[]);
            let code = [
                ecall(S::Create, &[PAGE - 64, PAGE, creation.len() as u64]),
                ecall(S::ReturnCreateAddress, &[PAGE - 32]),
                ecall(S::StaticCall, &[*gas, PAGE - 32, 0, 0]),
                riscv!(; bne a0, zero, 8 ; ebreak),
                ecall(S::Stop, &[]),
            ]
            .concat();
            let caller = Image {
                data: &creation,
                ..image_of(&code)
            };
            wrap(caller.to_bytes().unwrap()).is_success()
        };
        Vec::from_iter(2_100..2_400).partition_point(|gas| !fits(gas))
    };
    let alone = least_gas(&run);
    assert!((1..299).contains(&alone));
    assert_eq!(least_gas(&|code| below_holders(Version::V2, code)), alone);
}

#[test]
fn a_copy_of_a_contracts_code_is_a_contract_that_works() {
    let code = Script::returning(b"hello").code(Vm::RiscvV2);
    let copier = Script::new().effect(
        S::ExtCodeCopy,
        [Arg::Account(B), Arg::CopyOut(0, code.len())],
    );
    let mut chain = chain_with([(B, code)]);
    let copy = chain.deploy_code(copier.constructor(Vm::Evm), ()).unwrap();
    assert_eq!(chain.tx().send_raw(copy, []).unwrap().output[..], *b"hello");
}

#[test]
fn calldata_that_a_callee_does_not_read_costs_it_nothing() {
    for vm in [Vm::Evm, Vm::RiscvV2] {
        let caller = Script::new().call_with(S::Call, 200, B, U256::ZERO, &pattern(20_000));
        let callee = Script::new().effect(S::Stop, []).code(vm);
        let receipt = call(&mut chain_with([(A, caller.code(Vm::Evm)), (B, callee)]));
        assert_eq!(words(&receipt), [word(1)], "{vm:?}");
    }
}
