//! Checks that panics get their Solidity codes with this compiler.
//!
//! [`crate::panics`] finds the standard library's panic functions by their private names, which any
//! release of Rust may change. So a small program that panics in each way is compiled, edited and
//! linked as a contract is, and run on the machine.

#[cfg(test)]
mod tests;

use std::fmt::Write;
use std::path::Path;
use std::sync::Arc;

use alloy_primitives::{hex, keccak256};
use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{Exit, Image, Machine, Program, Reg};

use crate::libraries::flags;
use crate::pack::pack;
use crate::process;
use crate::toolchain::{self, TARGET, Toolchain};
use crate::tuning::Tuning;
use crate::{Error, LINKER_SCRIPT, files, panics};

/// What the probe reports for a panic that reverts with `Error(string)`.
const MESSAGE: u64 = 0;

/// Expressions for `probe.rs`, with the code that each must revert with.
const CASES: [(u64, &str); 26] = [
    (0x11, "opaque(u64::MAX) + 1"),
    (0x11, "opaque(0_u64) - 1"),
    (0x11, "opaque(u64::MAX) * 2"),
    (0x11, "opaque(i64::MIN) / opaque(-1)"),
    (0x11, "opaque(i64::MIN) % opaque(-1)"),
    (0x11, "-opaque(i64::MIN)"),
    (0x11, "1_u64 << opaque(64)"),
    (0x11, "1_u64 >> opaque(64)"),
    (0x11, "opaque(2_u64).pow(opaque(64))"),
    (0x11, "opaque(u64::MAX).strict_add(1)"),
    (0x12, "1 / opaque(0_u64)"),
    (0x12, "1 % opaque(0_u64)"),
    (0x32, "empty()[0]"),
    (0x32, "empty()[1..].len()"),
    (0x32, "empty()[..1].len()"),
    (0x32, "empty().copy_from_slice(opaque(&[1]))"),
    (0x32, "opaque(\"\")[1..].len()"),
    (0x32, "empty().insert(1, 0)"),
    (0x32, "empty().remove(0)"),
    (0x32, "empty().split_off(1)"),
    (0x32, "empty().swap_remove(0)"),
    (0x41, "alloc::boxed::Box::new(1)"),
    (0x41, "Vec::<u8>::with_capacity(opaque(1))"),
    (0x41, "Vec::<u64>::with_capacity(opaque(usize::MAX))"),
    (MESSAGE, "opaque(None::<u8>).unwrap()"),
    (MESSAGE, "assert!(opaque(false))"),
];

/// Far more than any case takes.
const FUEL: u64 = 1 << 24;

/// Runs the check, unless this builder has seen this compiler pass. The caller has locked `work_dir`.
pub(crate) fn once(toolchain: &Toolchain, work_dir: &Path) -> Result<(), Error> {
    let shared = toolchain::cache_directory().ok();
    unless_passed(toolchain, work_dir, shared.as_deref(), || {
        let directory = work_dir.join("panic-check");
        // Which functions are inlined, and so which names remain, depends on the optimisation.
        for tuning in [Tuning::SMALL, Tuning::FASTEST] {
            let object = compile(toolchain, &directory, tuning)?;
            check(toolchain, &directory, &object)?;
        }
        Ok(files::remove(&directory)?)
    })
}

/// A pass is noted in the user's cache for other projects, and in `work_dir` if that cannot be.
fn unless_passed(
    toolchain: &Toolchain,
    work_dir: &Path,
    cache: Option<&Path>,
    check: impl FnOnce() -> Result<(), Error>,
) -> Result<(), Error> {
    let subject = (&toolchain.version, &toolchain.sysroot, env!("R55_RECIPE"));
    let name = hex::encode(&keccak256(format!("{subject:?}"))[..16]);
    let note_in = |directory: &Path| directory.join("checked-compilers").join(&name);
    let (shared, local) = (cache.map(note_in), note_in(work_dir));
    if local.is_file() || shared.as_ref().is_some_and(|note| note.is_file()) {
        return Ok(());
    }
    check()?;
    if shared.is_none_or(|note| files::write(&note, &toolchain.version).is_err()) {
        files::write(&local, &toolchain.version)?;
    }
    Ok(())
}

fn source() -> String {
    let mut source = include_str!("probe.rs").to_owned();
    source += "core::arch::global_asm!(include_str!(\"prologues.s\"));\n";
    source += "fn fail(case: usize) { match case {\n";
    for (case, (_, expression)) in CASES.iter().enumerate() {
        let _ = writeln!(source, "{case} => {{ opaque({expression}); }}");
    }
    source + "_ => {} } }\n"
}

/// The probe's object file. The archive beside it has the compiler's built-in functions.
fn compile(toolchain: &Toolchain, directory: &Path, tuning: Tuning) -> Result<Vec<u8>, Error> {
    files::write(&directory.join("probe.rs"), source())?;
    files::write(
        &directory.join("prologues.s"),
        include_str!("../prologues.s"),
    )?;
    let mut rustc = toolchain.rustc();
    rustc
        .current_dir(directory)
        .args(["probe.rs", "--edition=2024", "--crate-type=staticlib"])
        .args(["--emit=obj,link", "-Clto=fat", "--target", TARGET])
        .args(flags(toolchain, tuning));
    process::output(&mut rustc)?;
    Ok(files::read(&directory.join("probe.o"))?)
}

fn check(toolchain: &Toolchain, directory: &Path, object: &[u8]) -> Result<(), Error> {
    files::write(&directory.join("edited.o"), panics::shrink(object)?)?;
    files::write(&directory.join("r55.ld"), LINKER_SCRIPT)?;
    let mut linker = toolchain.linker();
    linker
        .current_dir(directory)
        .args(["--script=r55.ld", "--gc-sections", "--icf=all", "--nmagic"])
        .args(["edited.o", "libprobe.a", "-o", "probe.elf"]);
    process::output(&mut linker)?;

    let program = pack(&files::read(&directory.join("probe.elf"))?)
        .and_then(|bytecode| Ok(Program::new(&Image::parse(bytecode.deployed())?)?))
        .map_err(|cause| Error::Pack("the check of panic codes".into(), cause))?;
    let program = Arc::new(program);
    let mut wrong = Vec::new();
    for (case, (expected, expression)) in (0..).zip(CASES) {
        let found = run(&program, case);
        if found != Some(expected) {
            let (found, expected) = (outcome(found), outcome(Some(expected)));
            let expression = expression.replace("empty()", "vec![]");
            let expression = expression.replace("opaque", "");
            wrong.push(format!("`{expression}` gives {found}, not {expected}"));
        }
    }
    if wrong.is_empty() {
        return Ok(());
    }
    Err(Error::PanicCodes {
        compiler: toolchain.version.clone(),
        wrong,
    })
}

/// The code that a case reports, unless it traps or does not panic.
fn run(program: &Arc<Program>, case: u64) -> Option<u64> {
    let mut machine = Machine::default();
    machine.set_fuel(FUEL);
    machine.start(program.clone(), MAX_MEMORY_SIZE).ok()?;
    machine.set_register(Reg::A0, case);
    if let Exit::Trap(_) = machine.run() {
        return None;
    }
    Some(machine.register(Reg::A0)).filter(|&code| code != u64::MAX)
}

fn outcome(code: Option<u64>) -> String {
    match code {
        None => "no revert".into(),
        Some(MESSAGE) => "Error(string)".into(),
        Some(code) => format!("Panic({code:#x})"),
    }
}
