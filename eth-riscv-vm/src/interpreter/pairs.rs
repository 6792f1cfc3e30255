//! Chooses handlers. Any two of the commonest instructions in a row share one, which halves the
//! indirect jumps that bound an interpreter's speed.

use super::families;
use super::handlers::{Handler, far, pair, single};
use crate::instruction::{Opcode, for_each_opcode};

/// Builds the table of every `first` followed by every `first` or `last`.
macro_rules! pairs {
    (first: $($first:ident)*; last: $($last:ident)*;) => {
        const PAIRED: &[Opcode] = &[$(Opcode::$first,)* $(Opcode::$last,)*];
        const PAIRS: &[[Handler; PAIRED.len()]] = pairs!(@rows [$($first)*] [$($first)* $($last)*]);
    };
    (@rows [$($first:ident)*] $seconds:tt) => {
        &[$(pairs!(@row $first $seconds),)*]
    };
    (@row $first:ident [$($second:ident)*]) => {
        [$(pair::<{ Opcode::$first as u8 }, { Opcode::$second as u8 }>,)*]
    };
}

pairs! {
    first: Addi Add Sub And Or Xor Andi Slli Srli Sltu Lui Addiw Addw Srliw Roriw Sh3add Mul Mulhu
        Ld Lw Lbu Sd Sw Sb;
    last: Beq Bne Blt Bge Bltu Bgeu Jal Jalr;
}

const OPCODES: usize = Opcode::ALL.len();

/// By an op's opcode, and that of the op after it.
static HANDLERS: [[Handler; OPCODES]; OPCODES] = {
    let singles: [Handler; OPCODES] = for_each_opcode!(single);
    let mut table = [[singles[0]; OPCODES]; OPCODES];
    let mut cell = 0;
    while cell < OPCODES * OPCODES {
        let (first, second) = (cell / OPCODES, cell % OPCODES);
        table[first][second] = match families::handler(Opcode::ALL[first], Opcode::ALL[second]) {
            Some(handler) => handler,
            None => singles[first],
        };
        cell += 1;
    }
    let mut cell = 0;
    while cell < PAIRS.len() * PAIRED.len() {
        let (row, column) = (cell / PAIRED.len(), cell % PAIRED.len());
        table[PAIRED[row] as usize][PAIRED[column] as usize] = PAIRS[row][column];
        cell += 1;
    }
    table
};

/// The handler for an op that `following` comes after.
#[inline]
pub(super) fn handler(opcode: Opcode, following: Opcode) -> Handler {
    HANDLERS[opcode as usize][following as usize]
}

/// The handler for a branch or `jal` that leaves its page.
#[inline]
pub(super) fn far_handler(opcode: Opcode) -> Handler {
    use Opcode::*;
    const FAR: [Handler; 7] = [
        far::<{ Beq as u8 }>,
        far::<{ Bne as u8 }>,
        far::<{ Blt as u8 }>,
        far::<{ Bge as u8 }>,
        far::<{ Bltu as u8 }>,
        far::<{ Bgeu as u8 }>,
        far::<{ Jal as u8 }>,
    ];
    FAR[opcode as usize - Beq as usize]
}
