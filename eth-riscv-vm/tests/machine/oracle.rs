//! Every instruction against ckb-vm, an independent implementation.

use crate::encodings::{ARITHMETIC, Encoding, JUMPS, MEMORY, instance};
use crate::support::{ECALL, PLENTY, registers, seeded, start, words};
use ckb_vm::machine::VERSION2;
use ckb_vm::{CoreMachine, DefaultCoreMachine, DefaultMachineBuilder, ISA_A, ISA_B, ISA_IMC};
use ckb_vm::{Memory, SparseMemory, SupportMachine, instructions};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START};
use eth_riscv_vm::{Exit, Image, Program, Reg, Trap};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use std::sync::{Arc, LazyLock};

const DATA_LEN: u64 = 5 << 10;
/// Any 12-bit offset from here stays inside the data.
const POINTER: u64 = DATA_START + 2560;
/// The register that holds `POINTER` in random programs.
const BASE: u32 = 9;

static DATA: LazyLock<Vec<u8>> = LazyLock::new(|| {
    sample(
        &mut TestRunner::new(seeded(1)),
        prop::collection::vec(any::<u8>(), DATA_LEN as usize),
    )
});

#[derive(PartialEq)]
struct State {
    pc: u64,
    registers: [u64; 32],
    data: Vec<u8>,
}

pub(crate) fn sample<S: Strategy>(runner: &mut TestRunner, strategy: S) -> S::Value {
    strategy.new_tree(runner).unwrap().current()
}

pub(crate) fn values() -> impl Strategy<Value = [u64; 32]> {
    let near_power = (0..64u32, -1..=1i64, any::<bool>()).prop_map(|(power, step, negate)| {
        let value = (1u64 << power).wrapping_add_signed(step);
        if negate { value.wrapping_neg() } else { value }
    });
    let edges = [
        0,
        u64::MAX,
        1 << 63,
        1 << 31,
        i32::MIN as u64,
        0x1_8000_0000,
        0xFF00_0000_FF00,
    ];
    let value = prop_oneof![
        any::<u64>(),
        near_power,
        prop::sample::select(edges.to_vec())
    ];
    prop::array::uniform32(value)
}

/// Runs to an `ecall`, or to where no instruction starts. `None` is for an instruction that traps.
fn ours(code: &[u8], values: &[u64; 32]) -> Option<State> {
    let program = Program::new(&Image {
        code,
        data: &DATA,
        ..Image::default()
    })
    .unwrap();
    let mut machine = start(&Arc::new(program), PLENTY);
    for (number, &value) in (0..).zip(values) {
        machine.set_register(Reg::new(number).unwrap(), value);
    }
    let pc = match machine.run() {
        Exit::Syscall => machine.pc(),
        Exit::Trap(Trap::BadJump { target }) => target,
        Exit::Trap(Trap::IllegalInstruction | Trap::Breakpoint) => return None,
        exit => panic!("{exit:?} in {code:02x?}"),
    };
    let data = machine.buffer(DATA_START, DATA_LEN).unwrap();
    Some(State {
        pc,
        registers: registers(&machine),
        data: machine.bytes(data).to_vec(),
    })
}

/// Runs until the pc is outside the first `len` bytes of code, and `steps` instructions at most.
fn theirs(code: &[u8], values: &[u64; 32], len: u64, steps: usize) -> Option<State> {
    let isa = ISA_IMC | ISA_A | ISA_B;
    let core = DefaultCoreMachine::<u64, SparseMemory<u64>>::new(isa, VERSION2, u64::MAX);
    let mut machine = DefaultMachineBuilder::new(core).build();
    machine.memory_mut().store_bytes(CODE_START, code).unwrap();
    machine.memory_mut().store_bytes(DATA_START, &DATA).unwrap();
    for (number, &value) in values.iter().enumerate().skip(1) {
        machine.set_register(number, value);
    }
    machine.update_pc(CODE_START);
    machine.commit_pc();
    for _ in 0..steps {
        let pc = *machine.pc();
        if !(CODE_START..CODE_START + len).contains(&pc) {
            break;
        }
        let word = machine.memory_mut().load32(&pc).unwrap() as u32;
        instructions::execute(their_decoding(word)?, &mut machine).unwrap();
    }
    let data = machine
        .memory_mut()
        .load_bytes(DATA_START, DATA_LEN)
        .unwrap()
        .to_vec();
    Some(State {
        pc: *machine.pc(),
        registers: machine.registers().try_into().unwrap(),
        data,
    })
}

pub(crate) fn their_decoding(word: u32) -> Option<ckb_vm::Instruction> {
    use instructions::{a, b, i, m, rvc};
    if word & 3 != 3 {
        return rvc::factory::<u64>(word & 0xFFFF, VERSION2);
    }
    [
        i::factory::<u64>,
        m::factory::<u64>,
        a::factory::<u64>,
        b::factory::<u64>,
    ]
    .iter()
    .find_map(|factory| factory(word, VERSION2))
}

/// Compares a program that runs forward through `body`.
fn compare(body: &[u32], values: &[u64; 32], what: &str) {
    let code = words(&[body, &[ECALL, ECALL]].concat());
    let theirs = theirs(&code, values, 4 * body.len() as u64, body.len()).unwrap();
    // Dead code that takes the host's registers, so that the compiler has the operands in memory.
    let crowding: Vec<u32> = (20..30)
        .map(|x| 0x33 | x << 7 | x << 15 | x << 20)
        .collect();
    for dead_code in [vec![], words(&crowding.repeat(2))] {
        let ours = ours(&[&code[..], &dead_code].concat(), values).unwrap();
        assert_eq!(
            (ours.pc, ours.registers),
            (theirs.pc, theirs.registers),
            "{what}: {body:08x?}"
        );
        assert!(ours.data == theirs.data, "memory after {what}: {body:08x?}");
    }
}

