//! Runs every test of this binary a second time, on the compiler. `r55`'s tests use this file too.

use eth_riscv_vm::Engine;
use std::process::Command;

/// Set for the second run of this binary, which has the compiler in place of the interpreter.
const COMPILED: &str = "R55_TEST_COMPILED";

/// Names the program that runs this binary, if it was built for another processor.
const EMULATOR: &str = "R55_TEST_EMULATOR";

pub(crate) fn is_emulated() -> bool {
    std::env::var_os(EMULATOR).is_some()
}

/// The engine that this run of the tests is for.
pub(crate) fn engine() -> Engine {
    match std::env::var_os(COMPILED) {
        Some(_) => Engine::Compiler,
        None => Engine::Interpreter,
    }
}

#[test]
fn every_test_passes_on_the_compiler_too() {
    let binary = std::env::current_exe().unwrap();
    let mut tests = Command::new(std::env::var_os(EMULATOR).unwrap_or(binary.clone().into()));
    if is_emulated() {
        tests.arg(binary);
    }
    tests.env(COMPILED, "1").args([
        "--skip=both_engines::",
        "--skip=differential::",
        "--skip=generated::",
        "--skip=host_stack::",
        "--skip=tiers::",
    ]);
    let output = tests.output().unwrap();
    let [report, errors] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    assert!(
        output.status.success() && !report.contains(" 0 passed"),
        "{report}{errors}"
    );
}
