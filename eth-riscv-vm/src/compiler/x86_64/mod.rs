//! The x86-64 back end.
//!
//! | Register | Holds |
//! |---|---|
//! | `rax`, `rdx` | Scratch |
//! | `rbx` | The [`Cpu`], offset so that each guest register is within a one-byte displacement |
//! | `r14` | What to add to a guest address for the host's |
//! | `r15` | Fuel |
//! | The ten others | Guest registers |
//!
//! The code calls nothing, and uses the host's stack only to save its caller's registers.

#![allow(
    clippy::useless_conversion,
    reason = "dynasm converts each register number"
)]

/// Assembles into an [`Emitter`].
macro_rules! x86 {
    ($emitter:ident $($line:tt)*) => {{
        #[allow(unused_imports)]
        use dynasmrt::{DynasmApi, DynasmLabelApi};
        dynasmrt::dynasm!($emitter.code; .arch x64 $($line)*)
    }};
}

mod arithmetic;
mod control;
mod emitter;
mod memory;
mod sums;

use super::{NativeExit, plan::plan, regions};
use crate::{Program, cpu::Cpu, memory::Memory};
use emitter::Emitter;
use eth_riscv_syscalls::memory_map::CODE_START;
use memmap2::{Mmap, MmapMut};
use std::arch::is_x86_feature_detected as has;

// Native code returns an instruction's address, with one of these added.
const SYSCALL: u32 = 1 << 28;
const JUMP: u32 = 2 << 28;
const HANDOVER: u32 = 0;
const ADDRESS_MASK: u32 = SYSCALL - 1;

/// What native code reads and writes beside the guest's state.
#[derive(Default)]
#[repr(C)]
pub(crate) struct NativeState {
    /// The lowest reachable address.
    first: u64,
    /// For sizes 1, 2, 4 and 8, the highest offset from there at which an access fits.
    last_offsets: [u64; 4],
    jump_target: u64,
}

#[repr(C)]
struct Returned {
    exit: u32,
    fuel: u64,
}

type Enter = unsafe extern "sysv64" fn(*mut Cpu, *const u8, *mut u8, u64) -> Returned;

pub(crate) struct NativeCode {
    /// An [`Enter`], the program, then the table of entries.
    mapping: Mmap,
    /// The offset of that table. For each two bytes of guest code it has a `u32`: how far before
    /// the table the entry is, or zero.
    table: usize,
}

impl NativeCode {
    /// `None` if the processor lacks an instruction that this uses, or the system refuses memory.
    pub(crate) fn compile(program: &Program) -> Option<Self> {
        if !(has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt")) {
            return None;
        }
        let steps = plan(program);
        let (code, table) =
            Emitter::new(&steps, &regions::choose(&steps), program.code.len()).emit()?;
        // It is writable here and executable below, and never both.
        let mut mapping = MmapMut::map_anon(code.len()).ok()?;
        mapping.copy_from_slice(&code);
        Some(Self {
            mapping: mapping.make_exec().ok()?,
            table,
        })
    }

    pub(crate) fn host_bytes(&self) -> usize {
        self.mapping.len().next_multiple_of(4096)
    }

    /// Runs from `target`, whose page is paid for. `None` if there is no entry there.
    #[inline(always)]
    pub(crate) fn run(
        &self,
        target: u64,
        cpu: &mut Cpu,
        memory: &mut Memory,
        fuel: &mut u64,
    ) -> Option<(u64, NativeExit)> {
        let (code, table) = self.mapping.split_at(self.table);
        let slot = table
            .as_chunks()
            .0
            .get((target.wrapping_sub(CODE_START) / 2) as usize)?;
        let entry = code.get(code.len() - u32::from_le_bytes(*slot) as usize)?;

        let first = memory.start();
        let reachable = memory.reachable();
        cpu.native.first = first;
        // A started machine has a page of stack, at least.
        let last = reachable.len().checked_sub(8)? as u64;
        cpu.native.last_offsets = [last + 7, last + 6, last + 4, last];
        let bias = reachable.as_mut_ptr().wrapping_sub(first as usize);
        // SAFETY: the mapping is executable, and starts with a function of this type. `entry` is
        // one that the emitter made. The code touches `cpu`, and guest memory only after a guard
        // has held the address to `first` and `last_offsets`, which is within `reachable`. It jumps only
        // to its own labels and entries, and each segment takes fuel, so it returns.
        let returned = unsafe {
            let enter = std::mem::transmute::<*const u8, Enter>(code.as_ptr());
            enter(cpu, entry, bias, *fuel)
        };
        *fuel = returned.fuel;
        let exit = match returned.exit & !ADDRESS_MASK {
            SYSCALL => NativeExit::Syscall,
            JUMP => NativeExit::Jump {
                target: cpu.native.jump_target,
            },
            _ => NativeExit::Handover,
        };
        Some(((returned.exit & ADDRESS_MASK).into(), exit))
    }
}
