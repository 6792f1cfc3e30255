//! Instruction selection for arithmetic and comparisons.

use super::encoding::{
    ANDN, Alu, LEA, MULX, Operand, RORX, Register, SARX, SHLX, SHRX, TEST, Width, Width::*,
};
use super::{FUEL, HOST_RAX, HOST_RDX, RAX, RDX, condition, memory, register, slot};
use crate::compiler::block::{
    Allocator, Binary, Computation, Flag, Operation, Place, Sum, Unary, Value,
};

/// The group of `not`, `neg`, and the multiplications and divisions of `rax`.
const UNARY_GROUP: &[u8] = &[0xF7];
const NOT: u8 = 2;
const NEG: u8 = 3;
const IMUL: u8 = 5;
const DIV: u8 = 6;
const IDIV: u8 = 7;

/// `mulx` takes a factor in `rdx`. With this many, it is cheaper to keep other values out of it.
const PRODUCTS_TO_KEEP_RDX: usize = 3;

/// The registers that the allocator should not use in a block.
pub(in crate::compiler) fn kept_back(operations: &[Operation]) -> u32 {
    let is_product =
        |it: &&Operation| matches!(it, Operation::Compute(Computation::Product { .. }));
    match operations.iter().filter(is_product).count() {
        ..PRODUCTS_TO_KEEP_RDX => 0,
        _ => HOST_RDX.bit(),
    }
}

pub(in crate::compiler) fn compute(allocator: &mut Allocator, computation: Computation) {
    match computation {
        Computation::Unary { operation, to, a } => unary(allocator, operation, to, a),
        Computation::Binary {
            operation,
            to,
            a,
            b,
        } => binary(allocator, operation, to, a, b),
        Computation::Sum {
            kind,
            to,
            a,
            b,
            carry,
        } => {
            let alu = match (kind, carry) {
                (Sum::Add, None) => Alu::Add,
                (Sum::Add, Some(_)) => Alu::Adc,
                (Sum::Subtract, None) => Alu::Sub,
                (Sum::Subtract, Some(_)) => Alu::Sbb,
            };
            in_place(allocator, alu, to, a, b);
        }
        Computation::Product { low, high, a, b } => {
            let factor = prepare_product(allocator, a, b);
            let (low, high) = (allocator.define(low), allocator.define(high));
            allocator
                .code()
                .vex(Qword, MULX, register(high), register(low), factor);
        }
        Computation::Compare { a, b } => compare(allocator, a, b),
        Computation::SetIf { flag, to } => {
            let to = register(allocator.define(to));
            // Clearing first spares a wait on the register's old value.
            allocator.code().set(to, 0);
            let opcode = [0x0F, 0x90 | condition(flag)];
            allocator.code().op(Byte, &opcode, 0, Operand::Register(to));
        }
        Computation::Select {
            flag,
            to,
            then,
            otherwise,
        } => {
            let (flag, moved, kept) = match is_better_first(allocator, then, otherwise, to) {
                true => (flag.negated(), otherwise, then),
                false => (flag, then, otherwise),
            };
            let moved = operand(allocator, moved);
            let to = register(allocator.define_over(to, kept));
            allocator
                .code()
                .op(Qword, &[0x0F, 0x40 | condition(flag)], to, moved);
        }
        Computation::RefundIf { flag, amount } => {
            let (more, code) = (register(allocator.temporary()), allocator.code());
            code.op(Qword, LEA, more, Operand::at(FUEL, amount as i32));
            code.op(
                Qword,
                &[0x0F, 0x40 | condition(flag)],
                FUEL,
                Operand::Register(more),
            );
        }
        Computation::Load {
            to,
            address,
            is_signed,
        } => {
            memory::load(allocator, to, address, is_signed);
        }
        Computation::Store { address, value } => memory::store(allocator, address, value),
        Computation::Guard { bounds, exit } => memory::guard(allocator, bounds, exit),
    }
}

