//! The whole price list, in fuel. A syscall also pays the gas of the EVM opcode that it mirrors.
//!
//! The image's version byte pins all but the three for compiling: changing one makes a new version.

use crate::instruction::Opcode;
use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;

/// How much fuel one gas buys.
pub const FUEL_PER_GAS: u64 = 16;

/// The commonest arithmetic, any two of which the interpreter runs as one.
pub const SIMPLE: u64 = 2;
/// Multiplication, all other arithmetic, a store of 2 bytes, and an instruction that traps.
pub const OTHER: u64 = 4;
/// A division or remainder.
pub const DIVIDE: u64 = 6;
/// A load.
pub const LOAD: u64 = 5;
/// A store of 1, 4 or 8 bytes.
pub const STORE: u64 = 2;
/// An atomic instruction.
pub const ATOMIC: u64 = 8;
/// A branch, taken or not, or a `jal`.
pub const BRANCH: u64 = 3;
/// A `jalr`.
pub const INDIRECT_JUMP: u64 = 10;
/// An `ecall`.
pub const SYSCALL: u64 = 2 * FUEL_PER_GAS;

/// Each page of stack, data or heap, when the frame first gets it.
pub const PAGE: u64 = 16 * FUEL_PER_GAS;
/// Each 32 bytes that the host moves for a syscall whose opcode has no price by size.
pub const COPY_PER_WORD: u64 = FUEL_PER_GAS / 4;
/// The same for `Create` before Shanghai. It is what EIP-3860 then charges for analysing the code.
pub const CREATE_PER_WORD: u64 = 2 * FUEL_PER_GAS;

/// Entering a contract.
pub const ENTRY: u64 = 16 * FUEL_PER_GAS;
/// Each page of a contract's code, at each entry, whether or not it runs.
pub const ENTRY_PER_CODE_PAGE: u64 = 2 * FUEL_PER_GAS;
/// Each page of code, when the frame first runs on it. This pays for decoding, cached or not.
pub const CODE_PAGE: u64 = 80 * FUEL_PER_GAS;

/// The fuel that a program burns in the interpreter before it is compiled. Not a rule of consensus.
pub const COMPILE_BASE: u64 = 4000 * FUEL_PER_GAS;
/// The same, for each byte of its code.
pub const COMPILE_PER_BYTE: u64 = 50 * FUEL_PER_GAS;
/// The same, for each byte of its data, in which the compiler looks for jump tables.
pub const COMPILE_PER_DATA_BYTE: u64 = 2;
/// The same, for each block that the compiler cuts it into.
pub const COMPILE_PER_BLOCK: u64 = 300 * FUEL_PER_GAS;

/// How many times their price instructions and pages of code cost in a frame with this much
/// memory, whose loads can miss the processor's caches. It is a power of two.
#[inline]
pub const fn instruction_rate(memory_size: u64) -> u64 {
    match memory_size >> 10 {
        0..=512 => 1,
        513..=1024 => 4,
        1025..=2048 => 8,
        _ => 32,
    }
}

#[inline]
pub(crate) const fn load(code_len: usize) -> u64 {
    ENTRY + ENTRY_PER_CODE_PAGE * (code_len as u64).div_ceil(CODE_PAGE_SIZE)
}

pub(crate) const fn compile(code_len: usize, data_len: usize, blocks: usize) -> u64 {
    COMPILE_BASE
        + COMPILE_PER_BYTE * code_len as u64
        + COMPILE_PER_DATA_BYTE * data_len as u64
        + COMPILE_PER_BLOCK * blocks as u64
}

/// The part of that which pays for counting the blocks.
pub(crate) const fn outline(code_len: usize, data_len: usize) -> u64 {
    compile(code_len, data_len, 0) / 4
}

pub(crate) const fn instruction(opcode: Opcode) -> u64 {
    use Opcode::*;
    match opcode {
        Add | Addw | Addi | Addiw | Sub | And | Andi | Or | Xor => SIMPLE,
        // The interpreter turns most `auipc`s into `lui`s, so the two must cost the same.
        Slli | Srli | Srliw | Roriw | Sltu | Sh3add | Lui | Auipc => SIMPLE,
        Div | Divu | Rem | Remu | Divw | Divuw | Remw | Remuw => DIVIDE,
        Lb | Lh | Lw | Ld | Lbu | Lhu | Lwu => LOAD,
        Sb | Sw | Sd => STORE,
        AtomicW | AtomicD => ATOMIC,
        Beq | Bne | Blt | Bge | Bltu | Bgeu | Jal => BRANCH,
        Jalr => INDIRECT_JUMP,
        Ecall => SYSCALL,
        EndOfPage => 0,
        _ => OTHER,
    }
}
