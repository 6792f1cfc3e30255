//! rvemu, a system emulator with no metering.

use super::Engine;
use anyhow::{Result, bail};
use rvemu::{bus::DRAM_BASE, cpu::Cpu, exception::Exception};
use std::env;

const STACK_TOP: u64 = DRAM_BASE + (16 << 20);

pub struct Rvemu(Cpu);

impl Rvemu {
    pub fn new(binary: Vec<u8>) -> Result<Self> {
        // Making a machine writes a device tree into the working directory.
        let (scratch, home) = (tempfile::tempdir()?, env::current_dir()?);
        env::set_current_dir(&scratch)?;
        let mut cpu = Cpu::new();
        env::set_current_dir(home)?;
        cpu.bus.initialize_dram(binary);
        Ok(Self(cpu))
    }
}

impl Engine for Rvemu {
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64> {
        let cpu = &mut self.0;
        cpu.pc = DRAM_BASE;
        for (register, value) in [(2, STACK_TOP), (10, kernel as u64), (11, seed)] {
            cpu.xregs.write(register, value);
        }
        loop {
            match cpu.execute() {
                Ok(_) => {}
                Err(Exception::EnvironmentCallFromMMode) => return Ok(cpu.xregs.read(10)),
                Err(exception) => bail!("rvemu stopped at {:#x}: {exception:?}", cpu.pc),
            }
        }
    }
}
