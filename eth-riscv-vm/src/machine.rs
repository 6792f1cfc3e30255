//! One running contract.

use crate::interpreter::{self, Cpu, Position, Stop};
use crate::memory::Memory;
use crate::prices::charge;
use crate::program::page_number;
use crate::{Buffer, Program, Reg, Trap, prices};
use eth_riscv_syscalls::memory_map::DATA_START;
use std::{fmt, sync::Arc};

/// The most fuel that a machine holds at once.
pub const MAX_FUEL: u64 = i64::MAX as u64;

/// Why [`Machine::run`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The contract ran `ecall`. Serve it, then run on. A contract also finishes by a syscall.
    Syscall,
    /// The contract is at fault, and cannot go on.
    Trap(Trap),
}

/// Registers, memory and fuel. Keep it, and start it again: it reuses its allocations.
#[derive(Default)]
pub struct Machine {
    cpu: Box<Cpu>,
    memory: Memory,
    fuel: u64,
    program: Option<Arc<Program>>,
    /// The op that ran last, or could not. There is none until the first has been reached.
    current: Option<Position>,
    resume: Resume,
}

/// How `run` goes on.
#[derive(Clone, Copy, Default)]
enum Resume {
    #[default]
    AtEntry,
    AfterSyscall,
    Trapped(Trap),
}

/// A machine with no program has no instruction anywhere.
const NO_PROGRAM: Trap = Trap::BadJump { target: 0 };

impl Machine {
    /// Gets ready to run `program` from its entry, with at most `memory_limit` bytes of memory.
    ///
    /// The first pages of memory cost fuel, so set that first. All else starts afresh.
    pub fn start(&mut self, program: Arc<Program>, memory_limit: u64) -> Result<(), Trap> {
        self.cpu.registers.clear();
        self.cpu.registers[Reg::SP] = DATA_START;
        self.cpu.registers[Reg::A0] = program.argument;
        self.cpu.paid_pages.clear();
        self.cpu.paid_pages.resize(program.page_count(), false);
        let started = self.memory.reset(
            &program.data,
            program.zeroed_len,
            memory_limit,
            &mut self.fuel,
        );
        self.current = None;
        self.resume = started.map_or_else(Resume::Trapped, |()| Resume::AtEntry);
        self.program = Some(program);
        started
    }

    /// Runs until the next syscall or trap. After a trap, it returns that trap again.
    #[inline]
    pub fn run(&mut self) -> Exit {
        let outcome = self.run_to_syscall();
        self.resume = outcome.map_or_else(Resume::Trapped, |()| Resume::AfterSyscall);
        outcome.map_or_else(Exit::Trap, |()| Exit::Syscall)
    }

    fn run_to_syscall(&mut self) -> Result<(), Trap> {
        let Self {
            cpu, memory, fuel, ..
        } = self;
        let (program, position) = match (self.program.as_deref(), self.resume, self.current) {
            (_, Resume::Trapped(trap), _) => return Err(trap),
            (None, ..) => return Err(NO_PROGRAM),
            (Some(program), Resume::AfterSyscall, Some(Position { page, index })) => (
                program,
                Position {
                    page,
                    index: index + 1,
                },
            ),
            (Some(program), ..) => (program, enter(program, program.entry, cpu, fuel)?),
        };
        let position = self.current.insert(position);
        // The host may write memory during a syscall, as another hart could.
        cpu.reservation = None;
        let mut stop = Stop::BlockEntry;
        loop {
            match stop {
                Stop::Syscall => return Ok(()),
                Stop::Trap(trap) => return Err(trap),
                Stop::Unreachable { address, len } => {
                    memory.reach(address, len, fuel)?;
                }
                Stop::Jump { .. } | Stop::BlockEntry => {
                    if let Stop::Jump { target } = stop {
                        *position = enter(program, target, cpu, fuel)?;
                    }
                    let cost = program.page(position.page).ops()[position.index].cost;
                    charge(fuel, cost.into())?;
                }
            }
            interpreter::run(program, cpu, memory, position, fuel, &mut stop);
        }
    }

    /// Lets go of the program, and of memory too large to keep for the next one.
    pub fn release(&mut self) {
        self.program = None;
        self.resume = Resume::default();
        self.memory.release();
    }

    /// The fuel that is left. At a syscall, exactly the instructions run so far are paid for.
    #[inline]
    pub fn fuel(&self) -> u64 {
        self.fuel
    }

    /// Sets the fuel, to [`MAX_FUEL`] at most.
    #[inline]
    pub fn set_fuel(&mut self, fuel: u64) {
        self.fuel = fuel.min(MAX_FUEL);
    }

    /// Takes `fuel` for work that the host is about to do.
    #[inline]
    pub fn charge(&mut self, fuel: u64) -> Result<(), Trap> {
        charge(&mut self.fuel, fuel)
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
    pub fn pc(&self) -> u64 {
        match (&self.program, self.current) {
            (Some(program), Some(at)) => program.page(at.page).address_of(at.index),
            (Some(program), None) => program.entry,
            (None, _) => 0,
        }
    }

    /// Checks a pointer and length from the contract. With length zero, any pointer will do.
    ///
    /// Like a load or store it may grow the stack, which takes fuel.
    #[inline]
    pub fn buffer(&mut self, address: u64, len: u64) -> Result<Buffer, Trap> {
        self.memory.reach(address, len, &mut self.fuel)
    }

    /// The contents of a buffer.
    ///
    /// # Panics
    /// It may, if the buffer is not from this run of this machine.
    #[inline]
    pub fn bytes(&self, buffer: Buffer) -> &[u8] {
        self.memory.get(buffer)
    }

    /// The contents of a buffer, for writing.
    ///
    /// # Panics
    /// It may, if the buffer is not from this run of this machine.
    #[inline]
    pub fn bytes_mut(&mut self, buffer: Buffer) -> &mut [u8] {
        self.memory.get_mut(buffer)
    }

    /// Pays for, and adds to the heap, enough zeroed pages for `bytes`. Returns where they start.
    pub fn grow_memory(&mut self, bytes: u64) -> Result<u64, Trap> {
        self.memory.grow_heap(bytes, &mut self.fuel)
    }

    /// How many bytes of stack, data and heap the contract has now.
    #[inline]
    pub fn memory_size(&self) -> u64 {
        self.memory.size()
    }
}

/// Finds the instruction at `target`, after paying for its page if this frame has not yet.
fn enter(program: &Program, target: u64, cpu: &mut Cpu, fuel: &mut u64) -> Result<Position, Trap> {
    let page = page_number(target);
    let paid = cpu
        .paid_pages
        .get_mut(page)
        .ok_or(Trap::BadJump { target })?;
    if !*paid {
        charge(fuel, prices::CODE_PAGE)?;
        *paid = true;
    }
    let index = program
        .page(page)
        .index_within(target)
        .ok_or(Trap::BadJump { target })?;
    Ok(Position { page, index })
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("pc", &self.pc())
            .field("fuel", &self.fuel)
            .field("memory_size", &self.memory_size())
            .finish_non_exhaustive()
    }
}
