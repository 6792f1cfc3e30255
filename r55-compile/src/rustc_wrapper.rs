//! A `RUSTC_WRAPPER` that keeps this machine's paths out of contracts.
//!
//! Cargo's `-C metadata` hashes the absolute paths of some packages. That hash ends up in symbol
//! names, which decide the order of code, so the wrapper puts the package's identity in its place.
//!
//! This file is a program of its own, which the builder compiles for the host.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

/// These give the same bytes whether they are vendored, or come from git or from a registry.
const R55_PACKAGES: [&str; 3] = ["eth-riscv-runtime", "eth-riscv-syscalls", "r55-components"];
const LOCAL: &str = "path";

fn main() -> std::io::Result<ExitCode> {
    let mut arguments = env::args_os().skip(1);
    let rustc = arguments.next().ok_or(std::io::ErrorKind::InvalidInput)?;
    let mut arguments: Vec<_> = arguments.collect();
    if arguments.iter().any(|argument| argument == "--target") {
        make_reproducible(&mut arguments);
        // A flag for all packages would compile them all a second time.
        if env::var("R55_SDK").is_ok_and(|name| env::var("CARGO_PKG_NAME") == Ok(name)) {
            let cfgs = env::var("R55_SDK_CFGS").unwrap_or_default();
            arguments.extend(cfgs.split_whitespace().map(|cfg| format!("--cfg={cfg}").into()));
        }
    }
    let status = Command::new(rustc).args(arguments).status()?;
    Ok(ExitCode::from(status.code().map_or(1, |code| code as u8)))
}

fn make_reproducible(arguments: &mut Vec<OsString>) -> Option<()> {
    let name = env::var("CARGO_PKG_NAME").ok()?;
    let package = format!("{name}-{}", env::var("CARGO_PKG_VERSION").ok()?);
    let directory = env::var_os("CARGO_MANIFEST_DIR")?;
    let source = if R55_PACKAGES.contains(&name.as_str()) {
        LOCAL.to_owned()
    } else {
        source(Path::new(&directory), arguments)
    };
    for argument in arguments.iter_mut() {
        if argument.as_encoded_bytes().starts_with(b"metadata=") {
            *argument = format!("metadata={package}-{source}").into();
        } else if argument.as_encoded_bytes().ends_with(b".rs") && Path::new(argument).is_file() {
            // Cargo names a workspace member's source relative to the workspace, which may differ.
            *argument = std::path::absolute(&argument).ok()?.into();
        }
    }

    let mut remap = |mut from: OsString, to: &str| {
        from.push(format!("={to}"));
        arguments.extend(["--remap-path-prefix".into(), from]);
    };
    // Where several prefixes match, the last one counts. Line tables put the working directory
    // before every path, even another package's, so that must be "." though it is this package's.
    let working_directory = env::current_dir().ok()?;
    remap(working_directory.clone().into(), ".");
    if working_directory == Path::new(&directory) {
        let entries = working_directory.read_dir().ok()?.flatten();
        let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
        names.sort();
        // Rustc splits a mapping at its last `=`.
        for name in names.iter().filter_map(|name| name.to_str()).filter(|name| !name.contains('=')) {
            remap(working_directory.join(name).into(), &format!("{package}/{name}"));
        }
    } else {
        remap(directory, &package);
    }
    if let Some(out) = env::var_os("OUT_DIR") {
        remap(out, &format!("{package}/out"));
    }
    Some(())
}

/// Tells apart packages that have one name and version, and come from different places.
fn source(directory: &Path, arguments: &[OsString]) -> String {
    if !arguments.iter().any(|argument| argument == "--cap-lints") {
        return LOCAL.to_owned();
    }
    let mut below_checkouts = directory.iter().skip_while(|part| *part != "checkouts");
    match below_checkouts.nth(2) {
        Some(revision) => revision.to_string_lossy().into_owned(),
        None => "registry".to_owned(),
    }
}
