//! Bounds checks, loads and stores.

use super::arithmetic::operand;
use super::{Assembler, BIAS, END, FIRST, HOSTS, POINTER, Register, SCRATCH, register};
use crate::compiler::block::{Address, Allocator, Bounds, ExitIndex, Flag, Host, Value};

/// Stands for `POINTER` in the allocator's note of a copy. It is no host, so it is never evicted.
const POINTER_HOST: Host = Host(HOSTS.len() as u8);

/// The lower half compares as signed. Past it the address is positive, so the upper half cannot wrap.
pub(super) fn guard(
    allocator: &mut Allocator,
    Bounds { base, lower, upper }: Bounds,
    exit: ExitIndex,
) {
    let base = register(allocator.host(base));
    let (exit, code) = (allocator.exit(exit), allocator.code());
    if let Some(lower) = lower {
        let start = code.moved(base, lower);
        emit!(code; cmp X(start), X(FIRST));
    }
    let Some(upper) = upper else {
        return code.jump_if(Flag::Less, exit);
    };
    let end = code.moved(base, upper);
    match lower {
        // If the lower half failed, this sets the flags to "above": only the carry, which is 2.
        Some(_) => emit!(code; ccmp X(end), X(END), 2, ge),
        None => emit!(code; cmp X(end), X(END)),
    }
    code.jump_if(Flag::Above, exit);
}

/// Where an access is, in one of the three forms that loads and stores have.
#[derive(Clone, Copy)]
enum Location {
    Sum(Register, Register),
    /// At a multiple of the access's size past `POINTER`.
    Aligned(u32),
    /// Within 256 bytes of `POINTER`.
    Near(i32),
}

/// Emits the load or the store, by its two names, in the form for its location.
macro_rules! access {
    ($code:expr, $usual:ident | $unscaled:ident, $width:ident($data:expr), $location:expr) => {
        match $location {
            Location::Sum(a, b) => emit!($code; $usual $width($data), [X(a), X(b)]),
            Location::Aligned(offset) => emit!($code; $usual $width($data), [X(POINTER), offset]),
            Location::Near(offset) => emit!($code; $unscaled $width($data), [X(POINTER), offset]),
        }
    };
}

pub(super) fn load(allocator: &mut Allocator, to: Value, address: Address, is_signed: bool) {
    let location = locate(allocator, address);
    let (to, code) = (register(allocator.define(to)), allocator.code());
    match (address.size, is_signed) {
        (1, false) => access!(code, ldrb | ldurb, W(to), location),
        (2, false) => access!(code, ldrh | ldurh, W(to), location),
        (4, false) => access!(code, ldr | ldur, W(to), location),
        (1, true) => access!(code, ldrsb | ldursb, X(to), location),
        (2, true) => access!(code, ldrsh | ldursh, X(to), location),
        (4, true) => access!(code, ldrsw | ldursw, X(to), location),
        _ => access!(code, ldr | ldur, X(to), location),
    }
}

pub(super) fn store(allocator: &mut Allocator, address: Address, value: Value) {
    let (value, location) = (operand(allocator, value), locate(allocator, address));
    let code = allocator.code();
    match address.size {
        1 => access!(code, strb | sturb, W(value), location),
        2 => access!(code, strh | sturh, W(value), location),
        4 => access!(code, str | stur, W(value), location),
        _ => access!(code, str | stur, X(value), location),
    }
}

/// An instruction can add two registers, or a register and a constant, but an address is the bias,
/// the base and the offset. So the first two are added in `POINTER`, for the next accesses as well.
fn locate(allocator: &mut Allocator, Address { base, offset, size }: Address) -> Location {
    if base == Value::ZERO {
        return Location::Sum(BIAS, allocator.code().holding(offset.into()));
    }
    if allocator.copied != Some((POINTER_HOST, base)) {
        let host = register(allocator.host(base));
        if offset == 0 {
            return Location::Sum(BIAS, host);
        }
        emit!(allocator.code(); add X(POINTER), X(BIAS), X(host));
        allocator.copied = Some((POINTER_HOST, base));
    }
    match offset {
        0..4096 if offset % i32::from(size) == 0 => Location::Aligned(offset as u32),
        -256..256 => Location::Near(offset),
        _ => Location::Sum(POINTER, allocator.code().holding(offset.into())),
    }
}

impl Assembler {
    /// A register that holds `base + offset`. It keeps the flags.
    fn moved(&mut self, base: Register, offset: i32) -> Register {
        if offset == 0 {
            return base;
        }
        self.add_constant(SCRATCH, base, offset.into());
        SCRATCH
    }
}
