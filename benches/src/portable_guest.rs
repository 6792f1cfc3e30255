//! Builds `portable-guest` for the host and for the peers.
//!
//! Each build has fat LTO, one codegen unit and overflow checks, as a contract's has. The host's
//! is a library of its own, so that those options do not reach revm or the peers' engines.

use crate::tuning::Tuning;
use crate::{benches_dir, tool};
use anyhow::{Context, Result};
use r55_compile::unstable::Tools;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::{fs, process::Command};

/// Hand-written SIMD and assembly would measure the processor's extensions, and not the engine.
const PORTABLE_BACK_ENDS: [&str; 2] = [
    r#"--cfg=curve25519_dalek_backend="serial""#,
    r#"--cfg=sha2_backend="soft""#,
];

/// A contract links the standard library as Rust ships it: at level 3, without overflow checks.
const STANDARD_LIBRARY: [&str; 3] = ["core", "alloc", "compiler_builtins"];

/// `wasm32-unknown-unknown` without its name, from which some crates conclude that there is JavaScript.
const WASM_TARGET: &str = "wasm32v1-none";
const WASM_FEATURES: &str = "-Ctarget-cpu=generic";

/// What the library runs.
#[derive(Clone, Copy)]
pub enum Contents<'a> {
    Kernels,
    Workload(&'a str),
}

/// A shared library at level 3, from the compiler that builds contracts.
pub fn for_host(contents: Contents) -> Result<Vec<u8>> {
    let directory = benches_dir().join("target/guests/host");
    let mut cargo = cargo(&Tools::find_or_fetch()?, contents, &Tuning::level_3(), &[]);
    cargo.args(["--crate-type=cdylib", "--target-dir"]);
    tool::output(cargo.arg(&directory))?;
    let library = format!("guest/{DLL_PREFIX}portable_guest{DLL_SUFFIX}");
    Ok(fs::read(directory.join(library))?)
}

pub fn for_polkavm(contents: Contents, tuning: &Tuning) -> Result<Vec<u8>> {
    let target =
        polkavm_linker::target_json_path(Default::default()).map_err(anyhow::Error::msg)?;
    let tools = Tools::with_library_source()?;
    let archive = archive(&tools, &target, contents, tuning, &[])?;
    // What rustc passes for this target.
    let options = "--emit-relocs --unique --apply-dynamic-relocs -Bsymbolic -shared \
        --gc-sections -O1 --whole-archive";
    let elf = link(tools.linker(), options, &archive)?;
    let instructions = polkavm_linker::TargetInstructionSet::Latest;
    Ok(polkavm_linker::program_from_elf(
        Default::default(),
        instructions,
        &elf,
    )?)
}

pub fn for_wasmtime(contents: Contents, tuning: &Tuning) -> Result<Vec<u8>> {
    let tools = Tools::with_library_source()?;
    let target = Path::new(WASM_TARGET);
    let archive = archive(&tools, target, contents, tuning, &[WASM_FEATURES])?;
    let options = "--no-entry --export=buffer --export=run --stack-first -z stack-size=1048576 \
        --gc-sections --strip-all -O3";
    link(tools.wasm_linker(), options, &archive)
}

/// Cargo builds the standard library too, since no prebuilt one may be installed for `target`.
fn archive(
    tools: &Tools,
    target: &Path,
    contents: Contents,
    tuning: &Tuning,
    flags: &[&str],
) -> Result<PathBuf> {
    let directory = benches_dir().join("target/guests/peers");
    let mut cargo = cargo(tools, contents, tuning, flags);
    cargo.args(["-Zjson-target-spec", "-Zbuild-std=core,alloc"]);
    for package in STANDARD_LIBRARY {
        let settings = ["opt-level=3", "overflow-checks=false"];
        cargo.args(settings.map(|it| format!("--config=profile.guest.package.{package}.{it}")));
    }
    // Debian's rustc cannot link for these targets without a C compiler, so we run the linker.
    cargo.arg("--crate-type=staticlib");
    cargo.arg("--target").arg(target);
    tool::output(cargo.arg("--target-dir").arg(&directory))?;
    let name = target.file_stem().context("the target has no name")?;
    Ok(directory.join(name).join("guest/libportable_guest.a"))
}

fn cargo(tools: &Tools, contents: Contents, tuning: &Tuning, flags: &[&str]) -> Command {
    let mut cargo = tools.nightly_cargo();
    cargo.current_dir(benches_dir());
    cargo.args(["rustc", "--quiet", "--package=portable-guest"]);
    cargo.arg(match contents {
        Contents::Kernels => "--features=kernels".into(),
        Contents::Workload(name) => format!("--features=workloads/{name}"),
    });
    let llvm = tuning.llvm_args.iter();
    let llvm = llvm.map(|option| format!("-Cllvm-args={option}"));
    let others = flags.iter().chain(&PORTABLE_BACK_ENDS).map(|&it| it.into());
    let flags: Vec<_> = llvm.chain(others).collect();
    cargo.env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
    cargo.env("CARGO_PROFILE_GUEST_OPT_LEVEL", &tuning.level);
    cargo.arg("--profile=guest");
    cargo
}

fn link(mut linker: Command, options: &str, archive: &Path) -> Result<Vec<u8>> {
    let program = archive.with_file_name("program");
    linker.args(options.split_whitespace()).arg(archive);
    tool::output(linker.arg("-o").arg(&program))?;
    Ok(fs::read(program)?)
}
