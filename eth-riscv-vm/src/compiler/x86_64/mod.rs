//! The x86-64 back end. It needs BMI1, BMI2, `lzcnt` and `popcnt`.
//!
//! | Register | Holds |
//! |---|---|
//! | `rbx` | The [`Cpu`], offset so that each guest register is within a one-byte displacement |
//! | `r14` | What to add to a guest address for the host's |
//! | `r15` | Fuel |
//! | `rsp` | The return addresses of the guest's calls |
//! | The twelve others | Values. Between blocks, all but `rax` and `rdx` hold guest registers |

mod arithmetic;
mod control;
mod encoding;
mod memory;

pub(super) use arithmetic::{compute, kept_back};

use super::block::{Flag, Host, Place};
use super::code::{Buffer, Routines};
use super::native::Returned;
use crate::cpu::Cpu;
use encoding::{LOAD, Operand, Register, STORE, Width};
use std::arch::is_x86_feature_detected as has;

const RAX: Register = 0;
const RDX: Register = 2;
const CPU: Register = 3;
const RSP: Register = 4;
const BIAS: Register = 14;
const FUEL: Register = 15;

/// `rcx`, `rbp`, `rsi`, `rdi`, `r8` to `r13`, `rax` and `rdx`.
pub(super) const HOSTS: [Register; 12] = [1, 5, 6, 7, 8, 9, 10, 11, 12, 13, RAX, RDX];
pub(super) const PINNED: usize = 10;
/// Holds the guest address that an indirect jump goes to.
pub(super) const TARGET: Host = HOST_RAX;
const HOST_RAX: Host = Host(10);
const HOST_RDX: Host = Host(11);

/// How far `rbx` is past the start of the `Cpu`.
const CPU_OFFSET: i32 = 128;

/// A field of the `Cpu`, and optionally a number of bytes into it.
macro_rules! field {
    ($($name:ident).+ $(, $offset:expr)?) => {
        $crate::compiler::back_end::in_cpu(
            std::mem::offset_of!($crate::cpu::Cpu, $($name).+) $(+ $offset)?
        )
    };
}
use field;

/// Takes the `Cpu`, a door, a block, the bias of guest addresses and the fuel.
pub(super) type Enter =
    unsafe extern "sysv64" fn(*mut Cpu, *const u8, *const u8, *mut u8, u64) -> Returned;

pub(super) fn is_supported() -> bool {
    has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt")
}

pub(super) struct Assembler {
    pub(super) buffer: Buffer,
    pub(super) routines: Routines,
    guest_len: usize,
}

impl Assembler {
    /// It keeps the flags, as do the two stores.
    pub(super) fn load(&mut self, host: Host, place: Place) {
        match place {
            Place::Host(source) if source == host => {}
            Place::Host(source) => {
                let source = Operand::Register(register(source));
                self.op(Width::Qword, LOAD, register(host), source);
            }
            Place::Slot(index) => self.op(Width::Qword, LOAD, register(host), slot(index)),
            Place::Constant(constant) => self.set(register(host), constant),
        }
    }

    pub(super) fn store(&mut self, index: u8, host: Host) {
        self.op(Width::Qword, STORE, register(host), slot(index));
    }

    pub(super) fn can_store_constant(constant: i64) -> bool {
        i32::try_from(constant).is_ok()
    }

    pub(super) fn store_constant(&mut self, index: u8, constant: i64) {
        self.write_constant(Width::Qword, slot(index), constant as i32);
    }
}

fn register(host: Host) -> Register {
    HOSTS[usize::from(host.0)]
}

const fn in_cpu(offset: usize) -> Operand {
    Operand::at(CPU, offset as i32 - CPU_OFFSET)
}

fn slot(index: u8) -> Operand {
    field!(registers, 8 * usize::from(index))
}

/// The condition's number in `jcc`, `setcc` and `cmovcc`.
fn condition(flag: Flag) -> u8 {
    match flag {
        Flag::Below | Flag::Carry => 0x2,
        Flag::AboveOrEqual | Flag::NoCarry => 0x3,
        Flag::Equal => 0x4,
        Flag::NotEqual => 0x5,
        Flag::BelowOrEqual => 0x6,
        Flag::Above => 0x7,
        Flag::Less => 0xC,
        Flag::GreaterOrEqual => 0xD,
        Flag::LessOrEqual => 0xE,
        Flag::Greater => 0xF,
    }
}
