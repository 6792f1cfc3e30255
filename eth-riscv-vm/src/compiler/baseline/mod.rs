//! The baseline JIT: a fixed sequence of the host's instructions for each of the guest's.
//!
//! It compiles a page in a few microseconds, so one call can pay for it, and its code has no
//! dispatch for the processor to mispredict. The guest's registers stay in memory. A jump to
//! another page goes through a table, so pages can be compiled in any order.

#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
mod assembler;
mod page;

use super::back_end::is_supported;
use super::executable::Executable;
use super::timed;
use crate::Program;
use crate::code::{Code, page_number};
use crate::cpu::Cpu;
use crate::memory::Memory;
use assembler::{Assembler, Enter};
use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;
use page::{MOST_CODE_BYTES, Page};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};
use std::sync::{Mutex, OnceLock};

/// Why baseline code returned, at some instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BaselineExit {
    /// It is an `ecall`, and has been counted.
    Syscall,
    /// It has run, and jumps to a page that is not paid for, to no instruction, or with no ticks left.
    Jump { target: u64 },
    /// It has not run, since the ticks are used up.
    OutOfTicks,
    /// It has not run, since it is an atomic, a trap, or an access outside memory.
    Unfinished,
}

/// The same, as the code says it.
#[derive(Clone, Copy)]
enum Leaving {
    Syscall,
    OutOfTicks,
    Unfinished,
    Jump,
}

/// What baseline code reads and writes beside the guest's state.
#[repr(C)]
struct State {
    /// The host's address of the guest's first byte, and the negated address that the guest has for it.
    memory: *mut u8,
    bias: u64,
    /// For sizes 1, 2, 4 and 8, the first offset at which an access no longer fits.
    limits: [u64; 4],
    /// The bytes in the program's pages, and the table of those that are compiled.
    code_len: u64,
    pages: *const AtomicPtr<Page>,
    /// Only loops and jumps between pages test this, so it may go below zero by one page's worth.
    ticks: i64,
    /// Where the code left, and the target if that was a jump.
    pc: u32,
    target: u64,
}

/// A program's baseline code.
#[derive(Default)]
pub(crate) struct Baseline(OnceLock<Option<Box<Arena>>>);

/// Address space for the code of every page, which is filled from its start.
struct Arena {
    memory: Executable,
    /// Null until the page is compiled. Each other pointer is from `Box::into_raw`.
    pages: Box<[AtomicPtr<Page>]>,
    /// How much of the memory is used. `None` once the system has refused to make it executable.
    used: Mutex<Option<usize>>,
    page_count: AtomicUsize,
    host_bytes: AtomicUsize,
}

impl Baseline {
    /// Compiles those of these pages that are not yet, and says whether there were any.
    /// `None` if this host cannot.
    pub(crate) fn compile(&self, program: &Program, numbers: &[u16]) -> Option<bool> {
        let (code, counters) = (&program.code, &program.counters);
        let arena = self.0.get_or_init(|| Arena::new(code)).as_ref()?;
        let missing = || {
            let numbers = numbers.iter().map(|&number| usize::from(number));
            numbers.filter(|&number| arena.pages[number].load(Acquire).is_null())
        };
        if missing().next().is_none() {
            return Some(false);
        }
        let mut used = arena.used.lock().ok()?;
        let numbers: Vec<usize> = missing().collect();
        if !numbers.is_empty() {
            let start = (*used)?;
            *used = timed(&counters.baseline_nanos, || {
                arena.add(code, &numbers, start)
            });
            if used.is_some() {
                counters.baseline_pages.add(numbers.len() as u64);
            }
        }
        used.map(|_| true)
    }

    fn arena(&self) -> Option<&Arena> {
        self.0.get()?.as_deref()
    }

    pub(crate) fn page_count(&self) -> usize {
        self.arena().map_or(0, |it| it.page_count.load(Relaxed))
    }

    pub(crate) fn host_bytes(&self) -> usize {
        self.arena().map_or(0, |it| it.host_bytes.load(Relaxed))
    }

