//! The program runs to its end, and each step has the outcome that its caption promises.

use std::process::Command;

#[test]
fn the_tour_shows_each_step() {
    let output = Command::new(env!("CARGO_BIN_EXE_r55-rollup"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );

    let text = String::from_utf8(output.stdout).unwrap();
    let mut lines = text.lines().map(str::trim);
    for (caption, outcome) in [
        ("mint 1 more", "HaltedDeposit(OpcodeNotFound)"),
        ("alice has", " 2000000000000000000 wei"),
        ("deploy the Rust token", "ok"),
        ("Solidity calls Rust", "ok"),
        ("token.balanceOf(bob)", "returns 250"),
        ("Rust calls Solidity", "returns 42"),
        ("Rust calls the precompile", "returns 15000"),
        ("Solidity calls the precompile", "returns 15000"),
    ] {
        assert!(
            lines.any(|line| line.starts_with(caption) && line.ends_with(outcome)),
            "no {caption:?} with {outcome:?} in its place in\n{text}"
        );
    }
}
