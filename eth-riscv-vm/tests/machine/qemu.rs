//! Random programs over the whole instruction set, against QEMU. `.ci/run` fetches that, and runs
//! this with `--ignored`.

use crate::encodings::{ARITHMETIC, JUMPS, MEMORY, instance};
use crate::oracle::{operands, sample, their_decoding, values, with_field};
use crate::support::{PLENTY, restart, seeded, words};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START};
use eth_riscv_vm::{Engine, Exit, Image, Machine, Program};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;
use std::{fs, os::unix::fs::PermissionsExt, process::Command, sync::Arc};

const PROGRAMS: usize = 400;

/// The registers are at its start, and any 12-bit offset from the pointers stays inside it.
const DATA_LEN: u64 = 6 << 10;
const POINTER: u64 = DATA_START + (3 << 10);
/// `sp` and `s1` hold `POINTER`, and `t6` counts a loop. No random instruction writes them.
const KEPT: [u32; 3] = [2, 9, 31];

type Code = Vec<u8>;

fn destination() -> impl Strategy<Value = u32> + Clone {
    (0..32u32).prop_filter("kept", |register| !KEPT.contains(register))
}

fn long(encodings: &'static [crate::encodings::Encoding]) -> impl Strategy<Value = u32> {
    (select(encodings), operands(), destination()).prop_map(|(each, bits, rd)| {
        let word = instance(each, bits);
        if KEPT.contains(&(word >> 7 & 31)) {
            with_field(word, 7, rd)
        } else {
            word
        }
    })
}

/// Any compressed instruction that ckb-vm knows, but those that jump or write a kept register.
fn compressed() -> impl Strategy<Value = Code> {
    any::<u16>().prop_filter_map("tame", |half| {
        let (quadrant, funct3) = (half & 3, half >> 13);
        let is_memory = quadrant == 0 && funct3 != 0;
        let half = if is_memory {
            half & !(7 << 7) | 1 << 7
        } else {
            half
        };
        let written = match (quadrant, funct3) {
            (3, _) | (1, 5..) => return None,
            (2, 4) if half >> 2 & 31 == 0 => return None,
            (0 | 2, 5..) => 0,
            (0, _) => 8 + (half >> 2 & 7),
            (1, 4) => 8 + (half >> 7 & 7),
            _ => half >> 7 & 31,
        };
        their_decoding(half.into()).filter(|_| !KEPT.contains(&written.into()))?;
        Some(half.to_le_bytes().to_vec())
    })
}

/// QEMU 7.2's `ctzw` counts on past bit 31, so its operand gets that bit set. ckb-vm checks the rest.
fn avoiding_qemus_fault(word: u32) -> Code {
    const BSETI_31: u32 = 0x29F0_1013;
    match word & 0xFFF0_707F {
        0x6010_101B => words(&[
            BSETI_31 | word & 0xF_8F80,
            with_field(word, 15, word >> 7 & 31),
        ]),
        _ => words(&[word]),
    }
}

/// Instructions that go on to the next.
fn straight() -> impl Strategy<Value = Code> {
    let is_reserving = |word: &u32| word & 0x7F == 0x2F && word >> 28 == 1;
    let on_data = |word| with_field(word, 15, 9);
    // QEMU also fails an `sc` after a store, as it may, so each `lr` has its `sc` straight after.
    let reserved = (
        long(&MEMORY[11..12]),
        long(&MEMORY[12..13]),
        0..2u32,
        0..3usize,
    )
        .prop_map(move |(lr, sc, is_wide, kind)| {
            let [lr, sc] = [lr, sc].map(|word| on_data(word) | is_wide << 12);
            let elsewhere = [
                assemble!(addi s1, s1, 8),
                words(&[sc]),
                assemble!(addi s1, s1, -8),
            ];
            match kind {
                0 => words(&[sc]),
                1 => words(&[lr, sc]),
                _ => [words(&[lr]), elsewhere.concat()].concat(),
            }
        });
    prop_oneof![
        30 => long(ARITHMETIC).prop_map(avoiding_qemus_fault),
        10 => long(MEMORY).prop_filter("paired", move |word| !is_reserving(word)).prop_map(move |word| words(&[on_data(word)])),
        15 => compressed(),
        1 => reserved,
        1 => Just(assemble!(c.addi16sp sp, -496; c.addi4spn a0, sp, 12; c.addi16sp sp, 496)),
        1 => (0..256u32).prop_map(|sets| words(&[0x0F | sets << 20])),
    ]
}

