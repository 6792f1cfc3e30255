//! Checks that the decoder accepts the same encodings as ckb-vm's, so that it has no undocumented
//! instruction.

use super::decode;
use crate::instruction::{Atomic, Instruction, Opcode};
use ckb_vm::ckb_vm_definitions::instructions::instruction_opcode_name;
use ckb_vm::instructions::{a, b, extract_opcode, i, m, rvc};
use ckb_vm::machine::VERSION2;

fn ours(word: u32) -> Option<Instruction> {
    let (instruction, _) = decode(&word.to_le_bytes())?;
    let is_atomic = instruction.opcode.is_atomic();
    let is_unknown = is_atomic && Atomic::from_funct5(instruction.imm as u32).is_none();
    (instruction.opcode != Opcode::Illegal && !is_unknown).then_some(instruction)
}

fn theirs(word: u32) -> Option<&'static str> {
    let factories = [
        i::factory::<u64>,
        m::factory::<u64>,
        a::factory::<u64>,
        b::factory::<u64>,
    ];
    let instruction = factories
        .iter()
        .find_map(|factory| factory(word, VERSION2))?;
    Some(instruction_opcode_name(extract_opcode(instruction)))
}

/// Whether ckb-vm's name, such as `AMOADD_W` or `LB_VERSION1`, is that of our instruction.
fn is_named(instruction: Instruction, name: &str) -> bool {
    let name = name.trim_end_matches("_VERSION1").replace('_', "");
    let width = if instruction.opcode == Opcode::AtomicW {
        "W"
    } else {
        "D"
    };
    let own = match Atomic::from_funct5(instruction.imm as u32) {
        _ if !instruction.opcode.is_atomic() => format!("{:?}", instruction.opcode),
        Some(Atomic::LoadReserved) => format!("LR{width}"),
        Some(Atomic::StoreConditional) => format!("SC{width}"),
        kind => format!("AMO{:?}{width}", kind.unwrap()),
    };
    own.eq_ignore_ascii_case(&name)
}

/// Checks these 32-bit encodings, and counts those that are instructions.
fn check(words: impl Iterator<Item = u32>) -> u64 {
    // Names are compared once for each run of words that have the same two.
    let mut agreed = [None; 1 << 10];
    let mut legal = 0;
    for word in words {
        let (ours, theirs) = (ours(word), theirs(word));
        legal += u64::from(ours.is_some());
        let agrees = match (ours, theirs) {
            // The specification has a fence's reserved fields ignored. ckb-vm refuses them.
            _ if word & 0x707F == 0x0F => ours == Some(Instruction::bare(Opcode::Addi)),
            // ckb-vm also has Zbc and Zifencei.
            (None, Some("CLMUL" | "CLMULH" | "CLMULR" | "FENCEI") | None) => true,
            (Some(ours), Some(name)) => {
                let pair = Some((ours.opcode, name.as_ptr(), word >> 27));
                let known = &mut agreed[(word >> 2 & 31 | (word >> 12 & 7) << 5) as usize];
                std::mem::replace(known, pair) == pair || is_named(ours, name)
            }
            _ => false,
        };
        assert!(agrees, "{word:#010x} is {ours:?}, and to ckb-vm {theirs:?}");
    }
    legal
}

#[test]
fn all_compressed_encodings() {
    let halves = (0..1 << 16).filter(|half| half & 3 != 3);
    assert_eq!(halves.clone().count(), 49_152);
    for half in halves {
        let theirs = rvc::factory::<u64>(half, VERSION2);
        assert_eq!(ours(half).is_some(), theirs.is_some(), "{half:#06x}");
    }
}

#[test]
fn all_32_bit_encodings_with_a_few_registers() {
    let without_rd_and_rs1 =
        (0..1 << 20).map(|n| 3 | (n & 31) << 2 | (n >> 5 & 7) << 12 | (n >> 8) << 20);
    let words = without_rd_and_rs1.flat_map(|word: u32| [word, word | 1 << 7, word | 31 << 15]);
    assert!(check(words) > 0);
}

#[test]
#[ignore = "bearable only with ckb-vm optimised: see docs/conformance.md"]
fn all_32_bit_encodings() {
    // The sum over the specification's opcode tables of two to the power of the operand bits.
    assert_eq!(check((0..1 << 30).map(|n| n << 2 | 3)), 214_715_394);
}
