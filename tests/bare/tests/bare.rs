//! The bare build against the ordinary one.

use std::collections::BTreeSet;
use std::process::Command;

/// The path of the program, built for bare RISC-V.
const PROGRAM: &str = "R55_BARE_PROGRAM";

fn lines_of(command: &mut Command) -> Vec<String> {
    let output = command.output().expect("the program starts");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{}: {errors}", output.status);
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines().map(String::from).collect()
}

#[test]
#[ignore = "needs QEMU and the bare build: run .ci/bare-riscv"]
fn every_transaction_does_the_same_without_std() {
    let program = std::env::var_os(PROGRAM).expect(PROGRAM);
    let bare = lines_of(Command::new("qemu-riscv64").arg(program));
    let ordinary = lines_of(&mut Command::new(env!("CARGO_BIN_EXE_r55-bare")));
    for (bare, ordinary) in bare.iter().zip(&ordinary) {
        assert_eq!(bare, ordinary);
    }
    assert_eq!(bare.len(), ordinary.len());

    // Three prices show that three kinds of code have run.
    let mints = bare
        .iter()
        .filter_map(|line| line.split_once(r#""mint": "success""#));
    assert_eq!(BTreeSet::from_iter(mints.map(|(_, price)| price)).len(), 3);
}
