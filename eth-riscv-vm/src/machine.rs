//! One running contract.

use crate::interpreter::{self, Cpu, Stop};
use crate::memory::Memory;
use crate::{Buffer, Program, Reg, Trap};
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
    /// The op that ran last, or could not.
    current: usize,
    /// The op at which to go on, or why there is none.
    resume: Resume,
}

#[derive(Clone, Copy)]
enum Resume {
    At(usize),
    Trapped(Trap),
}

impl Default for Resume {
    /// A machine with no program has no instruction anywhere.
    fn default() -> Self {
        Self::Trapped(Trap::BadJump { target: 0 })
    }
}

impl Machine {
    /// Gets ready to run `program` from its entry, with at most `memory_limit` bytes of memory.
    ///
    /// The first pages of memory cost fuel, so set that first. All else starts afresh.
    pub fn start(&mut self, program: Arc<Program>, memory_limit: u64) -> Result<(), Trap> {
        self.cpu.registers.clear();
        self.cpu.registers[Reg::SP] = DATA_START;
        self.cpu.registers[Reg::A0] = program.argument;
        let entry = self
            .memory
            .reset(
                &program.data,
                program.zeroed_len,
                memory_limit,
                &mut self.fuel,
            )
            .and(program.index_of(program.entry).ok_or(Trap::BadJump {
                target: program.entry,
            }));
        self.current = entry.unwrap_or(0);
        self.resume = entry.map_or_else(Resume::Trapped, Resume::At);
        self.program = Some(program);
        entry.map(drop)
    }

    /// Runs until the next syscall or trap. After a trap, it returns that trap again.
    #[inline]
    pub fn run(&mut self) -> Exit {
        let outcome = match self.resume {
            Resume::At(index) => self.run_from(index),
            Resume::Trapped(trap) => Err(trap),
        };
        self.resume = outcome.map_or_else(Resume::Trapped, |()| Resume::At(self.current + 1));
        outcome.map_or_else(Exit::Trap, |()| Exit::Syscall)
    }

    fn run_from(&mut self, index: usize) -> Result<(), Trap> {
        let program = self.program.as_deref().ok_or(Trap::BadJump { target: 0 })?;
        self.current = index;
        // The host may write memory during a syscall, as another hart could.
        self.cpu.reservation = None;
        let mut stop = Stop::BlockEntry;
        loop {
            match stop {
                Stop::BlockEntry => {
                    let cost = program.ops()[self.current].cost.into();
                    self.fuel = self.fuel.checked_sub(cost).ok_or(Trap::OutOfFuel)?;
                }
                Stop::Unreachable { address, len } => {
                    self.memory.reach(address, len, &mut self.fuel)?;
                }
                Stop::Syscall => return Ok(()),
                Stop::Trap(trap) => return Err(trap),
            }
            let Self {
                cpu,
                memory,
                current,
                fuel,
                ..
            } = self;
            stop = interpreter::run(program, cpu, memory, current, fuel);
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
        self.fuel = self.fuel.checked_sub(fuel).ok_or(Trap::OutOfFuel)?;
        Ok(())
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
        self.program
            .as_ref()
            .map_or(0, |program| program.address_of(self.current))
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

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine")
            .field("pc", &self.pc())
            .field("fuel", &self.fuel)
            .field("memory_size", &self.memory_size())
            .finish_non_exhaustive()
    }
}
