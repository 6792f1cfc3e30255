//! Runs a program to its next syscall, switching between three tiers: the interpreter, the baseline
//! JIT and the optimising JIT.
//!
//! Optimised code handles only the common cases. A block that runs out of fuel, grows the stack or
//! traps falls back to a lower tier: to the baseline JIT if the frame has paid for it, and
//! otherwise to the interpreter.

mod baseline;
mod interpreted;

use crate::code::page_number;
use crate::compile_debt::CompileDebt;
use crate::cpu::{Cpu, PageState};
use crate::fuel::Fuel;
use crate::instruction::Opcode;
use crate::interpreter::FUEL_SLICE;
use crate::memory::Memory;
use crate::native_exit::NativeExit;
use crate::reached::Reached;
use crate::rules::RATE_UNIT;
use crate::{Program, Trap};
use alloc::sync::Arc;

/// What runs a contract. Gas and results are the same with each.
///
/// There are JITs for AArch64, and for x86-64 processors with BMI2. Any other host interprets, as
/// does one that refuses executable memory, and a build without `std`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Interprets a program until the gas that it has burned has paid for compiling it with a JIT.
    #[default]
    Tiered,
    /// Never compiles, and never asks for executable memory.
    Interpreter,
    /// Compiles each program with the optimising JIT before it runs. No gas pays for that, so never
    /// use it on a public chain.
    Compiler,
    /// For tests: compiles each page with the baseline JIT before it runs, and never optimises.
    #[doc(hidden)]
    Baseline,
}

impl Engine {
    /// Whether it ever runs the optimising JIT's code.
    pub(crate) fn optimises(self) -> bool {
        matches!(self, Self::Tiered | Self::Compiler)
    }
}

/// Why a run ended before its next syscall.
#[derive(Clone, Copy)]
pub(crate) enum Interruption {
    Trap(Trap),
    /// Once it has the part, the frame enters the block at this address afresh.
    NeedsPart {
        resume_at: u64,
    },
}

impl From<Trap> for Interruption {
    fn from(trap: Trap) -> Self {
        Self::Trap(trap)
    }
}

/// Where to go on, or `None` at a syscall.
type Progress = Result<Option<u64>, Interruption>;

/// How long a lower tier runs before the engine looks for optimised code again. These keep a
/// contract from changing tiers more often than its gas pays for.
#[derive(Clone, Copy)]
enum Slice {
    /// So many ticks, to stop at a place where optimised code may start.
    Probe(u64),
    /// After optimised code has given up.
    Short,
    Long,
}

/// What a frame must have burned in a lower tier for each [`Slice::Probe`], and the most that it
/// can save up for them. A new page brings that much.
const PROBE_FUEL: u64 = 128;
const MOST_PROBE_FUEL: u64 = 6 * PROBE_FUEL;

pub(crate) struct Execution<'a> {
    pub(crate) engine: Engine,
    pub(crate) debt: &'a CompileDebt,
    pub(crate) program: &'a Arc<Program>,
    pub(crate) cpu: &'a mut Cpu,
    pub(crate) memory: &'a mut Memory,
    pub(crate) fuel: &'a mut Fuel,
    pub(crate) reached: &'a mut Reached,
    /// The instruction that ran last, or could not.
    pub(crate) pc: &'a mut u64,
}

