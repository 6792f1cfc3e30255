//! Builds the kernels for RISC-V.

use crate::{benches_dir, tool};
use anyhow::Result;
use r55_compile::unstable::Tools;
use std::fs;

/// An ELF file for R55's instruction set and memory map, which ckb-vm runs too.
pub fn for_r55(tools: &Tools) -> Result<Vec<u8>> {
    build(
        tools,
        "r55",
        "+zba,+zbb,+zbs,+relax,+unaligned-scalar-mem",
        r55_compile::LINKER_SCRIPT,
        "elf",
    )
}

/// A flat binary of plain RV64IMAC: rvemu has no bit-manipulation instructions.
pub fn for_rvemu(tools: &Tools) -> Result<Vec<u8>> {
    build(
        tools,
        "rvemu",
        "+relax",
        include_str!("../guest/rvemu.ld"),
        "binary",
    )
}

/// A PolkaVM program. Its target has no prebuilt standard library, so cargo builds that too.
pub fn for_polkavm() -> Result<Vec<u8>> {
    let target =
        polkavm_linker::target_json_path(Default::default()).map_err(anyhow::Error::msg)?;
    let directory = benches_dir().join("target/guests/polkavm");
    let tools = Tools::with_library_source()?;
    let mut cargo = tools.nightly_cargo();
    cargo
        .current_dir(benches_dir())
        .args(["build", "--quiet", "--package=polkavm-guest"]);
    cargo.args(["--profile=guest", "-Zjson-target-spec", "-Zbuild-std=core"]);
    tool::output(
        cargo
            .arg("--target")
            .arg(&target)
            .arg("--target-dir")
            .arg(&directory),
    )?;
    let name = target.file_stem().unwrap_or_default();
    let directory = directory.join(name).join("guest");
    let mut linker = tools.linker();
    // What rustc passes for this target.
    let options =
        "--emit-relocs --unique --apply-dynamic-relocs -Bsymbolic -shared --gc-sections -O1";
    linker.current_dir(&directory).args(options.split(' '));
    tool::output(linker.args(["--whole-archive", "libpolkavm_guest.a", "-o", "program"]))?;
    let elf = fs::read(directory.join("program"))?;
    let instructions = polkavm_linker::TargetInstructionSet::Latest;
    Ok(polkavm_linker::program_from_elf(
        Default::default(),
        instructions,
        &elf,
    )?)
}

fn build(tools: &Tools, name: &str, features: &str, script: &str, format: &str) -> Result<Vec<u8>> {
    let directory = benches_dir().join("target/guests").join(name);
    fs::create_dir_all(&directory)?;
    let flags = [format!("-Ctarget-feature={features}"), "-Awarnings".into()];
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