pub(crate) fn with_field(word: u32, low: u32, register: u32) -> u32 {
    word & !(31 << low) | register << low
}

fn field(word: u32, low: u32) -> u32 {
    word >> low & 31
}

/// An instruction that keeps `BASE`, stays inside the data, and jumps only over the next one.
fn tame(encoding: Encoding, random: u32) -> u32 {
    let word = instance(encoding, random);
    let word = if field(word, 7) == BASE {
        with_field(word, 7, 0)
    } else {
        word
    };
    match encoding.0 {
        "jal" => word & 0xFFF | 8 << 20,
        _ if JUMPS.contains(&encoding) => with_field(word & 0x01FF_FFFF, 7, 8),
        _ if MEMORY.contains(&encoding) => with_field(word, 15, BASE),
        _ => word,
    }
}

fn tame_encodings() -> Vec<Encoding> {
    let mut all = [ARITHMETIC, MEMORY, JUMPS].concat();
    all.retain(|encoding| encoding.0 != "jalr");
    all
}

/// Operand bits. Half of the time they name only `x0` to `x3`, so that operands coincide.
pub(crate) fn operands() -> impl Strategy<Value = u32> {
    const HIGH_REGISTER_BITS: u32 = 28 << 7 | 28 << 15 | 28 << 20;
    prop_oneof![
        any::<u32>(),
        any::<u32>().prop_map(|bits| bits & !HIGH_REGISTER_BITS)
    ]
}

#[test]
fn arithmetic() {
    let mut runner = TestRunner::new(seeded(1));
    for _ in 0..300 {
        let values = sample(&mut runner, values());
        for &encoding in ARITHMETIC {
            compare(
                &[instance(encoding, sample(&mut runner, operands()))],
                &values,
                encoding.0,
            );
        }
    }
}

#[test]
fn arithmetic_on_every_two_edge_values() {
    let edges = [
        0,
        1,
        63,
        u64::MAX,
        1 << 63,
        1 << 31,
        i32::MIN as u64,
        1 << 32,
        0x1_8000_0000,
    ];
    for &encoding in ARITHMETIC {
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            let mut values = [0; 32];
            (values[1], values[2]) = (a, b);
            compare(
                &[instance(encoding, 3 << 7 | 1 << 15 | 2 << 20)],
                &values,
                encoding.0,
            );
        }
    }
}

#[test]
fn loads_stores_and_atomics() {
    let mut runner = TestRunner::new(seeded(1));
    for _ in 0..200 {
        let values = sample(&mut runner, values());
        for &encoding in MEMORY {
            let word = instance(encoding, sample(&mut runner, operands()));
            let word = with_field(word, 15, field(word, 15).max(1));
            let mut values = values;
            values[field(word, 15) as usize] = POINTER + 8 * (values[0] % 32);
            compare(&[word], &values, encoding.0);
        }
    }
}

#[test]
fn jumps() {
    let mut runner = TestRunner::new(seeded(1));
    for _ in 0..500 {
        let values = sample(&mut runner, values());
        for &encoding in JUMPS {
            let code = words(&[instance(encoding, sample(&mut runner, operands())), ECALL]);
            let expected = theirs(&code, &values, 4, 1).unwrap();
            // A jump to itself has no end to compare.
            if expected.pc != CODE_START {
                assert!(ours(&code, &values) == Some(expected), "{code:02x?}");
            }
        }
    }
}

/// The interpreter has a handler of its own for many pairs.
#[test]
fn every_two_instructions_in_a_row() {
    let mut runner = TestRunner::new(seeded(1));
    let all = tame_encodings();
    for &first in &all {
        let mut values = sample(&mut runner, values());
        values[BASE as usize] = POINTER;
        for &second in &all {
            let body = [first, second].map(|each| tame(each, sample(&mut runner, operands())));
            compare(&body, &values, first.0);
        }
    }
}

#[test]
fn every_compressed_encoding() {
    const EBREAK: u16 = 0x9002;
    let mut runner = TestRunner::new(seeded(1));
    let pool = sample(&mut runner, prop::collection::vec(values(), 61));
    for half in (0..=u16::MAX).filter(|&half| half & 3 != 3 && half != EBREAK) {
        let mut values = pool[usize::from(half) % pool.len()];
        let (quadrant, funct3) = (half & 3, half >> 13);
        if quadrant != 1 && funct3 & 2 != 0 {
            values[if quadrant == 0 {
                8 + usize::from(half >> 7 & 7)
            } else {
                2
            }] = POINTER;
        }
        let code = [&half.to_le_bytes()[..], &ECALL.to_le_bytes()].concat();
        let expected = theirs(&code, &values, 2, 1);
        // A jump to itself has no end to compare.
        if expected.as_ref().is_none_or(|state| state.pc != CODE_START) {
            assert!(ours(&code, &values) == expected, "{half:#06x}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn random_programs(
        body in prop::collection::vec((prop::sample::select(tame_encodings()), operands()), 1..600),
        mut values in values(),
    ) {
        values[BASE as usize] = POINTER;
        let body: Vec<u32> = body.into_iter().map(|(each, random)| tame(each, random)).collect();
        compare(&body, &values, "a random program");
    }
}
