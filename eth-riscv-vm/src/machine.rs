//! One running contract.

mod parts;
pub mod stepping;

use crate::compile_debt::CompileDebt;
use crate::cpu::{Cpu, NO_RESERVATION, PageState};
use crate::engine::{Execution, Interruption};
use crate::fuel::Fuel;
use crate::memory::Memory;
use crate::reached::Reached;
use crate::rules::Rules;
use crate::{Buffer, Engine, History, Program, Reg, Trap};
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use eth_riscv_syscalls::memory_map::DATA_START;

/// The most fuel that a machine holds at once.
pub const MAX_FUEL: u64 = i64::MAX as u64;

/// Why [`Machine::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The contract ran `ecall`. Serve it, then run on. A contract also finishes by a syscall.
    Syscall,
    /// It has reached a part that this frame has not loaded. Give it [`Machine::wanted_part`], then
    /// run on.
    NeedsPart,
    /// The contract is at fault, and cannot go on.
    Trap(Trap),
}

/// Registers, memory and fuel. Keep it, and start it again: it reuses its allocations.
#[derive(Default)]
pub struct Machine {
    engine: Engine,
    debt: CompileDebt,
    cpu: Box<Cpu>,
    memory: Memory,
    fuel: Fuel,
    reached: Reached,
    program: Option<Arc<Program>>,
    /// The instruction that ran last, or could not.
    pc: u64,
    /// Where to go on.
    next: u64,
    /// Whether single steps have paid for the instruction there.
    is_within_block: bool,
    /// Whether it has stopped there for want of a part of the code.
    awaits_code: bool,
    trap: Option<Trap>,
}

const ECALL_LEN: u64 = 4;

impl Machine {
    /// A machine that runs programs with `engine`. The default one is [`Engine::Tiered`].
    pub fn with_engine(engine: Engine) -> Self {
        Self {
            engine,
            ..Self::default()
        }
    }

    /// Another machine for the same thread, such as for a nested call. Siblings share one budget
    /// for the optimising JIT: after their first program, they compile only what the fuel that they
    /// burn pays for.
    pub fn sibling(&self) -> Self {
        Self {
            debt: self.debt.clone(),
            ..Self::with_engine(self.engine)
        }
    }

    /// Gets ready to run `program` from its entry, with at most `memory_limit` bytes of memory.
    ///
    /// The first pages of memory cost fuel, so set that first. All else starts afresh.
    ///
    /// # Errors
    /// [`Trap::OutOfFuel`] or [`Trap::OutOfMemory`] if the fuel or the limit does not cover the
    /// initial memory.
    pub fn start(&mut self, program: Arc<Program>, memory_limit: u64) -> Result<(), Trap> {
        self.start_after(History::default(), program, memory_limit)
    }

    /// As [`start`](Self::start), for a program that earlier calls of this transaction may have
    /// paid for.
    ///
    /// # Errors
    /// As for [`start`](Self::start).
    pub fn start_after(
        &mut self,
        history: History,
        program: Arc<Program>,
        memory_limit: u64,
    ) -> Result<(), Trap> {
        self.cpu.registers.clear();
        self.cpu.registers[Reg::SP] = DATA_START;
        self.cpu.reservation = NO_RESERVATION;
        self.is_within_block = false;
        self.cpu.registers[Reg::A0] = program.argument;
        self.cpu.pages[..program.code.page_count()].fill(PageState::Unreached);
        self.cpu.has_unpaid_pages = false;
        self.memory.wants_data = false;
        self.awaits_code = false;
        self.reached.reset(history);
        self.fuel.restart(&program.code.rules);
        let started = self.memory.reset(&program, memory_limit, &mut self.fuel);
        self.pc = program.entry;
        self.next = program.entry;
        self.trap = started.err();
        self.program = Some(program);
        started
    }

    /// The rules of the program that it runs, or ran last.
    #[inline]
    pub fn rules(&self) -> &Rules {
        &self.fuel.rules
    }

    /// The history that it started with, and the pages that it has reached since.
    ///
    /// After a trap, it depends on the engine.
    #[inline]
    pub fn history(&self) -> &History {
        &self.reached.history
    }

    /// Runs until it needs its host, or traps. After a trap, it returns that trap again.
    #[inline]
    pub fn run(&mut self) -> Exit {
        let target = self.next;
        let outcome = self.execution().and_then(|it| it.run(target));
        self.exit(outcome)
    }

