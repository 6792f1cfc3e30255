//! What each instruction computes.

use crate::instruction::Opcode::{self, *};
use crate::instruction::{Atomic, for_each_opcode};

/// The result of an arithmetic instruction. `b` is its second register or its immediate.
#[inline(always)]
pub(super) fn compute<const OPCODE: u8>(a: u64, b: u64) -> u64 {
    let (signed_a, signed_b) = (a as i64, b as i64);
    let (a32, b32) = (a as u32, b as u32);
    match const { Opcode::ALL[OPCODE as usize] } {
        Add | Addi => a.wrapping_add(b),
        Sub => a.wrapping_sub(b),
        Sll | Slli => a.wrapping_shl(b32),
        Srl | Srli => a.wrapping_shr(b32),
        Sra | Srai => signed_a.wrapping_shr(b32) as u64,
        Slt | Slti => (signed_a < signed_b).into(),
        Sltu | Sltiu => (a < b).into(),
        Xor | Xori => a ^ b,
        Or | Ori => a | b,
        And | Andi => a & b,
        Addw | Addiw => widen(a32.wrapping_add(b32)),
        Subw => widen(a32.wrapping_sub(b32)),
        Sllw | Slliw => widen(a32.wrapping_shl(b32)),
        Srlw | Srliw => widen(a32.wrapping_shr(b32)),
        Sraw | Sraiw => (a32 as i32).wrapping_shr(b32) as u64,

        Mul => a.wrapping_mul(b),
        Mulh => ((i128::from(signed_a) * i128::from(signed_b)) >> 64) as u64,
        Mulhsu => ((i128::from(signed_a) * i128::from(b)) >> 64) as u64,
        Mulhu => ((u128::from(a) * u128::from(b)) >> 64) as u64,
        Mulw => widen(a32.wrapping_mul(b32)),
        Div if b == 0 => u64::MAX,
        Div => signed_a.wrapping_div(signed_b) as u64,
        Divu => a.checked_div(b).unwrap_or(u64::MAX),
        Rem if b == 0 => a,
        Rem => signed_a.wrapping_rem(signed_b) as u64,
        Remu => a.checked_rem(b).unwrap_or(a),
        Divw if b32 == 0 => u64::MAX,
        Divw => (a32 as i32).wrapping_div(b32 as i32) as u64,
        Divuw => widen(a32.checked_div(b32).unwrap_or(u32::MAX)),
        Remw if b32 == 0 => widen(a32),
        Remw => (a32 as i32).wrapping_rem(b32 as i32) as u64,
        Remuw => widen(a32.checked_rem(b32).unwrap_or(a32)),

        AddUw => b.wrapping_add(a32.into()),
        Sh1add => b.wrapping_add(a << 1),
        Sh2add => b.wrapping_add(a << 2),
        Sh3add => b.wrapping_add(a << 3),
        Sh1addUw => b.wrapping_add(u64::from(a32) << 1),
        Sh2addUw => b.wrapping_add(u64::from(a32) << 2),
        Sh3addUw => b.wrapping_add(u64::from(a32) << 3),
        SlliUw => u64::from(a32).wrapping_shl(b32),

        Andn => a & !b,
        Orn => a | !b,
        Xnor => !(a ^ b),
        Max => signed_a.max(signed_b) as u64,
        Maxu => a.max(b),
        Min => signed_a.min(signed_b) as u64,
        Minu => a.min(b),
        Rol => a.rotate_left(b32),
        Ror | Rori => a.rotate_right(b32),
        Rolw => widen(a32.rotate_left(b32)),
        Rorw | Roriw => widen(a32.rotate_right(b32)),
        Clz => a.leading_zeros().into(),
        Ctz => a.trailing_zeros().into(),
        Cpop => a.count_ones().into(),
        Clzw => a32.leading_zeros().into(),
        Ctzw => a32.trailing_zeros().into(),
        Cpopw => a32.count_ones().into(),
        SextB => a as i8 as u64,
        SextH => a as i16 as u64,
        ZextH => (a as u16).into(),
        OrcB => u64::from_le_bytes(a.to_le_bytes().map(|byte| if byte == 0 { 0 } else { 0xFF })),
        Rev8 => a.swap_bytes(),

        Bclr | Bclri => a & !1u64.wrapping_shl(b32),
        Bext | Bexti => a.wrapping_shr(b32) & 1,
        Binv | Binvi => a ^ 1u64.wrapping_shl(b32),
        Bset | Bseti => a | 1u64.wrapping_shl(b32),

        _ => unreachable!("the caller handles what is not arithmetic"),
    }
}

/// [`compute`], for an opcode that is known only at run time.
pub(crate) fn evaluate(opcode: Opcode, a: u64, b: u64) -> u64 {
    const FUNCTIONS: [fn(u64, u64) -> u64; Opcode::ALL.len()] = for_each_opcode!(compute);
    FUNCTIONS[opcode as usize](a, b)
}

/// Whether a branch is taken. A `jal` always is.
#[inline(always)]
pub(super) fn is_taken(opcode: Opcode, a: u64, b: u64) -> bool {
    match opcode {
        Beq => a == b,
        Bne => a != b,
        Blt => (a as i64) < b as i64,
        Bge => a as i64 >= b as i64,
        Bltu => a < b,
        Bgeu => a >= b,
        _ => true,
    }
}

/// What an atomic leaves in memory. Sign extension keeps both orders, so this serves 32 bits too.
#[inline]
pub(super) fn combine(atomic: Atomic, old: u64, operand: u64) -> u64 {
    match atomic {
        Atomic::LoadReserved => old,
        Atomic::Swap | Atomic::StoreConditional => operand,
        Atomic::Add => old.wrapping_add(operand),
        Atomic::Xor => old ^ operand,
        Atomic::Or => old | operand,
        Atomic::And => old & operand,
        Atomic::Min => (old as i64).min(operand as i64) as u64,
        Atomic::Max => (old as i64).max(operand as i64) as u64,
        Atomic::Minu => old.min(operand),
        Atomic::Maxu => old.max(operand),
    }
}

/// A 32-bit result as a register holds it.
#[inline(always)]
pub(super) fn widen(value: u32) -> u64 {
    value as i32 as u64
}
