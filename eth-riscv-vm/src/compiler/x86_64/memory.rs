//! Bounds checks, loads and stores.

use super::encoding::{Alu, LEA, LOAD, Operand, Register, STORE, Width};
use super::{Assembler, BIAS, field, register};
use crate::compiler::block::{Address, Allocator, Bounds, ExitIndex, Flag, Value};
use crate::compiler::native::GUARDED_SIZES;

/// The lower half compares as signed. Past it the address is positive, so the upper half cannot wrap.
pub(super) fn guard(
    allocator: &mut Allocator,
    Bounds { base, lower, upper }: Bounds,
    exit: ExitIndex,
) {
    let base = register(allocator.host(base));
    let is_direct = lower.is_none_or(|it| it == 0) && upper.is_none_or(|it| limit(it).is_some());
    let moved = match is_direct {
        true => base,
        false => register(allocator.temporary()),
    };
    let exit = allocator.exit(exit);
    let code = allocator.code();
    let mut checked = (base, 0);
    if let Some(lower) = lower {
        if lower != 0 {
            code.op(Width::Qword, LEA, moved, Operand::at(base, lower));
            checked = (moved, lower);
        }
        code.alu(Alu::Cmp, checked.0, field!(native.first));
        code.jump_if(Flag::Less, exit);
    }
    if let Some(upper) = upper {
        // A base below zero, which an offset brings back, fails the unsigned test: for no harm but
        // time, since no compiler makes one.
        let ready = [checked, (base, 0)].into_iter();
        let mut ready = ready.filter_map(|(register, at)| Some((register, limit(upper - at)?)));
        let (register, limit) = ready.next().unwrap_or_else(|| {
            code.op(Width::Qword, LEA, moved, Operand::at(base, upper));
            (moved, field!(native.ends))
        });
        code.alu(Alu::Cmp, register, limit);
        code.jump_if(Flag::Above, exit);
    }
}

/// Holds the highest address at which this many bytes fit.
fn limit(size: i32) -> Option<Operand> {
    let index = GUARDED_SIZES.iter().position(|&it| it == size)?;
    Some(field!(native.ends, 8 * index))
}

pub(super) fn load(allocator: &mut Allocator, to: Value, address: Address, is_signed: bool) {
    let source = operand(allocator, address);
    let to = register(allocator.define(to));
    allocator.code().extend(to, source, address.size, is_signed);
}

pub(super) fn store(allocator: &mut Allocator, address: Address, value: Value) {
    let (destination, width) = (operand(allocator, address), Width::of(address.size));
    match allocator.constant(value).map(i32::try_from) {
        Some(Ok(constant)) => allocator
            .code()
            .write_constant(width, destination, constant),
        _ => {
            let value = register(allocator.host(value));
            let opcode = if width == Width::Byte { &[0x88] } else { STORE };
            allocator.code().op(width, opcode, value, destination);
        }
    }
}

fn operand(allocator: &mut Allocator, Address { base, offset, .. }: Address) -> Operand {
    match base {
        Value::ZERO => Operand::at(BIAS, offset),
        _ => Operand::indexed(BIAS, register(allocator.host(base)), 0, offset),
    }
}

impl Assembler {
    /// Reads `size` bytes, and extends them to a whole register.
    pub(super) fn extend(&mut self, to: Register, source: Operand, size: u8, is_signed: bool) {
        let (width, opcode): (_, &[u8]) = match (size, is_signed) {
            (1, true) => (Width::Qword, &[0x0F, 0xBE]),
            (2, true) => (Width::Qword, &[0x0F, 0xBF]),
            (4, true) => (Width::Qword, &[0x63]),
            (1, false) => (Width::Byte, &[0x0F, 0xB6]),
            (2, false) => (Width::Dword, &[0x0F, 0xB7]),
            (4, false) => (Width::Dword, LOAD),
            _ => (Width::Qword, LOAD),
        };
        self.op(width, opcode, to, source);
    }
}