/// A straight instruction, or some that a branch or jump goes over, or that a loop repeats.
#[expect(
    clippy::useless_conversion,
    reason = "dynasm converts a register number"
)]
fn piece() -> impl Strategy<Value = Code> {
    let body = prop::collection::vec(straight(), 0..6).prop_map(|body| body.concat());
    let jumping =
        (body, long(&JUMPS[..6]), destination(), 0..9u32).prop_map(|(body, branch, rd, kind)| {
            let (len, rd, low) = (body.len() as i32, rd as u8, 8 + rd as u8 % 8);
            let jump = match kind {
                0 => assemble!(jal X(rd), len + 4),
                1 => assemble!(auipc a0, 0; jalr X(rd), a0, len + 9),
                2 => assemble!(c.j len + 2),
                3 => assemble!(c.beqz X(low), len + 2),
                4 => assemble!(c.bnez X(low), len + 2),
                5 => assemble!(auipc ra, 0; addi ra, ra, len + 10; c.jalr ra),
                6 => assemble!(auipc a1, 0; addi a1, a1, len + 11; c.jr a1),
                7 => {
                    let again = assemble!(addi t6, t6, -1; blt zero, t6, -len - 4);
                    return [assemble!(li.12 t6, 3), body, again].concat();
                }
                _ => {
                    let to = len as u32 + 4;
                    words(&[branch & 0x01FF_F07F | (to >> 5) << 25 | (to & 30) << 7])
                }
            };
            [jump, body].concat()
        });
    prop_oneof![3 => straight(), 1 => jumping]
}

/// Loads every register from the data, runs `body`, stores them back, and has Linux write the data.
fn whole_program(body: &[u8]) -> Code {
    let others = || (1..32).filter(|&register| register != 9);
    let loads = others().map(|x: u32| 0x3003 | x << 7 | 9 << 15 | (8 * x) << 20);
    let stores = others().map(|x| 0x3023 | 9 << 15 | x << 20 | ((8 * x) & 31) << 7 | (x / 4) << 25);
    let to_registers = || assemble!(li.32 s1, DATA_START as i32);
    let write = assemble!(li.12 a0, 1; mv a1, s1; li.32 a2, DATA_LEN as i32; li.12 a7, 64; ecall);
    [
        to_registers(),
        words(&Vec::from_iter(loads)),
        assemble!(li.32 s1, POINTER as i32; mv sp, s1),
        body.to_vec(),
        to_registers(),
        words(&Vec::from_iter(stores)),
        write,
        assemble!(li.12 a0, 0; li.12 a7, 93; ecall),
    ]
    .concat()
}

/// A Linux executable with the code and the data at our addresses.
fn elf(code: &[u8], data: &[u8]) -> Vec<u8> {
    const CODE_OFFSET: u64 = 4 << 12;
    const DATA_OFFSET: u64 = 1 << 12;
    let segment = |flags: u64, offset, address, len| {
        [flags << 32 | 1, offset, address, address, len, len, 1 << 12]
    };
    let header = [
        0x0001_0102_464C_457F,
        0,
        1 << 32 | 0xF3 << 16 | 2,
        CODE_START,
        64,
        0,
        56 << 48 | 64 << 32 | 1,
        2,
    ];
    let headers = [
        &header[..],
        &segment(5, CODE_OFFSET, CODE_START, code.len() as u64),
        &segment(6, DATA_OFFSET, DATA_START, DATA_LEN),
    ];
    let mut file = Vec::from_iter(headers.concat().into_iter().flat_map(u64::to_le_bytes));
    for (offset, bytes) in [(DATA_OFFSET, data), (CODE_OFFSET, code)] {
        file.resize(offset as usize, 0);
        file.extend(bytes);
    }
    file
}

#[test]
#[ignore = "needs qemu-riscv64"]
fn all_engines_run_random_programs_as_qemu_does() {
    let path = format!("{}/random-program", env!("CARGO_TARGET_TMPDIR"));
    let mut runner = TestRunner::new(ProptestConfig {
        max_local_rejects: u32::MAX,
        ..seeded(1)
    });
    let noise = sample(
        &mut runner,
        prop::collection::vec(any::<u8>(), DATA_LEN as usize),
    );
    for number in 0..PROGRAMS {
        // Short programs show a wrong result before it is overwritten, and long ones cross pages.
        let pieces = if number % 4 == 0 { 300 } else { 40 };
        let code =
            whole_program(&sample(&mut runner, prop::collection::vec(piece(), pieces)).concat());
        let registers = sample(&mut runner, values()).map(u64::to_le_bytes).concat();
        let data = [&registers, &noise[registers.len()..]].concat();
        fs::write(&path, elf(&code, &data)).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
        let qemu = Command::new("qemu-riscv64").arg(&path).output().unwrap();
        assert!(qemu.status.success(), "{path}: {}", qemu.status);

        let image = Image {
            code: &code,
            data: &data,
            ..Image::default()
        };
        for engine in [Engine::Interpreter, Engine::Baseline, Engine::Compiler] {
            let mut machine = Machine::with_engine(engine);
            restart(
                &mut machine,
                &Arc::new(Program::new(&image).unwrap()),
                PLENTY,
            );
            assert_eq!(machine.run(), Exit::Syscall, "{path}");
            let ours = machine.buffer(DATA_START, DATA_LEN).unwrap();
            let pairs = machine.bytes(ours).iter().zip(&qemu.stdout);
            let difference = pairs.into_iter().position(|(ours, theirs)| ours != theirs);
            assert_eq!(
                (difference, qemu.stdout.len()),
                (None, data.len()),
                "{engine:?}, {path}"
            );
        }
    }
}
