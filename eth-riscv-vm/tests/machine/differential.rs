//! The JITs, and the debugger's steps, against the interpreter.

use crate::encodings::{ARITHMETIC, JUMPS, MEMORY, instance};
use crate::observed::{observe, observe_by};
use crate::oracle::{operands, values, with_field};
use crate::support::{ECALL, PLENTY, program, seeded, words};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, PAGE_SIZE};
use eth_riscv_vm::{Engine, Image, Machine, Program, Trap, Version, prices};
use proptest::prelude::*;
use std::sync::Arc;

const JITS: [Engine; 2] = [Engine::Compiler, Engine::Baseline];

/// Random programs keep pointers to data in these, and to code in `CODE`.
const POINTERS: [u32; 3] = [2, 9, 31];
const CODE: u32 = 30;

/// Mostly instructions that go on, with loops, calls, stack growth, and now and then a fault.
fn instruction() -> impl Strategy<Value = u32> {
    let keep_pointers = |word: u32| match word >> 7 & 31 {
        rd if rd == CODE || POINTERS.contains(&rd) => with_field(word, 7, 8),
        _ => word,
    };
    let any_of = |encodings| {
        (prop::sample::select(encodings), operands()).prop_map(|(each, bits)| instance(each, bits))
    };
    let pointer = || prop::sample::select(&POINTERS[..]);
    let hop = prop_oneof![3 => -24..48i32, 1 => -200..200i32].prop_map(|hop| (4 * hop) as u32);
    let branch = (any_of(&JUMPS[..6]), hop.clone()).prop_map(|(word, to)| {
        word & 0x01FF_F07F
            | (to >> 12) << 31
            | (to >> 5 & 63) << 25
            | (to & 30) << 7
            | (to >> 11 & 1) << 7
    });
    let jal = hop.prop_map(|to| {
        0xEF | (to >> 20) << 31 | (to & 0x7FE) << 20 | (to >> 11 & 1) << 20 | to & 0xF_F000
    });
    prop_oneof![
        600 => any_of(ARITHMETIC).prop_map(keep_pointers),
        200 => (any_of(&MEMORY[..11]), pointer()).prop_map(move |(word, base)| with_field(keep_pointers(word), 15, base)),
        30 => (any_of(&MEMORY[11..]), pointer()).prop_map(move |(word, base)| with_field(keep_pointers(word), 15, base)),
        30 => (pointer(), pointer(), -40..8i32).prop_map(|(rd, rs1, by)| 0x13 | rd << 7 | rs1 << 15 | ((8 * by) as u32) << 20),
        100 => branch,
        10 => jal,
        10 => (0..300u32).prop_map(|to| 0xE7 | CODE << 15 | (4 * to) << 20),
        20 => Just(ECALL),
        1 => any::<u32>(),
    ]
}

/// Pairs of compressed instructions, and long ones that start between words and so straddle pages.
fn compressed() -> impl Strategy<Value = Vec<u32>> {
    // `c.addi`, `c.li` and `c.slli`, on `x10` to `x17`.
    let half = || {
        (
            prop::sample::select(&[1u32, 0x4001, 2][..]),
            10..18u32,
            1..32u32,
        )
            .prop_map(|(kind, rd, imm)| kind | rd << 7 | imm << 2)
    };
    (half(), half(), instruction(), any::<bool>()).prop_map(|(first, last, long, is_straddling)| {
        match is_straddling {
            true => vec![first | long << 16, long >> 16 | last << 16],
            false => vec![first | last << 16],
        }
    })
}

/// The data is a jump table. Some programs start just short of a higher rate, which the stack's growth brings.
fn case() -> impl Strategy<Value = (Arc<Program>, [u64; 32])> {
    let piece = prop_oneof![30 => instruction().prop_map(|word| vec![word]), 1 => compressed()];
    let table = prop::collection::vec(
        (0..1200u32).prop_map(|at| CODE_START as u32 + 2 * at),
        1..20,
    );
    let pages = prop_oneof![40 => Just(0u32), 4 => 507..511u32, 1 => 4091..4095u32];
    (
        prop::collection::vec(piece, 50..600),
        table,
        pages,
        values(),
        0..400u64,
        prop::sample::select(Version::ALL),
    )
        .prop_map(|(code, table, pages, mut values, depth, version)| {
            for pointer in POINTERS {
                values[pointer as usize] = DATA_START - 8 * depth;
            }
            values[CODE as usize] = CODE_START;
            let image = Image {
                version,
                code: &words(&code.concat()),
                data: &words(&table),
                zeroed_len: pages * PAGE_SIZE as u32,
                ..Image::default()
            };
            (Arc::new(Program::new(&image).unwrap()), values)
        })
}

