//! The whole price list, in fuel. A syscall also pays the gas of the EVM opcode that it mirrors.
//!
//! The image's version byte pins these numbers: changing one makes a new version.

use crate::instruction::Opcode;
use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;

/// How much fuel one gas buys.
pub const FUEL_PER_GAS: u64 = 16;

/// Arithmetic, logic, shifts, comparisons and fences; also an instruction that traps.
pub const SIMPLE: u64 = 1;
/// A multiplication.
pub const MULTIPLY: u64 = 2;
/// A division or remainder.
pub const DIVIDE: u64 = 6;
/// A load or store.
pub const ACCESS: u64 = 2;
/// An atomic instruction.
pub const ATOMIC: u64 = 8;
/// A branch, taken or not, or a `jal`.
pub const BRANCH: u64 = 4;
/// A `jalr`.
pub const INDIRECT_JUMP: u64 = 8;
/// An `ecall`.
pub const SYSCALL: u64 = 2 * FUEL_PER_GAS;

/// Each page of stack, data or heap, when the frame first gets it.
pub const PAGE: u64 = 16 * FUEL_PER_GAS;
/// Each 32 bytes that the host moves for a syscall whose opcode has no price by size.
pub const COPY_PER_WORD: u64 = FUEL_PER_GAS / 4;

/// Entering a contract.
pub const LOAD_BASE: u64 = 16 * FUEL_PER_GAS;
/// Each page of a contract's code, at each entry, whether or not it runs.
pub const LOAD_PER_CODE_PAGE: u64 = 2 * FUEL_PER_GAS;
/// Each page of code, when the frame first runs on it. This pays for decoding, cached or not.
pub const CODE_PAGE: u64 = 64 * FUEL_PER_GAS;

/// The fuel that a program burns in the interpreter before it is compiled. Not a rule of consensus.
pub const COMPILE_BASE: u64 = 4000 * FUEL_PER_GAS;
/// The same, for each byte of its code.
pub const COMPILE_PER_BYTE: u64 = 12 * FUEL_PER_GAS;

/// How many times their price instructions and pages of code cost in a frame with this much
/// memory, whose loads can miss the processor's caches. It is a power of two.
#[inline]
pub const fn instruction_rate(memory_size: u64) -> u64 {
    match memory_size >> 10 {
        0..=512 => 1,
        513..=4096 => 4,
        _ => 16,
    }
}

#[inline]
pub(crate) const fn load(code_len: usize) -> u64 {
    LOAD_BASE + LOAD_PER_CODE_PAGE * (code_len as u64).div_ceil(CODE_PAGE_SIZE)
}

pub(crate) const fn instruction(opcode: Opcode) -> u64 {
    use Opcode::*;
    match opcode {
        Mul | Mulh | Mulhsu | Mulhu | Mulw => MULTIPLY,
        Div | Divu | Rem | Remu | Divw | Divuw | Remw | Remuw => DIVIDE,
        Lb | Lh | Lw | Ld | Lbu | Lhu | Lwu | Sb | Sh | Sw | Sd => ACCESS,
        AtomicW | AtomicD => ATOMIC,
        Beq | Bne | Blt | Bge | Bltu | Bgeu | Jal => BRANCH,
        Jalr => INDIRECT_JUMP,
        Ecall => SYSCALL,
        EndOfPage => 0,
        _ => SIMPLE,
    }
}
