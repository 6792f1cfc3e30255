//! Assembles and runs small programs.

pub(crate) use crate::observed::{registers, restart};
use eth_riscv_vm::{Exit, Image, Machine, Program, Reg, Trap};
use proptest::test_runner::{Config, RngSeed};
use std::sync::Arc;

pub(crate) const PLENTY: u64 = 1 << 32;
pub(crate) const ECALL: u32 = 0x73;

/// The bytes of some RISC-V assembly.
macro_rules! assemble {
    ($($line:tt)*) => {{
        #[allow(unused_imports)]
        use dynasmrt::{DynasmApi, DynasmLabelApi};
        let mut code = dynasmrt::VecAssembler::<dynasmrt::riscv::RiscvRelocation>::new(0);
        dynasmrt::dynasm!(code; .arch riscv64i; .feature IMACZba_Zbb_Zbs; $($line)*);
        code.finalize().unwrap()
    }};
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(55),
        failure_persistence: None,
        ..Config::default()
    }
}

pub(crate) fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// A program with one page of zeroed data.
pub(crate) fn program(code: &[u8]) -> Arc<Program> {
    Arc::new(
        Program::new(&Image {
            code,
            zeroed_len: 1,
            ..Image::default()
        })
        .unwrap(),
    )
}

/// A machine that is about to run `program`, with `fuel` left after starting.
pub(crate) fn start(program: &Arc<Program>, fuel: u64) -> Machine {
    let mut machine = Machine::with_engine(crate::both_engines::engine());
    restart(&mut machine, program, fuel);
    machine
}

/// Runs `code` to its first syscall, with these values in `a0` and up.
pub(crate) fn run(code: &[u8], arguments: &[u64]) -> Result<Machine, Trap> {
    let mut machine = start(&program(code), PLENTY);
    for (number, &value) in (10..).zip(arguments) {
        machine.set_register(Reg::new(number).unwrap(), value);
    }
    match machine.run() {
        Exit::Syscall => Ok(machine),
        Exit::Trap(trap) => Err(trap),
        Exit::NeedsPart => unreachable!("the program has no parts"),
    }
}

/// What `a0` holds at the first syscall.
pub(crate) fn result(code: &[u8], arguments: &[u64]) -> Result<u64, Trap> {
    run(code, arguments).map(|machine| machine.register(Reg::A0))
}