/// Accesses off one register share a range check, but not once anything else has written it.
#[test]
fn a_register_that_was_overwritten_is_checked_again() {
    let mut values = [1 << 40; 32];
    values[10] = DATA_START;
    // With `a0` as its destination, and `a0` or `a2` as its sources.
    let writers = [ARITHMETIC, MEMORY].concat().into_iter().flat_map(|each| {
        [(10, 12), (12, 10), (12, 12)].map(|(a, b)| instance(each, 10 << 7 | a << 15 | b << 20))
    });
    let mut faults = 0;
    for writer in writers {
        let (before, after) = (assemble!(ld a1, [a0]), assemble!(sd a1, [a0]; ecall));
        let program = program(&[before, words(&[writer]), after].concat());
        let [ours, expected] = [Engine::Compiler, Engine::Interpreter]
            .map(|engine| observe(engine, &program, &values, PLENTY));
        assert_eq!(ours, expected, "{writer:#010x}");
        faults += usize::from(matches!(expected.trap, Trap::BadAccess { .. }));
    }
    assert!(faults > 2 * ARITHMETIC.len());
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn random_programs_run_alike((program, values) in case(), fuel in 0..100_000u64) {
        let expected = observe(Engine::Interpreter, &program, &values, fuel);
        for engine in JITS {
            prop_assert_eq!(&observe(engine, &program, &values, fuel), &expected);
        }
        for step in [Machine::step_block, Machine::step_instruction] {
            prop_assert_eq!(&observe_by(step, Engine::Interpreter, &program, &values, fuel), &expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn random_programs_run_alike_at_every_limit((program, values) in case()) {
        for fuel in 0..4 * prices::CODE_PAGE {
            let expected = observe(Engine::Interpreter, &program, &values, fuel);
            for engine in JITS {
                prop_assert_eq!(&observe(engine, &program, &values, fuel), &expected, "with {} fuel", fuel);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn random_programs_run_alike_while_they_are_compiled((program, values) in case()) {
        let expected = observe(Engine::Interpreter, &program, &values, 30_000);
        // Each run burns some of the price, and the last one changes engines on its way.
        for _ in 0..2000 {
            prop_assert_eq!(&observe(Engine::Tiered, &program, &values, 30_000), &expected);
            if program.is_compiled() {
                break;
            }
        }
    }
}

/// The compiler drops the check of a table whose index is bounded, up to bounds of 2^18.
#[test]
#[allow(clippy::unnecessary_cast, reason = "dynasm casts a computed shift")]
fn the_largest_index_stops_at_the_end_of_memory() {
    const ZEROED_LEN: u32 = 1 << 22;
    let scalings = [
        (0, assemble!(add a0, a0, a1)),
        (0, assemble!(add.uw a0, a0, a1)),
        (3, assemble!(sh3add a0, a0, a1)),
        (3, assemble!(sh3add.uw a0, a0, a1)),
        (15, assemble!(slli a0, a0, 15; add a0, a0, a1)),
        (16, assemble!(slli a0, a0, 16; add a0, a1, a0)),
    ];
    for (shift, scaling) in scalings {
        for (bits, excess) in (17 - shift..=20 - shift).flat_map(|bits| [(bits, 0), (bits, 1)]) {
            let last = DATA_START + u64::from(ZEROED_LEN) - 8 + excess;
            let table = (last - (((1 << bits) - 1) << shift)) as i32;
            let start = assemble!(li.32 a1, table; srli a0, a0, 64 - bits);
            let code = [start, scaling.clone(), assemble!(sd a1, [a0]; ebreak)].concat();
            let image = Image {
                code: &code,
                zeroed_len: ZEROED_LEN,
                ..Image::default()
            };
            let program = Arc::new(Program::new(&image).unwrap());
            let [expected, found] = [Engine::Interpreter, Engine::Compiler]
                .map(|engine| observe(engine, &program, &[u64::MAX; 32], PLENTY));
            let trap = match excess {
                0 => Trap::Breakpoint,
                _ => Trap::BadAccess { address: last },
            };
            assert_eq!(expected.trap, trap);
            assert_eq!(found.difference(&expected), None, "{bits} bits << {shift}");
        }
    }
}

/// Its native code is longer than a conditional jump of AArch64's can reach.
#[test]
fn a_loop_through_hundreds_of_pages_runs_alike() {
    let step = assemble!(
        addi a1, a1, 7; andi a2, a1, 8; beq a2, zero, 12; sd a1, [sp, -8]; ld a3, [a4];
        add a4, sp, a5
    );
    let body = step.repeat(21_000);
    let back = -(body.len() as i32) - 12;
    let end = assemble!(ecall; addi a0, a0, -1; beq a0, zero, 8; jal zero, back; ebreak);
    let code = &[body, end].concat();
    let mut values = [0; 32];
    (values[2], values[10]) = (DATA_START, 3);
    (values[14], values[15]) = (DATA_START, -8i64 as u64);
    for &version in Version::ALL {
        let image = Image {
            version,
            code,
            zeroed_len: 1,
            ..Image::default()
        };
        let program = Arc::new(Program::new(&image).unwrap());
        for fuel in [PLENTY, 2_000_000] {
            let expected = observe(Engine::Interpreter, &program, &values, fuel);
            assert_eq!(expected.trap == Trap::Breakpoint, fuel == PLENTY);
            for engine in JITS {
                let found = observe(engine, &program, &values, fuel);
                assert_eq!(found.difference(&expected), None);
            }
        }
    }
}

/// Optimised code makes conditional moves of a short branch, whose arm may be a new page's first code.
#[test]
fn an_arm_on_a_new_page_is_priced_at_that_pages_rate() {
    let page = [
        assemble!(cpop a0, a0).repeat(4),
        assemble!(ecall; jal zero, 488),
        assemble!(c.beqz a1, 0).repeat(242),
        assemble!(bne a1, zero, 20),
    ];
    let code = [
        page.concat().repeat(40),
        assemble!(cpop a0, a0).repeat(4),
        assemble!(ebreak),
    ];
    let image = Image {
        version: Version::V2,
        code: &code.concat(),
        ..Image::default()
    };
    let program = Arc::new(Program::new(&image).unwrap());
    let expected = observe(Engine::Interpreter, &program, &[0; 32], PLENTY);
    assert_eq!(
        (expected.syscalls.len(), expected.trap),
        (40, Trap::Breakpoint)
    );
    for engine in JITS {
        assert_eq!(
            observe(engine, &program, &[0; 32], PLENTY).difference(&expected),
            None
        );
    }
}
