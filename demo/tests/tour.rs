//! The demo runs to its end, and each step has the outcome that its text promises.

use std::process::Command;

#[test]
fn the_demo_shows_each_step() {
    let output = Command::new(env!("CARGO_BIN_EXE_r55-demo"))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );

    let text = String::from_utf8(output.stdout).unwrap();
    let mut lines = text.lines();
    for expected in [
        "TokenCreated(creator: alice, token: token)",
        "Transfer(from: 0x0, to: alice, value: 1000)",
        "Transfer(from: alice, to: bob, value: 250)",
        "ERC20InsufficientBalance(sender: bob, balance: 200, needed: 900)",
        "Approval(owner: alice, spender: client, value: 500)",
        "returns 300",
        "ValueSet(setter: caller, value: 42)",
        "ValueTooLarge(value: 101, limit: 100)",
        "returns 42",
    ] {
        assert!(
            lines.any(|line| line.ends_with(expected)),
            "no {expected:?} in its place in\n{text}"
        );
    }
}