/// A value as a register or memory operand.
fn operand(allocator: &mut Allocator, value: Value) -> Operand {
    match allocator.place(value) {
        Place::Slot(index) => slot(index),
        _ => Operand::Register(register(allocator.host(value))),
    }
}

fn immediate(allocator: &Allocator, value: Value) -> Option<i32> {
    allocator.constant(value)?.try_into().ok()
}

/// Whether `a` suits better than `b` as the operand that `to` overwrites.
fn is_better_first(allocator: &Allocator, a: Value, b: Value, to: Value) -> bool {
    allocator.fitness(a, to) > allocator.fitness(b, to)
}

fn unary(allocator: &mut Allocator, operation: Unary, to: Value, a: Value) {
    let counting = match operation {
        Unary::Not => return over(allocator, NOT, to, a),
        Unary::SwapBytes => {
            let (to, code) = (register(allocator.define_over(to, a)), allocator.code());
            code.rex_for(Qword, to);
            return code.bytes(&[0x0F, 0xC8 | to & 7]);
        }
        Unary::SignExtend(size) | Unary::ZeroExtend(size) => {
            let (source, is_signed) = (operand(allocator, a), operation == Unary::SignExtend(size));
            let to = register(allocator.define(to));
            return allocator.code().extend(to, source, size, is_signed);
        }
        Unary::LeadingZeros => 0xBD,
        Unary::TrailingZeros => 0xBC,
        Unary::CountOnes => 0xB8,
    };
    let (source, to) = (operand(allocator, a), register(allocator.define(to)));
    allocator.code().byte(0xF3);
    allocator.code().op(Qword, &[0x0F, counting], to, source);
}

fn over(allocator: &mut Allocator, operation: u8, to: Value, a: Value) {
    let to = Operand::Register(register(allocator.define_over(to, a)));
    allocator.code().op(Qword, UNARY_GROUP, operation, to);
}

fn binary(allocator: &mut Allocator, operation: Binary, to: Value, a: Value, b: Value) {
    match operation {
        Binary::Add => add(allocator, to, a, b),
        Binary::Subtract if a == Value::ZERO => over(allocator, NEG, to, b),
        Binary::Subtract => in_place(allocator, Alu::Sub, to, a, b),
        Binary::And => in_place(allocator, Alu::And, to, a, b),
        Binary::Or => in_place(allocator, Alu::Or, to, a, b),
        Binary::Xor => in_place(allocator, Alu::Xor, to, a, b),
        Binary::ShiftedAdd(shift) => {
            let (index, base) = (register(allocator.host(a)), register(allocator.host(b)));
            let to = register(allocator.define(to));
            allocator
                .code()
                .op(Qword, LEA, to, Operand::indexed(base, index, shift, 0));
        }
        Binary::AndNot => {
            let (inverted, a) = (register(allocator.host(b)), operand(allocator, a));
            let to = register(allocator.define(to));
            allocator.code().vex(Qword, ANDN, to, inverted, a);
        }
        Binary::Multiply => multiply(allocator, to, a, b),
        Binary::MultiplyHigh { is_signed: false } => {
            // With one register for both halves, `mulx` leaves the high one.
            let factor = prepare_product(allocator, a, b);
            let to = register(allocator.define(to));
            allocator.code().vex(Qword, MULX, to, to, factor);
        }
        Binary::MultiplyHigh { is_signed: true } => {
            let factor = prepare_accumulator(allocator, a, b);
            allocator.code().op(Qword, UNARY_GROUP, IMUL, factor);
            allocator.assign(to, HOST_RDX);
        }
        Binary::Divide { is_signed } => {
            divide(allocator, a, b, is_signed);
            allocator.assign(to, HOST_RAX);
        }
        Binary::Remainder { is_signed } => {
            divide(allocator, a, b, is_signed);
            allocator.assign(to, HOST_RDX);
        }
        Binary::RotateRight => rotate(allocator, Qword, to, a, b),
        Binary::RotateRight32 => rotate(allocator, Dword, to, a, b),
        Binary::ShiftLeft
        | Binary::ShiftRight
        | Binary::ShiftRightSigned
        | Binary::ShiftRight32 => {
            shift(allocator, operation, to, a, b);
        }
    }
}

