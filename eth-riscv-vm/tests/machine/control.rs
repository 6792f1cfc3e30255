//! Jumps, hints, and what is not an instruction.

use crate::support::{ECALL, PLENTY, program, registers, result, run, seeded, start, words};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START};
use eth_riscv_vm::{Exit, Machine, Reg, Trap};
use proptest::prelude::*;

#[test]
fn jalr_reads_its_base_before_it_writes_the_link() {
    let machine = run(&assemble!(auipc ra, 0; jalr ra, ra, 12; ebreak; ecall), &[]).unwrap();
    assert_eq!(
        (machine.pc(), machine.register(Reg::RA)),
        (CODE_START + 12, CODE_START + 8)
    );

    let code = assemble!(auipc ra, 0; c.addi ra, 12; c.jalr ra; ebreak; ecall);
    let machine = run(&code, &[]).unwrap();
    assert_eq!(
        (machine.pc(), machine.register(Reg::RA)),
        (CODE_START + 12, CODE_START + 8)
    );
}

#[test]
fn a_word_remainder_by_zero_is_the_sign_extended_dividend() {
    for code in [
        assemble!(remw a0, a0, zero; ecall),
        assemble!(remuw a0, a0, zero; ecall),
    ] {
        assert_eq!(result(&code, &[0x1_8000_0000]), Ok(0xFFFF_FFFF_8000_0000));
    }
}

#[test]
fn a_jump_must_land_on_the_start_of_an_instruction() {
    let code = assemble!(jalr zero, a0, 0; ecall);
    assert!(run(&code, &[CODE_START + 4]).is_ok());
    assert!(
        run(&code, &[CODE_START + 5]).is_ok(),
        "jalr clears the lowest bit"
    );
    let aliased = CODE_START + 4 + (1 << 32);
    for target in [
        0,
        aliased,
        CODE_START - 2,
        CODE_START + 6,
        CODE_START + 8,
        DATA_START,
    ] {
        assert_eq!(result(&code, &[target]), Err(Trap::BadJump { target }));
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    /// Pages are decoded apart, and must still agree with one reading from the first byte.
    #[test]
    fn instructions_start_where_a_reading_from_the_first_byte_finds_them(
        runs in prop::collection::vec((0..300usize, 0..3usize), 1..8),
    ) {
        // Both halves of the long instruction look like the start of a long one.
        let (long, short) = (words(&[0x0003_0013]), assemble!(c.nop));
        let (mut code, mut starts) = (assemble!(jalr zero, a0, 0), Vec::new());
        for (longs, shorts) in runs {
            for instruction in [vec![&long; longs], vec![&short; shorts]].concat() {
                starts.push(code.len());
                code.extend(instruction);
            }
        }
        let end = code.len();
        code.extend(words(&[ECALL]));
        for offset in (4..end).step_by(2) {
            let target = CODE_START + offset as u64;
            let expected = if starts.contains(&offset) { Ok(target) } else { Err(Trap::BadJump { target }) };
            prop_assert_eq!(result(&code, &[target]), expected);
        }
    }
}

#[test]
fn a_branch_to_nowhere_traps_only_when_taken() {
    let code = assemble!(addi a0, a0, 1; bne a0, zero, 64; ecall);
    assert_eq!(result(&code, &[u64::MAX]), Ok(0));
    assert_eq!(
        result(&code, &[0]),
        Err(Trap::BadJump {
            target: CODE_START + 68
        })
    );
}

#[test]
fn running_off_the_end_traps() {
    assert_eq!(
        result(&assemble!(nop), &[]),
        Err(Trap::BadJump {
            target: CODE_START + 4
        })
    );
    assert_eq!(
        result(&[0x13, 0x00], &[]),
        Err(Trap::IllegalInstruction),
        "half an instruction"
    );

    let mut machine = start(&program(&assemble!(ecall)), PLENTY);
    assert_eq!(machine.run(), Exit::Syscall);
    assert_eq!(
        machine.run(),
        Exit::Trap(Trap::BadJump {
            target: CODE_START + 4
        })
    );
}

#[test]
fn hints_and_fences_do_nothing() {
    let untouched = registers(&run(&words(&[ECALL]), &[7]).unwrap());
    let hints = [0x0501u16, 0x4005, 0x0005].map(|half| half.to_le_bytes().to_vec());
    // fence, fence.tso, pause, and a fence with a0 in its unused fields
    let fences = [0x0FF0_000F, 0x8330_000F, 0x0100_000F, 0x0FF5_050F].map(|word| words(&[word]));
    for code in hints.into_iter().chain(fences) {
        let machine = run(&[code, words(&[ECALL])].concat(), &[7]).unwrap();
        assert_eq!(registers(&machine), untouched);
    }
}

#[test]
fn what_is_outside_the_instruction_set_traps() {
    let outside = [
        ("zero", 0),
        ("ones", u32::MAX),
        ("fadd.d", 0x0200_0053),
        ("fld", 0x0001_3007),
        ("c.fldsp", 0x0001_2002),
        ("csrr a0, cycle", 0xC000_2573),
        ("wfi", 0x1050_0073),
        ("mret", 0x3020_0073),
        ("fence.i", 0x0000_100F),
        ("clmul", 0x0A00_1033),
        ("czero.eqz", 0x0E00_5033),
        ("slliw by 32", 0x0200_101B),
    ];
    for (name, word) in outside {
        assert_eq!(
            result(&words(&[word, ECALL]), &[]),
            Err(Trap::IllegalInstruction),
            "{name}"
        );
    }
    assert_eq!(result(&assemble!(ebreak), &[]), Err(Trap::Breakpoint));
    assert_eq!(result(&assemble!(c.ebreak), &[]), Err(Trap::Breakpoint));
}

#[test]
fn a_trap_has_a_pc_and_is_final() {
    let mut machine = start(&program(&assemble!(nop; ld a0, [zero, 8]; ecall)), PLENTY);
    for _ in 0..2 {
        assert_eq!(machine.run(), Exit::Trap(Trap::BadAccess { address: 8 }));
        assert_eq!(machine.pc(), CODE_START + 4);
    }
}

#[test]
fn a_machine_resumes_after_a_syscall() {
    let mut machine = start(&program(&assemble!(ecall; addi a0, a0, 1; ecall)), PLENTY);
    assert_eq!(machine.run(), Exit::Syscall);
    machine.set_register(Reg::A0, 41);
    machine.set_register(Reg::ZERO, 1);
    assert_eq!(machine.run(), Exit::Syscall);
    assert_eq!(
        (machine.register(Reg::A0), machine.register(Reg::ZERO)),
        (42, 0)
    );
}

#[test]
fn a_machine_with_no_program_traps() {
    assert!(matches!(Machine::default().run(), Exit::Trap(_)));
    let mut machine = start(&program(&assemble!(ecall)), PLENTY);
    machine.release();
    assert!(matches!(machine.run(), Exit::Trap(_)));
}
