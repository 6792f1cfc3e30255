//! What `r55 run` says of a panic or a halt.

use serde_json::Value;

use crate::buggy::{buggy, last_step, line, text};
use crate::support::{Run, Scratch};

/// The backtrace of a call, and its frames in the contract's own file.
#[track_caller]
fn backtrace(call: &str) -> (Value, Vec<(String, usize, bool)>) {
    let mut step = last_step(&mut buggy(&format!("--call {call}")));
    assert_eq!(step["backtraces"].as_array().unwrap().len(), 1, "{step}");
    let backtrace = step["backtraces"][0].take();
    let frames = backtrace["frames"].as_array().unwrap().iter();
    let own = frames.filter(|frame| frame["file"] == "r55-cli/tests/buggy/src/lib.rs");
    let frames = own.map(|frame| {
        let function = frame["function"].as_str().unwrap().to_owned();
        (
            function,
            frame["line"].as_u64().unwrap() as usize,
            frame["inlined"] == true,
        )
    });
    let frames = frames.collect();
    (backtrace, frames)
}

#[test]
fn each_failure_has_its_reason_and_its_line() {
    for (call, reason, comment) in [
        ("take 20 1", "overflow", "first minus"),
        ("take 1 20", "overflow", "second minus"),
        ("pick 3", "out-of-bounds", "pick"),
        ("insist 0", "a value above zero", "insist"),
        ("stray", "access to 0x9", "stray"),
        ("hoard 20000000", "memory", "hoard"),
        (
            "take 1 1 --gas-limit 25000",
            "out of gas, in the syscall SStore",
            "first store",
        ),
    ] {
        let (backtrace, frames) = backtrace(call);
        assert!(
            backtrace["reason"].as_str().unwrap().contains(reason),
            "{backtrace}"
        );
        let name = format!("buggy::Buggy::{}", call.split(' ').next().unwrap());
        assert_eq!(
            (&frames[0].0, frames[0].1),
            (&name, line(comment)),
            "{backtrace}"
        );
    }
}

#[test]
fn inlined_functions_have_frames_and_a_callers_panic_is_the_callees() {
    for call in ["share 0", "relay @1 0"] {
        let (backtrace, frames) = backtrace(call);
        assert_eq!(backtrace["call"], "Buggy.share");
        assert_eq!(frames[0], ("buggy::divide".into(), line("divide"), true));
        assert_eq!(
            (&*frames[1].0, frames[1].1),
            ("buggy::Buggy::share", line("share"))
        );
    }
}

#[test]
fn a_librarys_panic_has_its_whole_message_and_its_line() {
    let call = "narrow 18446744073709551616";
    let (backtrace, frames) = backtrace(call);
    let reason = backtrace["reason"].as_str().unwrap();
    assert!(reason.contains("a library panicked"), "{backtrace}");
    let message = "Uint conversion error: Value is too large for Uint<64>";
    assert_eq!(backtrace["message"], message);
    assert_eq!(frames[0].1, line("narrow"), "{backtrace}");

    let output = text(&mut buggy(&format!("--call {call}")));
    let note = format!("\nnote: the whole message is: {message}\n");
    assert!(output.contains(&note), "{output}");
}

#[test]
fn a_message_that_is_whole_on_chain_is_not_repeated() {
    assert_eq!(backtrace("insist 0").0["message"], Value::Null);
}

#[test]
fn a_lack_of_something_says_what_to_change() {
    for (call, what, help) in [
        (
            "spin 100000 --gas-limit 50000",
            "halted: out of gas",
            "raise the gas limit",
        ),
        (
            "recurse",
            "halted: stack overflow",
            "the stack is 1 MiB at most",
        ),
        (
            "hoard 20000000",
            "memory allocation error",
            "a call may have 16 MiB",
        ),
        (
            "hoard 16777000",
            "halted: out of memory",
            "a call may have 16 MiB",
        ),
        ("pick 1 --value 1", "no data", "the call had a value"),
        ("0x12345678", "no data", "no function has this selector"),
    ] {
        let output = text(&mut buggy(&format!("--call {call}")));
        assert!(output.contains(what), "{output}");
        assert!(output.contains(&format!("\nhelp: {help}")), "{output}");
        assert!(output.lines().count() < 60, "{output}");
    }
}

#[test]
fn an_error_that_a_method_returns_has_no_backtrace() {
    let step = last_step(&mut buggy("--call say no true"));
    assert_eq!(step["error"]["name"], "Refused");
    assert_eq!(step["backtraces"], serde_json::json!([]));
}

#[test]
fn a_panic_with_no_elf_file_says_that_it_needs_one() {
    crate::buggy::r55("build -p buggy").succeeds();
    let built = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("r55/Buggy.json");
    let scratch = Scratch::new();
    scratch.write("Buggy.json", std::fs::read(built).unwrap());
    let output = text(&mut scratch.r55(&["run", "Buggy.json", "10", "--call", "share", "0"]));
    assert!(output.contains("keep the contract's ELF file"), "{output}");
}

#[test]
fn a_value_for_a_function_that_takes_none_is_explained() {
    let output = text(&mut buggy("--call pick 0 --value 1"));
    assert!(output.contains("is not `#[payable]`"), "{output}");
}
