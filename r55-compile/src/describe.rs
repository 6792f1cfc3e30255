//! Asking a contract for its ABI and storage layout, by running its describing entry.

use std::sync::Arc;

use eth_riscv_syscalls::Syscall;
use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{Exit, Image, Machine, Program, Reg, Trap, Version};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::abi::Abi;
use crate::interface::Docs;
use crate::pack::{PackError, pack_checked};

/// Far more than any description takes, and yet an endless loop ends within seconds.
const FUEL: u64 = 1 << 32;

/// Why a contract did not describe itself.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DescribeError {
    /// The describing program does not fit the machine.
    #[error(transparent)]
    Pack(#[from] PackError),
    /// It trapped.
    #[error("its description trapped: {0}")]
    Trap(#[from] Trap),
    /// It panicked, or asked for something that only a chain has.
    #[error("its description panicked, or needs a chain (syscall {0:#x})")]
    Syscall(u64),
    /// It returned something else.
    #[error("its description is malformed: {0}")]
    Json(#[from] serde_json::Error),
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Description {
    pub(crate) abi: Abi,
    #[serde(default)]
    pub(crate) docs: Docs,
    pub(crate) storage_layout: Value,
    /// An older SDK does not give them.
    pub(crate) storage_namespaces: Option<Value>,
}

pub(crate) fn describe(elf: &[u8], version: Version) -> Result<Description, DescribeError> {
    let bytecode = pack_checked(elf, version)?;
    let program = Image::parse(bytecode.deployed()).and_then(|image| Program::new(&image));
    let mut machine = Machine::default();
    machine.set_fuel(FUEL);
    machine.start(Arc::new(program.map_err(PackError::from)?), MAX_MEMORY_SIZE)?;
    loop {
        if let Exit::Trap(trap) = machine.run() {
            return Err(trap.into());
        }
        let [number, a0, a1] =
            [Reg::T0, Reg::A0, Reg::A1].map(|register| machine.register(register));
        match Syscall::from_number(number) {
            Some(Syscall::GrowMemory) => {
                let start = machine.grow_memory(a0)?;
                machine.set_register(Reg::A0, start);
            }
            Some(Syscall::Return) => {
                let json = machine.buffer(a0, a1)?;
                return Ok(serde_json::from_slice(machine.bytes(json))?);
            }
            _ => return Err(DescribeError::Syscall(number)),
        }
    }
}
