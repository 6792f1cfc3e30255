//! A program that the optimising JIT has compiled, and how the engine enters and leaves its code.

use super::back_end::{Enter, HOSTS};
use super::entries::{Entries, Way};
use super::executable::Executable;
use super::exits::SideExits;
use super::plan::COMMON;
use crate::cpu::Cpu;
use crate::memory::Memory;
use crate::native_exit::NativeExit;
use eth_riscv_syscalls::memory_map::CODE_START;

/// The most of the host's stack that the guest's calls take.
pub(super) const CALL_STACK_BYTES: u32 = 4096;

/// The sizes for which a guard finds the last address ready in [`NativeState::ends`].
pub(super) const GUARDED_SIZES: [i32; 12] = [0, 1, 2, 4, 8, 16, 24, 32, 40, 48, 56, 64];

/// What native code reads and writes beside the guest's state.
#[derive(Default)]
#[repr(C)]
pub(crate) struct NativeState {
    /// The lowest reachable address.
    pub(super) first: u64,
    /// The end of memory, less each of [`GUARDED_SIZES`].
    pub(super) ends: [u64; GUARDED_SIZES.len()],
    /// Where the native code starts, and where its table of landings does.
    pub(super) code: u64,
    pub(super) landings: u64,
    /// For x86-64: the host's stack pointer with no guest calls, and the lowest that it may get.
    pub(super) stack_top: u64,
    pub(super) stack_limit: u64,
    /// The address of the latest indirect jump, and its target if that has no landing.
    pub(super) jump_source: u32,
    pub(super) jump_target: u64,
    pub(super) saved_fuel: i64,
    /// The host's registers at a side exit.
    pub(super) hosts: [u64; HOSTS.len()],
}

/// Why native code returns. It adds an address, or the number of a side exit.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(super) enum Leaving {
    SideExit = 0,
    Syscall = 1 << 28,
    Handover = 2 << 28,
    MissedJump = 3 << 28,
}

const DETAIL_MASK: u32 = Leaving::Syscall as u32 - 1;

#[repr(C)]
pub(super) struct Returned {
    leaving: u32,
    fuel: i64,
}

/// A program's code before it is executable.
pub(super) struct Parts {
    /// An [`Enter`], then the program.
    pub(super) code: Vec<u8>,
    /// For each two bytes of guest code, the offset that an indirect jump to them goes to.
    pub(super) landings: Box<[u32]>,
    /// The offset that the table has where there is no landing.
    pub(super) missed_jump: u32,
    pub(super) entries: Entries,
    pub(super) exits: SideExits,
}

pub(crate) struct NativeCode {
    memory: Executable,
    landings: Box<[u32]>,
    missed_jump: u32,
    entries: Entries,
    exits: SideExits,
}

impl NativeCode {
    /// `None` if the system refuses executable memory.
    pub(super) fn new(parts: Parts) -> Option<Self> {
        Some(Self {
            memory: Executable::new(&parts.code)?,
            landings: parts.landings,
            missed_jump: parts.missed_jump,
            entries: parts.entries,
            exits: parts.exits,
        })
    }

    pub(crate) fn host_bytes(&self) -> usize {
        self.memory.len().next_multiple_of(4096)
            + size_of_val(&*self.landings)
            + self.entries.host_bytes()
            + self.exits.host_bytes()
    }

    /// The next address after this one at which native code may be entered.
    pub(crate) fn next_entry(&self, address: u64) -> Option<u64> {
        self.entries.next_after(address)
    }

    /// Runs from `target`, whose page is paid for, and takes from `fuel` the ticks that it has run.
    /// `None` if native code cannot start there now.
    #[inline(always)]
    pub(crate) fn run(
        &self,
        target: u64,
        cpu: &mut Cpu,
        memory: &mut Memory,
        fuel: &mut u64,
    ) -> Option<(u64, NativeExit)> {
        let first = memory.start();
        let reachable = memory.reachable();
        let end = first + reachable.len() as u64;
        let way = match self.landing(target) {
            Some(way) => way,
            None => self.entries.find(target, cpu, first..end)?,
        };
        let fuel_left = fuel.checked_sub(way.credit.into())?;

        let code = self.memory.as_ptr();
        (cpu.native.first, cpu.native.code) = (first, code.addr() as u64);
        cpu.native.landings = self.landings.as_ptr().expose_provenance() as u64;
        if cpu.native.ends[0] != end {
            cpu.native.ends = GUARDED_SIZES.map(|size| end - size as u64);
        }
        let bias = reachable.as_mut_ptr().wrapping_sub(first as usize);
        self.memory.prepare_to_run();
        // SAFETY: the memory is executable, and starts with a function of this type. The door and the
        // block are ones that were emitted, and what the block assumes has been checked. The code
        // touches `cpu`, `CALL_STACK_BYTES` of the stack, and guest memory only where guards have
        // held the address to `first..end`, which is `reachable`. It jumps only to its own labels and
        // landings, and every cycle takes fuel, so it returns.
        let returned = unsafe {
            let enter = std::mem::transmute::<*const u8, Enter>(code);
            let (door, block) = (code.add(way.door as usize), code.add(way.offset as usize));
            enter(cpu, door, block, bias, fuel_left)
        };

        let detail = returned.leaving & DETAIL_MASK;
        let (pc, fuel_left, exit) = match returned.leaving - detail {
            kind if kind == Leaving::Syscall as u32 => {
                (detail.into(), returned.fuel, NativeExit::Syscall)
            }
            kind if kind == Leaving::Handover as u32 => {
                (detail.into(), returned.fuel, NativeExit::Handover)
            }
            kind if kind == Leaving::MissedJump as u32 => {
                let target = cpu.native.jump_target;
                (
                    cpu.native.jump_source.into(),
                    returned.fuel,
                    NativeExit::Jump { target },
                )
            }
            _ => {
                let (pc, fuel) = self.exits.take(detail, cpu, returned.fuel);
                (pc, fuel, NativeExit::Handover)
            }
        };
        *fuel = fuel_left as u64;
        Some((pc, exit))
    }

    #[inline(always)]
    fn landing(&self, target: u64) -> Option<Way> {
        let offset = *self
            .landings
            .get((target.wrapping_sub(CODE_START) / 2) as usize)?;
        (offset != self.missed_jump).then(|| Way {
            door: self.entries.door(COMMON),
            offset,
            credit: 0,
        })
    }
}
