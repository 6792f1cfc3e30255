//! Endless and bottomless input, given to a process that the system caps.

use std::process::Command;

use crate::support::{Run, Scratch};

/// Past 1 GiB of address space or 20 seconds of processor time, a signal ends it.
fn capped(scratch: &Scratch, arguments: &str) -> Command {
    let mut shell = Command::new("sh");
    let script = format!("ulimit -v 1048576 && ulimit -t 20 && exec \"$0\" {arguments}");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_r55")]);
    shell.current_dir(scratch.path(""));
    shell
}

#[test]
fn input_past_a_limit_is_refused_within_the_caps() {
    let scratch = Scratch::new();
    std::os::unix::fs::symlink("/dev/zero", scratch.path("Endless.json")).unwrap();
    scratch.write("Program.elf", crate::support::elf());
    scratch.write("Deep.json", "{\"abi\":".repeat(1 << 20));
    for (arguments, message) in [
        ("inspect Endless.json", "limit of 16 MiB"),
        ("inspect - </dev/zero", "limit of 16 MiB"),
        ("inspect Deep.json", "recursion limit"),
        ("run Endless.json", "limit of 16 MiB"),
        ("run Deep.json", "recursion limit"),
        ("pack /dev/zero --name Endless", "limit of 64 MiB"),
        ("pack Program.elf --abi Endless.json", "limit of 16 MiB"),
        ("statetest Endless.json", "1 failed"),
    ] {
        capped(&scratch, arguments).fails_saying(message);
    }
}
