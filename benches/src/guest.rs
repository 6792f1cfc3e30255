//! Builds the kernels as a bare RISC-V program, with the flags that a contract gets.

use crate::{benches_dir, tool};
use anyhow::Result;
use r55_compile::unstable::Tools;
use std::fs;

/// An ELF file for R55's instruction set and memory map, which ckb-vm runs too.
pub fn for_r55(tools: &Tools) -> Result<Vec<u8>> {
    let flags = tools.contract_flags();
    build(tools, "r55", flags, r55_compile::LINKER_SCRIPT, "elf")
}

/// A flat binary of plain RV64IMAC: rvemu has no bit-manipulation instructions.
pub fn for_rvemu(tools: &Tools) -> Result<Vec<u8>> {
    let mut flags = tools.contract_flags();
    flags.retain(|flag| !flag.starts_with("-Ctarget-feature"));
    flags.push("-Ctarget-feature=+relax".into());
    let script = include_str!("../guest/rvemu.ld");
    build(tools, "rvemu", flags, script, "binary")
}

fn build(
    tools: &Tools,
    name: &str,
    mut flags: Vec<String>,
    script: &str,
    format: &str,
) -> Result<Vec<u8>> {
    let directory = benches_dir().join("target/guests").join(name);
    fs::create_dir_all(&directory)?;
    flags.push("-Awarnings".into());
    let mut cargo = tools.cargo_build(&directory, &flags)?;
    cargo
        .current_dir(benches_dir())
        .args(["--quiet", "--package=guest", "--profile=guest"]);
    tool::output(&mut cargo)?;

    fs::write(directory.join("guest.ld"), script)?;
    let mut linker = tools.linker();
    linker
        .current_dir(&directory)
        .args(["--script=guest.ld", "--gc-sections", "--nmagic"]);
    linker.args([
        "riscv64imac-unknown-none-elf/guest/libguest.a",
        "-o",
        "program",
    ]);
    tool::output(linker.arg(format!("--oformat={format}")))?;
    Ok(fs::read(directory.join("program"))?)
}
