//! Real GDB against `r55 run --gdb`. `.ci/run` fetches it, and runs these with `--ignored`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::buggy::{buggy, line, text};
use crate::parts::large;

/// What GDB and `r55` print, when GDB has run these commands on this call.
fn debug(call: &str, commands: &[&str]) -> (String, String) {
    debug_run(buggy(&format!("--call {call}")), commands)
}

fn debug_run(mut run: Command, commands: &[&str]) -> (String, String) {
    let mut r55 = run
        .args(["--gdb", "0"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut notes = BufReader::new(r55.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    let start = notes.find(|line| line.contains("gdb-multiarch")).unwrap();
    let commands = commands.iter().map(|command| format!("-ex '{command}'"));
    let script = format!(
        "timeout 100 {start} -nx -batch {} 2>&1",
        Vec::from_iter(commands).join(" ")
    );
    let gdb = Command::new("sh").args(["-c", &script]).output().unwrap();
    let said = String::from_utf8(gdb.stdout).unwrap();
    if matches!(gdb.status.code(), Some(124..)) {
        r55.kill().unwrap();
    }
    let output = r55.wait_with_output().unwrap();
    (said, String::from_utf8(output.stdout).unwrap())
}

#[track_caller]
fn assert_in_order(text: &str, parts: &[&str]) {
    parts
        .iter()
        .fold(text, |rest, part| match rest.split_once(part) {
            Some((_, after)) => after,
            None => panic!("{part:?} does not come next in:\n{text}"),
        });
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn breakpoints_steps_and_views_leave_the_run_as_it_was() {
    let at_line = format!("break buggy-0.1.0/src/lib.rs:{}", line("second store"));
    let (gdb, r55) = debug(
        "take 1 2",
        &[
            "break buggy::Buggy::take",
            "continue",
            "next",
            "break eth_riscv_runtime::sys::sstore",
            &at_line,
            "continue",
            "backtrace",
            "x/gd $a1",
            "x/8i $pc",
            "monitor gas",
            "continue",
            "info registers sp",
            "delete",
            "continue",
        ],
    );
    assert_in_order(
        &gdb,
        &[
            "// first minus",
            "// first store",
            "#0  eth_riscv_runtime::sys::sstore",
            &format!(
                "buggy::Buggy::take () at buggy-0.1.0/src/lib.rs:{}",
                line("first store")
            ),
            ":\t9\n",
            "ecall",
            " gas left",
            "// second store",
            "sp             0x2ff",
            "exited normally",
        ],
    );
    assert_eq!(r55, text(&mut buggy("--call take 1 2")));
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn watchpoints_see_syscalls_loads_and_stores() {
    let (gdb, _) = debug(
        "take 1 2",
        &[
            "break eth_riscv_runtime::sys::sload",
            "continue",
            "set language c",
            "stepi 3",
            "set $out = (long *) $a1",
            "watch -l *$out",
            "continue",
            "delete",
            "rwatch -l *$out",
            "continue",
        ],
    );
    assert_in_order(&gdb, &["New value = 10", "read watchpoint", "Value = 10"]);

    let (gdb, _) = debug(
        "spin 3",
        &[
            "break *buggy::mix",
            "continue",
            "delete",
            "set language c",
            "watch -l *(long *) ($sp - 8)",
            "continue",
            "continue",
        ],
    );
    assert_in_order(
        &gdb,
        &[
            "New value = 8193",
            "Old value = 8193",
            "New value = 67108865",
        ],
    );
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn failures_stop_where_they_happen() {
    let (gdb, r55) = debug(
        "relay @1 0",
        &["continue", "backtrace", "continue", "continue"],
    );
    let divide = format!(
        "buggy::divide () at buggy-0.1.0/src/lib.rs:{}",
        line("divide")
    );
    assert_in_order(
        &gdb,
        &[
            "SIGABRT",
            &divide,
            "buggy::Buggy::share",
            "SIGABRT",
            "code 01",
        ],
    );
    assert!(r55.contains("division or modulo by zero"), "{r55}");

    let (gdb, _) = debug("stray", &["continue", "backtrace", "x/i $pc"]);
    assert_in_order(&gdb, &["SIGSEGV", "buggy::Buggy::stray", "\tld\t"]);

    let (gdb, _) = debug("take 1 2 --gas-limit 25000", &["continue", "backtrace"]);
    assert_in_order(&gdb, &["SIGXCPU", "sys::sstore", "buggy::Buggy::take"]);

    let (gdb, _) = debug("hoard 15000000", &["continue", "x/i $pc"]);
    assert_in_order(&gdb, &["SIGSEGV", "\tecall"]);
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn what_gdb_writes_takes_effect_and_leaving_lets_the_call_finish() {
    let commands = [
        "break *buggy::mix",
        "continue",
        "set $a0 = 0",
        "set $pc = 0",
        "detach",
    ];
    let (gdb, r55) = debug("spin 2", &commands);
    assert_in_order(&gdb, &["Could not write registers", "detached"]);
    assert!(r55.contains("returned 0, "), "{r55}");
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn parts_can_be_read_before_they_are_reached_and_stop_only_once() {
    let run = || large("Maze 3 --call descend 3");
    let commands = [
        "x/2i large_contracts::cellar",
        "break *large_contracts::cellar",
        "continue",
        "stepi",
        "x/i $pc",
        "continue",
    ];
    let (gdb, r55) = debug_run(run(), &commands);
    assert!(!gdb.contains("Cannot access"), "{gdb}");
    assert_in_order(
        &gdb,
        &[
            "cellar",
            "+",
            "Breakpoint 1, ",
            "=> ",
            "+",
            "exited normally",
        ],
    );
    assert_eq!(r55, text(&mut run()));

    let commands = ["set language c", "x/gx 0x314000", "continue"];
    let (gdb, _) = debug_run(large("Atlas --call entry 11999"), &commands);
    assert_in_order(&gdb, &["0x314000", ":\t0x", "exited normally"]);
}