/// One of the classic operations, which overwrite their first operand.
fn in_place(allocator: &mut Allocator, alu: Alu, to: Value, mut a: Value, mut b: Value) {
    let commutes = !matches!(alu, Alu::Sub | Alu::Sbb);
    if commutes && immediate(allocator, b).is_none() && is_better_first(allocator, b, a, to) {
        (a, b) = (b, a);
    }
    if let Some(constant) = immediate(allocator, b) {
        let to = Operand::Register(register(allocator.define_over(to, a)));
        return allocator.code().alu_constant(alu, to, constant);
    }
    let (b, to) = (
        operand(allocator, b),
        register(allocator.define_over(to, a)),
    );
    allocator.code().alu(alu, to, b);
}

/// `lea` needs no copy of an operand that lives on.
fn add(allocator: &mut Allocator, to: Value, a: Value, b: Value) {
    let is_in_host = |value| matches!(allocator.find(value), Place::Host(_));
    let constant = immediate(allocator, b);
    if !is_in_host(a) || constant.is_none() && !is_in_host(b) {
        return in_place(allocator, Alu::Add, to, a, b);
    }
    let base = register(allocator.host(a));
    let index = constant.is_none().then(|| register(allocator.host(b)));
    let (to, code) = (register(allocator.define(to)), allocator.code());
    match (index, constant.unwrap_or(0)) {
        (None, constant) if to == base => {
            code.alu_constant(Alu::Add, Operand::Register(to), constant)
        }
        (None, constant) => code.op(Qword, LEA, to, Operand::at(base, constant)),
        (Some(index), _) if to == base => code.alu(Alu::Add, to, Operand::Register(index)),
        (Some(index), _) if to == index => code.alu(Alu::Add, to, Operand::Register(base)),
        (Some(index), _) => {
            let (base, index) = without_displacement(base, index);
            code.op(Qword, LEA, to, Operand::indexed(base, index, 0, 0));
        }
    }
}

/// As a base, `rbp` and `r13` need a displacement, which makes a `lea` slower.
fn without_displacement(base: Register, index: Register) -> (Register, Register) {
    if base & 7 == 5 {
        (index, base)
    } else {
        (base, index)
    }
}

fn multiply(allocator: &mut Allocator, to: Value, mut a: Value, mut b: Value) {
    if let Some(constant) = immediate(allocator, b) {
        let (a, to) = (operand(allocator, a), register(allocator.define(to)));
        allocator.code().op(Qword, &[0x69], to, a);
        return allocator.code().bytes(&constant.to_le_bytes());
    }
    if is_better_first(allocator, b, a, to) {
        (a, b) = (b, a);
    }
    let (b, to) = (
        operand(allocator, b),
        register(allocator.define_over(to, a)),
    );
    allocator.code().op(Qword, &[0x0F, 0xAF], to, b);
}

/// Puts one factor in `rdx`, unless one is there, and returns the other.
fn prepare_product(allocator: &mut Allocator, mut a: Value, mut b: Value) -> Operand {
    let is_ready = |allocator: &Allocator, value| {
        allocator.copied == Some((HOST_RDX, value))
            || allocator.find(value) == Place::Host(HOST_RDX)
    };
    let is_sooner = allocator.constant(b).is_some() || allocator.is_read_sooner(b, a);
    if !is_ready(allocator, a) && (is_ready(allocator, b) || is_sooner) {
        (a, b) = (b, a);
    }
    if !is_ready(allocator, a) {
        allocator.vacate(HOST_RDX);
        let place = allocator.find(a);
        allocator.code().load(HOST_RDX, place);
        allocator.copied = Some((HOST_RDX, a));
    }
    allocator.only_read(HOST_RDX);
    operand(allocator, b)
}