    /// Runs from an instruction for about so many ticks, which must pay for the rest of its block.
    /// Returns where and why that ended, and the ticks of the instructions that ran.
    ///
    /// # Panics
    /// If no instruction of a compiled page starts there.
    pub(crate) fn run(
        &self,
        start: u64,
        cpu: &mut Cpu,
        memory: &mut Memory,
        ticks: u64,
    ) -> (u64, BaselineExit, u64) {
        let arena = self.arena().expect("the page is compiled");
        let (code, price) = arena.entry(start);
        let bias = memory.start().wrapping_neg();
        let reachable = memory.reachable();
        let mut state = State {
            memory: reachable.as_mut_ptr(),
            bias,
            limits: [0, 1, 3, 7].map(|overhang| (reachable.len() as u64).saturating_sub(overhang)),
            code_len: arena.pages.len() as u64 * CODE_PAGE_SIZE,
            pages: arena.pages.as_ptr(),
            ticks: ticks as i64 - price,
            pc: 0,
            target: 0,
        };
        arena.memory.prepare_to_run();
        // SAFETY: the memory is executable and starts with a function of this type, and `code` is
        // that of an instruction. It touches `cpu`, `state` and the tables of pages, and the guest's
        // memory only below the limits, which are those of `reachable`. It jumps only to the code
        // of other instructions, and every cycle takes ticks and tests them, so it returns.
        let leaving = unsafe {
            let enter = std::mem::transmute::<*const u8, Enter>(arena.memory.as_ptr());
            enter(cpu, &mut state, code)
        };

        let pc = state.pc.into();
        let exit = match leaving {
            _ if leaving == Leaving::Syscall as u32 => BaselineExit::Syscall,
            _ if leaving == Leaving::OutOfTicks as u32 => BaselineExit::OutOfTicks,
            _ if leaving == Leaving::Unfinished as u32 => BaselineExit::Unfinished,
            _ => BaselineExit::Jump {
                target: state.target,
            },
        };
        if matches!(exit, BaselineExit::OutOfTicks | BaselineExit::Unfinished) {
            state.ticks += arena.entry(pc).1;
        }
        (pc, exit, (ticks as i64 - state.ticks) as u64)
    }
}

impl Arena {
    fn new(code: &Code) -> Option<Box<Self>> {
        if !is_supported() {
            return None;
        }
        // Pages that are compiled one at a time each start a page of the host's.
        let room = MOST_CODE_BYTES.next_multiple_of(Executable::granule());
        let pages = (0..code.page_count()).map(|_| AtomicPtr::default());
        Some(Box::new(Self {
            memory: Executable::reserve((code.page_count() + 1) * room)?,
            pages: pages.collect(),
            used: Mutex::new(Some(0)),
            page_count: AtomicUsize::new(0),
            host_bytes: AtomicUsize::new(code.page_count() * size_of::<AtomicPtr<Page>>()),
        }))
    }

    /// Compiles pages to the memory from `start` on, with `used` locked. Returns the new end.
    fn add(&self, code: &Code, numbers: &[usize], start: usize) -> Option<usize> {
        let mut assembler = Assembler::new(start, numbers.len() * MOST_CODE_BYTES / 2);
        let base = self.memory.as_ptr();
        let compile = |&number| page::compile(&mut assembler, &code.rules, code.page(number), base);
        let pages: Vec<Box<Page>> = numbers.iter().map(compile).collect();
        let bytes = assembler.finish();
        // SAFETY: `start` is past all that has been written, and the lock keeps other writers out.
        unsafe { self.memory.write(start, &bytes) }?;

        for (&number, page) in numbers.iter().zip(pages) {
            self.pages[number].store(Box::into_raw(page), Release);
        }
        let len = bytes.len().next_multiple_of(Executable::granule());
        self.page_count.fetch_add(numbers.len(), Relaxed);
        (self.host_bytes).fetch_add(len + numbers.len() * size_of::<Page>(), Relaxed);
        Some(start + len)
    }

    /// The code of the instruction at an address, and the ticks that must be taken to enter it.
    fn entry(&self, address: u64) -> (*const u8, i64) {
        // SAFETY: a page is never changed once it is in the table, and lives as long as `self`.
        let page = unsafe { self.pages[page_number(address)].load(Acquire).as_ref() };
        let entry = page.and_then(|page| page.entry(address));
        entry.expect("an instruction of a compiled page starts there")
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        let pages = self.pages.iter_mut().map(|page| *page.get_mut());
        for page in pages.filter(|page| !page.is_null()) {
            // SAFETY: it came from `Box::into_raw`, and no code of this arena runs any more.
            drop(unsafe { Box::from_raw(page) });
        }
    }
}
