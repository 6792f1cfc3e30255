//! Version 2. Instructions are priced for native code, and a surcharge on a frame's first
//! instructions, the warm-up, pays for interpreting them and for the baseline JIT.

use super::{Curve, RATE_UNIT, Rules, WarmUp, price_table};
use crate::instruction::Opcode;
use crate::prices::FUEL_PER_GAS as GAS;

/// How many ticks one gas buys at the lowest rate.
pub const TICKS_PER_GAS: u64 = 128;

/// Any instruction that computes a register, but those below. Also one that traps.
pub const ARITHMETIC: u64 = 7;
/// A multiplication.
pub const MULTIPLY: u64 = 9;
/// An instruction that counts bits or tests bytes: `clz`, `ctz`, `cpop` and `orc.b`.
pub const COUNT: u64 = 16;
/// A division or remainder.
pub const DIVIDE: u64 = 48;
/// A load of any size.
pub const LOAD: u64 = 20;
/// A store of any size.
pub const STORE: u64 = 12;
/// An atomic instruction.
pub const ATOMIC: u64 = 384;
/// A branch, taken or not.
pub const BRANCH: u64 = 20;
/// A `jal` or an `ecall`.
pub const JUMP: u64 = 32;
/// A `jalr`.
pub const INDIRECT_JUMP: u64 = 112;

/// The rate at which a tick costs this percentage of its lowest price.
const fn rate(percent: u64) -> u64 {
    RATE_UNIT * GAS / TICKS_PER_GAS * percent / 100
}

const MEMORY_RATE: &[(u64, u64)] = &[
    (32, rate(100)),
    (64, rate(150)),
    (256, rate(175)),
    (512, rate(250)),
    (2048, rate(1000)),
    (16_384, rate(11_000)),
];

const CODE_RATE: &[(u64, u64)] = &[
    (3072, rate(100)),
    (8192, rate(250)),
    (16_384, rate(600)),
    (65_536, rate(2000)),
];

pub(super) static RULES: Rules = Rules {
    id: 2,
    instructions: price_table!(instruction),
    memory_rate: Curve::new(MEMORY_RATE),
    code_rate: Curve::new(CODE_RATE),
    warm_up: Some(WarmUp {
        rebate_per_storage_gas: GAS * 5 / 16,
        most_storage_gas: 2100,
        interpreted_ticks: 1024 * TICKS_PER_GAS,
        interpreting_rate: rate(550),
        funding_rate: rate(6400),
        fund: 1000 * GAS,
        fund_per_page: 200 * GAS,
        fund_per_instruction: 3 * GAS / 2,
        fund_per_access_or_jump: 2 * GAS,
    }),

    syscall: 3 * GAS,
    entry: 16 * GAS,
    entry_per_page: 1,
    lookup_per_page: 2 * GAS,
    code_page_ticks: 0,
    new_code_page: 200 * GAS,
    known_code_page: 2 * GAS,
    free_code_pages: 10,
    load_gas_per_kib: 28,

    memory_page: 16 * GAS,
    memory_page_rise: 12 * GAS,
    shares_memory_limit: false,
    prices_output_as_evm: true,

    max_code_size: 512 << 10,
    has_trailer: true,

    optimising_patience: 12,
};

const fn instruction(opcode: Opcode) -> u64 {
    match Class::of(opcode) {
        Some(Class::Arithmetic) => ARITHMETIC,
        Some(Class::Multiply) => MULTIPLY,
        Some(Class::Count) => COUNT,
        Some(Class::Divide) => DIVIDE,
        Some(Class::Load) => LOAD,
        Some(Class::Store) => STORE,
        Some(Class::Atomic) => ATOMIC,
        Some(Class::Branch) => BRANCH,
        Some(Class::Jump) => JUMP,
        Some(Class::IndirectJump) => INDIRECT_JUMP,
        None => 0,
    }
}

/// The instructions that share a price, here and in a chain's own table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Arithmetic,
    Multiply,
    Count,
    Divide,
    Load,
    Store,
    Atomic,
    Branch,
    Jump,
    IndirectJump,
}

impl Class {
    /// `None` for the mark at the end of a page, which is no instruction.
    pub(super) const fn of(opcode: Opcode) -> Option<Self> {
        use Opcode::*;
        Some(match opcode {
            Mul | Mulh | Mulhsu | Mulhu | Mulw => Self::Multiply,
            Clz | Clzw | Ctz | Ctzw | Cpop | Cpopw | OrcB => Self::Count,
            _ if opcode.is_division() => Self::Divide,
            _ if opcode.is_load() => Self::Load,
            _ if opcode.is_store() => Self::Store,
            _ if opcode.is_atomic() => Self::Atomic,
            _ if opcode.is_branch() => Self::Branch,
            Jal | Ecall => Self::Jump,
            Jalr => Self::IndirectJump,
            EndOfPage => return None,
            _ => Self::Arithmetic,
        })
    }
}
