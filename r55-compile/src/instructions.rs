//! Finding instructions that the machine lacks.

use std::collections::BTreeSet;
use std::sync::Arc;

use eth_riscv_syscalls::memory_map::{CODE_START, MAX_MEMORY_SIZE};
use eth_riscv_vm::{Exit, Image, Machine, Program, Trap, Version};

use crate::PackError;

const EBREAK: u32 = 0x0010_0073;

/// The two forms of `unimp`, which compilers emit in order to trap. The short one is padding too.
const DELIBERATE_TRAPS: [u32; 2] = [0, 0xC000_1073];

/// Enough to start a program and reach its first instruction.
const FUEL: u64 = 1 << 20;

/// Reads the code from its first byte, as the machine does.
pub(crate) fn check(code: &[u8], version: Version) -> Result<(), PackError> {
    let mut machine = Machine::default();
    let mut seen = BTreeSet::from(DELIBERATE_TRAPS);
    let mut rest = code;
    while let Some(first) = rest.first() {
        let address = CODE_START + (code.len() - rest.len()) as u64;
        let len = if first & 0b11 == 0b11 { 4 } else { 2 };
        let (bytes, after) = rest.split_at(rest.len().min(len));
        let encoding = bytes
            .iter()
            .rfold(0, |word, byte| word << 8 | u32::from(*byte));
        if seen.insert(encoding) && is_illegal(&mut machine, bytes, version)? {
            return Err(PackError::Instruction { address, encoding });
        }
        rest = after;
    }
    Ok(())
}

/// Asks the machine itself, so that there is no second list of what it has.
fn is_illegal(
    machine: &mut Machine,
    instruction: &[u8],
    version: Version,
) -> Result<bool, PackError> {
    let code = &[instruction, &EBREAK.to_le_bytes()].concat();
    let program = Arc::new(Program::new(&Image {
        version,
        code,
        ..Image::default()
    })?);
    machine.set_fuel(FUEL);
    let started = machine.start(program, MAX_MEMORY_SIZE).is_ok();
    Ok(started && machine.run() == Exit::Trap(Trap::IllegalInstruction))
}
