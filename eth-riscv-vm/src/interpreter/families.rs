//! Shared handlers for pairs of the less common arithmetic instructions.
//!
//! On random code the processor mispredicts every dispatch, and that takes longer than any
//! arithmetic. So that cheap instructions can have one low price, none gets a dispatch to itself.
//! The handler of a *family* computes what each member would, and keeps one result, with no branch.

use super::arithmetic::compute;
use super::handlers::{End, Handler, single};
use super::{Context, Cpu, Cursor};
use crate::instruction::Opcode::{self, *};
use core::hint::select_unpredictable;

/// Makes the tables of handlers, for the families and for each `other` opcode that may follow one.
macro_rules! families {
    ($($number:literal: $($member:ident)*;)* other: $others:tt) => {
        const FAMILIES: &[&[Opcode]] = &[$(&[$($member),*]),*];

        #[inline(always)]
        fn results<const FAMILY: usize>(a: u64, b: u64, member: usize) -> u64 {
            match FAMILY {
                $($number => [$(compute::<{ $member as u8 }>(a, b)),*][member % MEMBERS],)*
                _ => unreachable!("there are no other families"),
            }
        }

        families!(@tables [$($number)*] [$($number)*] $others);
    };
    (@tables [$($first:literal)*] $seconds:tt $others:tt) => {
        const OTHERS: &[Opcode] = families!(@opcodes $others);
        const BEFORE_FAMILY: &[&[Handler]] = &[$(families!(@families $first $seconds)),*];
        const BEFORE_OTHER: &[&[Handler]] = &[$(families!(@others $first $others)),*];
    };
    (@opcodes [$($other:ident)*]) => { &[$($other),*] };
    (@families $first:literal [$($second:literal)*]) => { &[$(two::<$first, $second>),*] };
    (@others $first:literal [$($other:ident)*]) => { &[$(before::<$first, { $other as u8 }>),*] };
}

const MEMBERS: usize = 4;

// Each stands for its form with an immediate too. `Add` also stands for `lui`.
families! {
    0: Add Sub Slt Sltu;
    1: And Or Xor Andn;
    2: Sll Srl Sra Ror;
    3: Addw Subw Sllw Srlw;
    4: Sraw Rolw Rorw Rol;
    5: Mul Mulhu Mulh Mulhsu;
    6: AddUw Sh1add Sh2add Sh3add;
    7: SlliUw Sh1addUw Sh2addUw Sh3addUw;
    8: Max Maxu Min Minu;
    9: Bclr Bext Binv Bset;
    10: SextB SextH ZextH Rev8;
    11: Orn Xnor Mulw OrcB;
    12: Clz Ctz Clzw Ctzw;
    13: Cpop Cpopw Cpop Cpopw;
    other: [Lb Lh Lw Ld Lbu Lhu Lwu Sb Sh Sw Sd Beq Bne Blt Bge Bltu Bgeu Jal]
}

/// For each opcode, its family and its place in that.
const PLACES: [Option<(usize, u8)>; Opcode::ALL.len()] = {
    let mut places = [None; _];
    let mut cell = 0;
    while cell < Opcode::ALL.len() * FAMILIES.len() * MEMBERS {
        let (opcode, rest) = (cell % Opcode::ALL.len(), cell / Opcode::ALL.len());
        let (family, member) = (rest / MEMBERS, rest % MEMBERS);
        let computed_as = match Opcode::ALL[opcode] {
            Lui => Add,
            other => other.register_form(),
        };
        if FAMILIES[family][member] as u8 == computed_as as u8 {
            places[opcode] = Some((family, member as u8));
        }
        cell += 1;
    }
    places
};

/// The places alone, for any byte.
static MEMBER_OF: [u8; 256] = {
    let (mut members, mut opcode) = ([0; _], 0);
    while opcode < PLACES.len() {
        if let Some((_, member)) = PLACES[opcode] {
            members[opcode] = member;
        }
        opcode += 1;
    }
    members
};

/// The handler for both, if `first` is in a family and `second` is cheap too.
pub(super) const fn handler(first: Opcode, second: Opcode) -> Option<Handler> {
    let Some((family, _)) = PLACES[first as usize] else {
        return None;
    };
    if let Some((next, _)) = PLACES[second as usize] {
        return Some(BEFORE_FAMILY[family][next]);
    }
    let mut column = 0;
    while column < OTHERS.len() {
        if OTHERS[column] as u8 == second as u8 {
            return Some(BEFORE_OTHER[family][column]);
        }
        column += 1;
    }
    None
}

#[inline(always)]
fn execute<const FAMILY: usize>(at: Cursor, cpu: &mut Cpu) {
    let op = at.op();
    let (mut a, mut immediate) = (cpu.registers[op.rs1()], op.imm());
    if const { matches!(PLACES[Lui as usize], Some((family, _)) if family == FAMILY) } {
        a = select_unpredictable(op.opcode == Lui, 0, a);
        immediate = select_unpredictable(op.opcode == Lui, op.wide_imm(), immediate);
    }
    let has_register = op.opcode.takes_two_registers();
    let b = select_unpredictable(has_register, cpu.registers[op.rs2()], immediate as u64);
    cpu.registers[op.rd] = results::<FAMILY>(a, b, MEMBER_OF[op.opcode as usize].into());
}

/// # Safety
/// See [`Handler`]: the op is of the family `FIRST`, and the next one of `SECOND`.
unsafe fn two<'a, const FIRST: usize, const SECOND: usize>(
    at: Cursor<'a>,
    cpu: &mut Cpu,
    fuel: u64,
    context: &mut Context<'a>,
) -> End<'a> {
    // SAFETY: neither is an `EndOfPage`, and every other op has one after it.
    let (second, next) = unsafe { (at.offset(1), at.offset(2)) };
    execute::<FIRST>(at, cpu);
    execute::<SECOND>(second, cpu);
    next.dispatch(cpu, context, fuel)
}

/// # Safety
/// See [`Handler`]: the op is of the family, and the next one a `SECOND` that [`single`] can run.
unsafe fn before<'a, const FAMILY: usize, const SECOND: u8>(
    at: Cursor<'a>,
    cpu: &mut Cpu,
    fuel: u64,
    context: &mut Context<'a>,
) -> End<'a> {
    execute::<FAMILY>(at, cpu);
    // SAFETY: the caller promises what follows.
    unsafe { single::<SECOND>(at.offset(1), cpu, fuel, context) }
}