/// Puts `a` in `rax`, frees `rdx`, and returns `b`.
fn prepare_accumulator(allocator: &mut Allocator, a: Value, b: Value) -> Operand {
    allocator.vacate(HOST_RDX);
    allocator.vacate(HOST_RAX);
    let (b, a) = (operand(allocator, b), allocator.find(a));
    allocator.code().load(HOST_RAX, a);
    b
}

/// Leaves the quotient in `rax` and the remainder in `rdx`. The processor would fault on a divisor
/// of zero, and on the lowest number divided by -1.
fn divide(allocator: &mut Allocator, a: Value, b: Value, is_signed: bool) {
    let is_safe = allocator.constant(b).is_some_and(|it| it > 0);
    let (divisor, code) = (prepare_accumulator(allocator, a, b), allocator.code());
    let [not_zero, ordinary, done] = [(); 3].map(|()| code.buffer.label());
    if !is_safe {
        code.alu_constant(Alu::Cmp, divisor, 0);
        code.jump_if(Flag::NotEqual, if is_signed { not_zero } else { ordinary });
        code.load(HOST_RDX, Place::Host(HOST_RAX));
        code.set(RAX, -1);
        code.jump(done);
        if is_signed {
            code.buffer.bind(not_zero);
            code.alu_constant(Alu::Cmp, divisor, -1);
            code.jump_if(Flag::NotEqual, ordinary);
            code.op(Qword, UNARY_GROUP, NEG, Operand::Register(RAX));
            code.set(RDX, 0);
            code.jump(done);
        }
    }
    code.buffer.bind(ordinary);
    const CQO: &[u8] = &[0x48, 0x99];
    match is_signed {
        true => code.bytes(CQO),
        false => code.set(RDX, 0),
    }
    code.op(
        Qword,
        UNARY_GROUP,
        if is_signed { IDIV } else { DIV },
        divisor,
    );
    code.buffer.bind(done);
}

fn rotate(allocator: &mut Allocator, width: Width, to: Value, a: Value, count: Value) {
    let count = allocator
        .constant(count)
        .expect("a rotation is by a constant");
    let (a, to) = (operand(allocator, a), register(allocator.define(to)));
    allocator.code().vex(width, RORX, to, 0, a);
    allocator.code().byte(count as u8);
}

fn shift(allocator: &mut Allocator, operation: Binary, to: Value, a: Value, count: Value) {
    let (width, by_constant, by_register) = match operation {
        Binary::ShiftLeft => (Qword, 4, SHLX),
        Binary::ShiftRight => (Qword, 5, SHRX),
        Binary::ShiftRight32 => (Dword, 5, SHRX),
        _ => (Qword, 7, SARX),
    };
    if let Some(count) = allocator.constant(count) {
        let to = Operand::Register(register(allocator.define_over(to, a)));
        allocator.code().op(width, &[0xC1], by_constant, to);
        return allocator.code().byte(count as u8);
    }
    let (count, a) = (register(allocator.host(count)), operand(allocator, a));
    let to = register(allocator.define(to));
    allocator.code().vex(width, by_register, to, count, a);
}

fn compare(allocator: &mut Allocator, a: Value, b: Value) {
    if let Some(constant) = immediate(allocator, b) {
        return match (operand(allocator, a), constant) {
            (a @ Operand::Register(register), 0) => allocator.code().op(Qword, TEST, register, a),
            (a, _) => allocator.code().alu_constant(Alu::Cmp, a, constant),
        };
    }
    match (allocator.place(a), allocator.place(b)) {
        (Place::Slot(a), Place::Host(b)) => {
            allocator.code().op(Qword, &[0x39], register(b), slot(a))
        }
        _ => {
            let (a, b) = (register(allocator.host(a)), operand(allocator, b));
            allocator.code().alu(Alu::Cmp, a, b);
        }
    }
}