    #[inline(always)]
    fn execution(&mut self) -> Result<Execution<'_>, Interruption> {
        let program = match (self.trap, &self.program) {
            (None, Some(program)) => program,
            // A machine with no program has no instruction anywhere.
            _ => {
                let trap = self.trap.unwrap_or(Trap::BadJump { target: self.next });
                return Err(trap.into());
            }
        };
        Ok(Execution {
            engine: self.engine,
            debt: &self.debt,
            program,
            cpu: &mut self.cpu,
            memory: &mut self.memory,
            fuel: &mut self.fuel,
            reached: &mut self.reached,
            pc: &mut self.pc,
        })
    }

    #[inline(always)]
    fn exit(&mut self, outcome: Result<(), Interruption>) -> Exit {
        let paid = outcome.and_then(|()| {
            let price = self.fuel.rules.syscall;
            self.fuel.charge(price).map_err(Interruption::Trap)
        });
        match paid {
            Ok(()) => {}
            Err(Interruption::Trap(trap)) => {
                self.trap = Some(trap);
                return Exit::Trap(trap);
            }
            Err(Interruption::NeedsPart { resume_at }) => {
                self.next = resume_at;
                self.is_within_block = false;
                self.awaits_code = !self.memory.wants_data;
                return Exit::NeedsPart;
            }
        }
        // The host may write memory during a syscall, as another hart could.
        self.cpu.reservation = NO_RESERVATION;
        self.next = self.pc + ECALL_LEN;
        Exit::Syscall
    }

    /// Drops the program, and frees memory that is too large to keep for the next one.
    pub fn release(&mut self) {
        self.program = None;
        self.memory.release();
    }

    /// The fuel that is left. At a syscall, exactly the instructions run so far are paid for.
    ///
    /// After [`Trap::OutOfFuel`], it, the registers and memory depend on the engine.
    #[inline]
    pub fn fuel(&self) -> u64 {
        self.fuel.get()
    }

    /// Sets the fuel, to [`MAX_FUEL`] at most.
    #[inline]
    pub fn set_fuel(&mut self, fuel: u64) {
        self.fuel.set(fuel.min(MAX_FUEL));
    }

    /// Takes `fuel` for work that the host is about to do.
    ///
    /// # Errors
    /// [`Trap::OutOfFuel`] if less than that is left.
    #[inline]
    pub fn charge(&mut self, fuel: u64) -> Result<(), Trap> {
        self.fuel.charge(fuel)
    }

    /// Tells it the gas of a syscall that has read or written storage, which may lower later prices.
    #[inline]
    pub fn credit_storage(&mut self, gas: u64) {
        self.fuel.credit_storage(gas);
    }

    /// Reads a register.
    #[inline]
    pub fn register(&self, register: Reg) -> u64 {
        self.cpu.registers[register]
    }

    /// Writes a register. Writing `x0` does nothing.
    #[inline]
    pub fn set_register(&mut self, register: Reg, value: u64) {
        self.cpu.registers[register.as_destination()] = value;
    }

    /// The address of the `ecall` or the trapping instruction at which the machine stopped.
    ///
    /// After [`Trap::OutOfFuel`] it may be a block earlier or later, depending on the engine.
    pub fn pc(&self) -> u64 {
        self.pc
    }

    /// Checks a pointer and length from the contract. With length zero, any pointer will do.
    ///
    /// Like a load or store it may grow the stack, which takes fuel.
    ///
    /// # Errors
    /// If the range is outside the contract's memory, or the stack cannot grow to it. If there is
    /// then a [`Self::wanted_part`], provide that and try again.
    #[inline]
    pub fn buffer(&mut self, address: u64, len: u64) -> Result<Buffer, Trap> {
        self.memory.reach(address, len, &mut self.fuel)
    }

    /// The contents of a buffer.
    ///
    /// # Panics
    /// May panic if the buffer is not from this run of this machine.
    #[inline]
    pub fn bytes(&self, buffer: Buffer) -> &[u8] {
        self.memory.get(buffer)
    }

    /// The contents of a buffer, for writing.
    ///
    /// # Panics
    /// May panic if the buffer is not from this run of this machine.
    #[inline]
    pub fn bytes_mut(&mut self, buffer: Buffer) -> &mut [u8] {
        self.memory.get_mut(buffer)
    }

    /// Pays for, and adds to the heap, enough zeroed pages for `bytes`. Returns where they start.
    ///
    /// # Errors
    /// If the fuel or the memory limit does not cover the pages. As with [`Self::buffer`], it may
    /// also need a part first.
    pub fn grow_memory(&mut self, bytes: u64) -> Result<u64, Trap> {
        self.memory.grow_heap(bytes, &mut self.fuel)
    }

    /// How many bytes of stack, data and heap the contract has now.
    #[inline]
    pub fn memory_size(&self) -> u64 {
        self.memory.size()
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("pc", &self.pc())
            .field("fuel", &self.fuel())
            .field("memory_size", &self.memory_size())
            .finish_non_exhaustive()
    }
}