impl Execution<'_> {
    /// Jumps to `target`, and runs to an `ecall`.
    #[inline(always)]
    pub(crate) fn run(mut self, target: u64) -> Result<(), Interruption> {
        // Between two syscalls, this is usually all that happens.
        match self.try_optimised(target)? {
            Some(NativeExit::Syscall) => Ok(()),
            exit => self.run_on(target, exit),
        }
    }

    /// Continues after optimised code that was entered at `target` has returned. `exit` is `None`
    /// if it had no entry there.
    #[inline(never)]
    fn run_on(mut self, mut target: u64, mut exit: Option<NativeExit>) -> Result<(), Interruption> {
        loop {
            let start = match exit {
                Some(NativeExit::Syscall) => return Ok(()),
                Some(NativeExit::Jump { target }) => target,
                Some(NativeExit::Handover) => *self.pc,
                None => target,
            };
            // The price of a new page pays for a quick way back.
            let is_new_page = self.enter_page(start)?;
            let slice = match exit {
                Some(_) if !is_new_page => Slice::Short,
                _ if self.reached.probe_fuel >= PROBE_FUEL => self.slice_to_next_entry(start),
                _ => Slice::Long,
            };
            if let Slice::Probe(_) = slice {
                self.reached.probe_fuel -= PROBE_FUEL;
            }
            let Some(next) = self.run_lower_tier(start, slice)? else {
                return Ok(());
            };
            target = next;
            exit = self.try_optimised(target)?;
        }
    }

    #[inline(always)]
    fn run_lower_tier(&mut self, target: u64, slice: Slice) -> Progress {
        let priced_for_interpreter = match self.engine {
            Engine::Interpreter => u64::MAX,
            Engine::Baseline => 0,
            Engine::Tiered | Engine::Compiler => self.fuel.ticks_to_native(),
        };
        if priced_for_interpreter > 0 {
            let ticks = interpreted::ticks_in(slice).min(priced_for_interpreter);
            self.interpret(target, ticks)
        } else if self.compile_fresh_pages() {
            self.run_baseline(target, slice)
        } else {
            self.interpret(target, interpreted::ticks_in(slice))
        }
    }

    /// Few enough ticks that the interpreter stops at or before optimised code's next entry.
    fn slice_to_next_entry(&self, target: u64) -> Slice {
        let native = self.program.native().filter(|_| self.engine.optimises());
        let distance = native.and_then(|it| Some(it.next_entry(target)? - target));
        let cheapest = u64::from(self.fuel.rules.price(Opcode::Add));
        let ticks = distance.map(|bytes| bytes / 4 * cheapest);
        ticks
            .filter(|&it| it < FUEL_SLICE)
            .map_or(Slice::Long, Slice::Probe)
    }

    /// Pays for the page of `target`, and says whether the frame had not before.
    #[inline(always)]
    fn enter_page(&mut self, target: u64) -> Result<bool, Interruption> {
        let (code, page) = (&self.program.code, page_number(target));
        let states = &self.cpu.pages[..code.page_count()];
        if *states.get(page).ok_or(Trap::BadJump { target })? == PageState::Paid {
            return Ok(false);
        } else if self.reached.segments & 1 << code.segment_of(page) == 0 {
            return Err(Interruption::NeedsPart { resume_at: target });
        }
        self.reached.pay(code, page, self.cpu, self.fuel)?;
        self.reached.probe_fuel = MOST_PROBE_FUEL;
        Ok(true)
    }

    /// Pays for the page of `target`, and runs from there if optimised code has an entry.
    #[inline(always)]
    fn try_optimised(&mut self, target: u64) -> Result<Option<NativeExit>, Interruption> {
        self.enter_page(target)?;
        let native = match self.engine {
            Engine::Tiered => self.program.native(),
            Engine::Compiler => self.program.compile(),
            Engine::Interpreter | Engine::Baseline => None,
        };
        let Some(native) = native else {
            return Ok(None);
        };
        let budget = self.fuel.budget();
        let mut unused = budget;
        let Some((pc, exit)) = native.run(target, self.cpu, self.memory, &mut unused) else {
            return Ok(None);
        };
        *self.pc = pc;
        self.fuel.spend(budget - unused)?;
        self.reached
            .settle(&self.program.code, self.cpu, self.fuel)?;
        Ok(Some(exit))
    }

    /// Makes room for an access of the instruction at the pc, or says why there is none.
    #[inline]
    fn reach(&mut self, address: u64, len: u64) -> Result<(), Interruption> {
        match self.memory.reach(address, len, self.fuel) {
            Ok(_) => Ok(()),
            Err(_) if self.memory.wants_data => Err(Interruption::NeedsPart {
                resume_at: *self.pc,
            }),
            Err(trap) => Err(trap.into()),
        }
    }

    /// Counts ticks that a lower tier has run towards optimising the program, and towards probes.
    #[inline(always)]
    fn count_burned(&mut self, ticks: u64) {
        let fuel = ticks * self.fuel.rules.memory_rate.at(0) / RATE_UNIT;
        self.reached.probe_fuel = (self.reached.probe_fuel + fuel).min(MOST_PROBE_FUEL);
        if self.engine == Engine::Tiered {
            self.program.count_burned(fuel, self.debt);
        }
    }
}
