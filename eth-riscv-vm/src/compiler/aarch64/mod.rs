//! The AArch64 back end. It uses only ARMv8.0.
//!
//! | Register | Holds |
//! |---|---|
//! | `x0` to `x15`, `x24` to `x28` | Values. Between blocks, all but the last two hold guest registers |
//! | `x16` | Whatever one operation needs for a moment |
//! | `x17` | The host's address for the latest base of an access |
//! | `x18` | Nothing: macOS and Windows reserve it |
//! | `x19` | The [`Cpu`] |
//! | `x20` | What to add to a guest address for the host's |
//! | `x21` | Fuel |
//! | `x22`, `x23` | The first address of the guest's memory, and its end |
//! | `x29` | The frame of the entering function, which is the top of the stack of calls |
//! | `x30`, `sp` | The return addresses of the guest's calls |

#![allow(
    clippy::useless_conversion,
    reason = "dynasm converts the number of each register"
)]

/// Emits instructions. `X(number)` and `W(number)` name a register that is chosen at run time.
macro_rules! emit {
    ($code:expr; $($instructions:tt)*) => {{
        #[allow(unused_imports, reason = "an instruction with no variable part does not need it")]
        use dynasmrt::DynasmApi as _;
        let buffer = &mut $code.buffer;
        dynasmrt::dynasm!(buffer; .arch aarch64; $($instructions)*);
    }};
}

/// The offset of a field of the `Cpu`.
macro_rules! field {
    ($($name:ident).+) => {
        std::mem::offset_of!($crate::cpu::Cpu, $($name).+) as u32
    };
}

mod arithmetic;
mod control;
mod encoding;
mod memory;

pub(super) use arithmetic::compute;
pub(super) use encoding::{B, B_IF, BL, with_distance};

use super::block::{Host, Operation, Place};
use super::code::{Buffer, Routines};
use super::native::Returned;
use crate::cpu::Cpu;

/// A register, by its number in the instruction set.
type Register = u8;

const SCRATCH: Register = 16;
const POINTER: Register = 17;
const CPU: Register = 19;
const BIAS: Register = 20;
const FUEL: Register = 21;
const FIRST: Register = 22;
const END: Register = 23;
/// It reads as zero in most instructions, and is `sp` in those that add a constant.
const ZERO: Register = 31;

pub(super) const HOSTS: [Register; 21] = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 24, 25, 26, 27, 28,
];
pub(super) const PINNED: usize = 19;
/// Holds the guest address that an indirect jump goes to.
pub(super) const TARGET: Host = Host(PINNED as u8);

/// Takes the `Cpu`, a door, a block, the bias of guest addresses and the fuel.
pub(super) type Enter =
    unsafe extern "C" fn(*mut Cpu, *const u8, *const u8, *mut u8, u64) -> Returned;

/// Counting bits takes a vector instruction.
pub(super) fn is_supported() -> bool {
    cfg!(target_endian = "little") && std::arch::is_aarch64_feature_detected!("neon")
}

/// The registers that the allocator should not use in a block. No instruction needs a certain one.
pub(super) fn kept_back(_: &[Operation]) -> u32 {
    0
}

pub(super) struct Assembler {
    pub(super) buffer: Buffer,
    pub(super) routines: Routines,
    guest_len: usize,
}

impl Assembler {
    /// It keeps the flags, as do the two stores.
    pub(super) fn load(&mut self, host: Host, place: Place) {
        let to = register(host);
        match place {
            Place::Host(source) if source == host => {}
            Place::Host(source) => emit!(self; mov X(to), X(register(source))),
            Place::Slot(index) => emit!(self; ldr X(to), [X(CPU), slot(index)]),
            Place::Constant(constant) => self.set(to, constant),
        }
    }

    pub(super) fn store(&mut self, index: u8, host: Host) {
        emit!(self; str X(register(host)), [X(CPU), slot(index)]);
    }

    pub(super) fn can_store_constant(_: i64) -> bool {
        true
    }

    pub(super) fn store_constant(&mut self, index: u8, constant: i64) {
        let source = self.holding(constant);
        emit!(self; str X(source), [X(CPU), slot(index)]);
    }
}

fn register(host: Host) -> Register {
    HOSTS[usize::from(host.0)]
}

fn slot(index: u8) -> u32 {
    field!(registers) + 8 * u32::from(index)
}
