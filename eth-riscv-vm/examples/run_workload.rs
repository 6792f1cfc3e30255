//! Runs a contract that only computes, for `scripts/count-instructions.sh`.
//!
//! | Arguments | Does |
//! |---|---|
//! | `PATH guest` | Prints how many instructions a call runs |
//! | `PATH CALLS` | Calls it so often on the compiler |
//!
//! `PATH.code` holds the deployed bytes, and `PATH.calldata` the input.

use eth_riscv_syscalls::Syscall;
use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{Engine, Exit, Image, MAX_FUEL, Machine, Program, Reg};
use std::{env, error::Error, fs, sync::Arc};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let [_, path, mode] = &Vec::from_iter(env::args())[..] else {
        return Err("usage: run_workload PATH guest|CALLS".into());
    };
    let code = fs::read(format!("{path}.code"))?;
    let calldata = fs::read(format!("{path}.calldata"))?;
    let program = Arc::new(Program::new(&Image::parse(&code)?)?);

    if mode == "guest" {
        let (mut machine, mut count) = (Machine::with_engine(Engine::Interpreter), 0u64);
        call(&mut machine, &program, &calldata, |machine| {
            count += 1;
            machine.step_instruction()
        })?;
        println!("{count}");
        return Ok(());
    }

    let mut machine = Machine::with_engine(Engine::Compiler);
    for _ in 0..mode.parse()? {
        call(&mut machine, &program, &calldata, |it| Some(it.run()))?;
    }
    match program.is_compiled() {
        true => Ok(()),
        false => Err("this processor has no compiler".into()),
    }
}

fn call(
    machine: &mut Machine,
    program: &Arc<Program>,
    calldata: &[u8],
    mut step: impl FnMut(&mut Machine) -> Option<Exit>,
) -> Result<()> {
    machine.set_fuel(MAX_FUEL);
    machine.start(Arc::clone(program), MAX_MEMORY_SIZE)?;
    loop {
        match step(machine) {
            Some(Exit::Syscall) if machine.register(Reg::T0) == Syscall::Return as u64 => {
                return Ok(());
            }
            Some(Exit::Syscall) => serve(machine, calldata)?,
            Some(Exit::Trap(trap)) => return Err(trap.into()),
            Some(Exit::NeedsPart) => return Err("the contract has parts".into()),
            None => {}
        }
    }
}

fn serve(machine: &mut Machine, calldata: &[u8]) -> Result<()> {
    let [number, a0, a1, a2] = [Reg::T0, Reg::A0, Reg::A1, Reg::A2].map(|it| machine.register(it));
    let from = |offset: u64| calldata.get(offset as usize..).unwrap_or_default();
    match Syscall::from_number(number) {
        Some(Syscall::CallValue) => _ = write_padded(machine, a0, 32, &[])?,
        Some(Syscall::CallDataLoad) => write_padded(machine, a1, 32, from(a0))?.reverse(),
        Some(Syscall::CallDataSize) => machine.set_register(Reg::A0, calldata.len() as u64),
        Some(Syscall::CallDataCopy) => _ = write_padded(machine, a0, a2, from(a1))?,
        Some(Syscall::GrowMemory) => {
            let start = machine.grow_memory(a0)?;
            machine.set_register(Reg::A0, start);
        }
        _ => return Err(format!("syscall {number:#x} does more than compute").into()),
    }
    Ok(())
}

/// Fills a buffer with the start of `source`, and then with zeros.
fn write_padded<'a>(
    machine: &'a mut Machine,
    address: u64,
    len: u64,
    source: &[u8],
) -> Result<&'a mut [u8]> {
    let buffer = machine.buffer(address, len)?;
    let (bytes, copied) = (machine.bytes_mut(buffer), source.len().min(buffer.len()));
    bytes[..copied].copy_from_slice(&source[..copied]);
    bytes[copied..].fill(0);
    Ok(bytes)
}
