//! R55's machine, metered. Each run starts with cleared memory, as a call does.

use super::Engine;
use anyhow::{Result, bail};
use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{Exit, Image, MAX_FUEL, Machine, Program, Reg};
use std::sync::Arc;

pub struct R55 {
    machine: Machine,
    program: Arc<Program>,
}

impl R55 {
    pub fn new(image: &Image, engine: eth_riscv_vm::Engine) -> Result<Self> {
        Ok(Self {
            machine: Machine::with_engine(engine),
            program: Arc::new(Program::new(image)?),
        })
    }

    pub fn is_compiled(&self) -> bool {
        self.program.is_compiled()
    }
}

impl Engine for R55 {
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64> {
        self.machine.set_fuel(MAX_FUEL);
        self.machine
            .start(Arc::clone(&self.program), MAX_MEMORY_SIZE)?;
        self.machine.set_register(Reg::A0, kernel as u64);
        self.machine.set_register(Reg::A1, seed);
        match self.machine.run() {
            Exit::Syscall => Ok(self.machine.register(Reg::A0)),
            Exit::NeedsPart => bail!("the kernels have no parts"),
            Exit::Trap(trap) => Err(trap.into()),
        }
    }
}
