//! Runs every test of this binary again on each JIT. `r55`'s tests use this file too.

use eth_riscv_vm::Engine;
use std::process::Command;

/// Names the JIT that a further run of this binary has in place of the interpreter.
const JIT: &str = "R55_TEST_JIT";

/// Names the program that runs this binary, if it was built for another processor.
const EMULATOR: &str = "R55_TEST_EMULATOR";

pub(crate) fn is_emulated() -> bool {
    std::env::var_os(EMULATOR).is_some()
}

/// The engine that this run of the tests is for.
pub(crate) fn engine() -> Engine {
    match std::env::var(JIT).as_deref() {
        Ok("baseline") => Engine::Baseline,
        Ok(_) => Engine::Compiler,
        Err(_) => Engine::Interpreter,
    }
}

#[test]
fn every_test_passes_on_the_optimising_jit_too() {
    run_all_on("optimising");
}

#[test]
fn every_test_passes_on_the_baseline_jit_too() {
    run_all_on("baseline");
}

fn run_all_on(jit: &str) {
    let binary = std::env::current_exe().unwrap();
    let mut tests = Command::new(std::env::var_os(EMULATOR).unwrap_or(binary.clone().into()));
    if is_emulated() {
        tests.arg(binary);
    }
    tests.env(JIT, jit).args([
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
