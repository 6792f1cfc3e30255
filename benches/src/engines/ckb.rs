//! ckb-vm's `asm` engine, metered and with its macro-op fusion, on the very bytes that R55 runs.

use super::Engine;
use anyhow::Result;
use ckb_vm::machine::VERSION2;
use ckb_vm::machine::asm::{AsmCoreMachine, AsmMachine};
use ckb_vm::memory::{FLAG_EXECUTABLE, FLAG_FREEZED, round_page_up};
use ckb_vm::registers::{A0, A1, SP};
use ckb_vm::{Bytes, CoreMachine, DefaultMachineBuilder, DefaultMachineRunner, Memory};
use ckb_vm::{ISA_A, ISA_B, ISA_IMC, ISA_MOP, SupportMachine, cost_model};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START};
use eth_riscv_vm::Image;

pub struct Ckb {
    machine: AsmMachine,
    entry: u64,
}

impl Ckb {
    pub fn new(image: &Image) -> Result<Self> {
        let isa = ISA_IMC | ISA_A | ISA_B | ISA_MOP;
        let core = <Box<AsmCoreMachine> as SupportMachine>::new(isa, VERSION2, u64::MAX);
        let mut machine = DefaultMachineBuilder::new(core)
            .instruction_cycle_func(Box::new(cost_model::estimate_cycles))
            .build();
        let (size, code) = (image.code.len() as u64, Bytes::copy_from_slice(image.code));
        let flags = FLAG_EXECUTABLE | FLAG_FREEZED;
        machine
            .memory_mut()
            .init_pages(CODE_START, round_page_up(size), flags, Some(code), 0)?;
        machine.memory_mut().store_bytes(DATA_START, image.data)?;
        Ok(Self {
            machine: AsmMachine::new(machine),
            entry: CODE_START + u64::from(image.entry),
        })
    }
}

impl Engine for Ckb {
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64> {
        let core = &mut self.machine.machine;
        core.set_cycles(0);
        core.set_register(SP, DATA_START);
        core.set_register(A0, kernel as u64);
        core.set_register(A1, seed);
        core.update_pc(self.entry);
        core.commit_pc();
        self.machine.run()?;
        Ok(self.machine.machine.registers()[A0])
    }
}
