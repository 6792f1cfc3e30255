//! A fault halts its own frame and nothing else, and tools can see why.

use eth_riscv_syscalls::memory_map::CODE_START;
use eth_riscv_vm::Image;
use r55::{FaultReason, ImageError, Syscall as S, Trap};

use crate::support::*;

fn faulty_code() -> Vec<(Vec<u8>, FaultReason)> {
    let aliased = PAGE + (1 << 32);
    let unknown = |number| {
        (
            ecall_number(number, &[PAGE; 3]),
            FaultReason::UnknownSyscall(number),
        )
    };
    let trap = |code, trap: Trap| (code, trap.into());
    vec![
        unknown(0x155),
        unknown(S::SStore as u64 + (1 << 32)),
        unknown(S::Log4 as u64 + 1),
        // PUSH1 and JUMP, which would follow revm's instruction pointer.
        unknown(0x60),
        unknown(0x56),
        trap(vec![0; 4], Trap::IllegalInstruction),
        trap(riscv!(; fadd.d f0, f1, f2), Trap::IllegalInstruction),
        trap(riscv!(; ebreak), Trap::Breakpoint),
        trap(riscv!(; jalr zero, zero, 0), Trap::BadJump { target: 0 }),
        trap(
            riscv!(; li a0, aliased as i64 ; ld a0, [a0]),
            Trap::BadAccess { address: aliased },
        ),
        trap(
            riscv!(; again: ; addi sp, sp, -2048 ; sd ra, [sp] ; j <again),
            Trap::StackOverflow,
        ),
        trap(ecall(S::GrowMemory, &[u64::MAX]), Trap::OutOfMemory),
    ]
}

#[test]
fn a_fault_costs_the_frame_its_gas_and_its_writes() {
    const GIVEN: u64 = 200_000;
    let write = [
        riscv!(; li a0, PAGE as i64 ; sd a0, [a0, 32]),
        ecall(S::SStore, &[PAGE, PAGE + 32]),
    ];
    let script = Script::new().call(GIVEN, B).return_data(0).store(0, 1);
    for caller in VMS {
        // The EVM's own exceptional halt is the measure.
        let expected = call(&mut chain_with([(A, script.code(caller)), (B, vec![0xFE])]));
        for (code, reason) in faulty_code() {
            let callee = stopping(&[write.concat(), ecall(S::Log0, &[0, 0]), code].concat());
            let mut chain = chain_with([(A, script.code(caller)), (B, callee)]);
            let mut receipt = call(&mut chain);
            let fault = receipt.faults.pop().unwrap();
            assert_eq!((fault.address, fault.depth, fault.reason), (B, 1, reason));
            assert_eq!(receipt, expected);
            assert_eq!(
                [A, B].map(|at| chain.storage(at, word(0))),
                [word(1), word(0)]
            );
        }
    }
}

#[test]
fn a_fault_has_the_pc_of_its_instruction_and_is_gone_by_the_next_transaction() {
    for code in [
        riscv!(; nop ; nop ; ebreak),
        riscv!(; nop ; li.12 t0, 3 ; ecall),
    ] {
        let mut chain = chain_with([(A, image(&code))]);
        assert_eq!(call(&mut chain).faults[0].pc, Some(CODE_START + 8));
        assert_eq!(chain.tx().send_raw(B, []).unwrap().faults, []);
    }
}

#[test]
fn code_that_cannot_be_loaded_halts() {
    let valid = stopping(&[]);
    for len in 4..valid.len() {
        let receipt = run(valid[..len].into());
        assert_eq!(fault(&receipt), ImageError::Truncated.into());
        assert_eq!(receipt.faults[0].pc, None);
    }
    let mut huge = valid.clone();
    huge[17..21].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert_eq!(fault(&run(huge)), ImageError::DataTooLarge(1 << 30).into());

    let mid_instruction = Image {
        entry: 2,
        ..Image::parse(&valid).unwrap()
    };
    let target = CODE_START + 2;
    assert_eq!(
        fault(&run(mid_instruction.to_bytes().unwrap())),
        Trap::BadJump { target }.into()
    );
}
