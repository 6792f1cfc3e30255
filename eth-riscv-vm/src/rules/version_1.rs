//! Version 1, which is released: nothing here may change. A tick is one fuel at the lowest rate.

use super::{Curve, RATE_UNIT, Rules, price_table};
use crate::instruction::Opcode;
use crate::prices::FUEL_PER_GAS;
use eth_riscv_syscalls::memory_map::MAX_CODE_SIZE;

/// The commonest arithmetic.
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
/// Entering a contract.
pub const ENTRY: u64 = 16 * FUEL_PER_GAS;
/// Each page of a contract's code, at each entry, whether or not it runs.
pub const ENTRY_PER_CODE_PAGE: u64 = 2 * FUEL_PER_GAS;
/// Each page of code, when the frame first runs on it.
pub const CODE_PAGE: u64 = 80 * FUEL_PER_GAS;

pub(super) static RULES: Rules = Rules {
    id: 1,
    instructions: price_table!(instruction),
    // Memory is whole KiB, so these are steps.
    memory_rate: Curve::new(&[
        (512, RATE_UNIT),
        (513, 4 * RATE_UNIT),
        (1024, 4 * RATE_UNIT),
        (1025, 8 * RATE_UNIT),
        (2048, 8 * RATE_UNIT),
        (2049, 32 * RATE_UNIT),
    ]),
    code_rate: Curve::new(&[(0, RATE_UNIT)]),
    warm_up: None,

    syscall: 0,
    entry: ENTRY,
    entry_per_page: ENTRY_PER_CODE_PAGE,
    lookup_per_page: 0,
    code_page_ticks: CODE_PAGE,
    new_code_page: 0,
    known_code_page: 0,
    free_code_pages: 0,
    load_gas_per_kib: 0,

    memory_page: PAGE,
    memory_page_rise: 0,
    shares_memory_limit: true,
    prices_output_as_evm: false,

    max_code_size: MAX_CODE_SIZE,
    has_trailer: false,

    optimising_patience: 1,
};

/// How many times their price instructions and pages of code cost in a frame with this much memory.
pub fn instruction_rate(memory_size: u64) -> u64 {
    RULES.memory_rate.at(memory_size >> 10) / RATE_UNIT
}

const fn instruction(opcode: Opcode) -> u64 {
    use Opcode::*;
    match opcode {
        Add | Addw | Addi | Addiw | Sub | And | Andi | Or | Xor => SIMPLE,
        Slli | Srli | Srliw | Roriw | Sltu | Sh3add | Lui | Auipc => SIMPLE,
        _ if opcode.is_division() => DIVIDE,
        _ if opcode.is_load() => LOAD,
        Sb | Sw | Sd => STORE,
        AtomicW | AtomicD => ATOMIC,
        Beq | Bne | Blt | Bge | Bltu | Bgeu | Jal => BRANCH,
        Jalr => INDIRECT_JUMP,
        Ecall => SYSCALL,
        EndOfPage => 0,
        _ => OTHER,
    }
}
