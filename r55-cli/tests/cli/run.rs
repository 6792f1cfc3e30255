//! `r55 run`: its command line, results, traces and prints.

use serde_json::json;

use crate::buggy::{SOURCE, buggy, last_step, line, r55, text};
use crate::support::{Run, Scratch, encodings};

const SENDER: &str = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";
const ALICE: &str = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const SOLIDITY_TOKEN: &str = "tests/solidity/out/ERC20.json";

#[test]
fn results_events_and_errors_are_decoded_for_both_vms() {
    for token in ["ERC20", SOLIDITY_TOKEN] {
        let start = format!("run -p erc20 {token} @sender --call mint {ALICE} 1.5ether");
        let output = r55(&format!("{start} --call balanceOf {ALICE} --call name")).succeeds();
        for expected in [
            "@1 ERC20.constructor(",
            "deployed at 0x5FbDB2315678afecb367f032d93F642f64180aa3",
            &format!("to: {ALICE}, value: 1500000000000000000)"),
            "returned 1500000000000000000, using",
            "returned \"R55 Token\"",
        ] {
            assert!(output.contains(expected), "{expected}\n{output}");
        }

        let refused = format!("{start} --call mint @sender 1 --from {ALICE} --call name");
        r55(&refused).fails_saying("step 3 failed");
        let step = last_step(&mut r55(&refused));
        assert_eq!(
            (&step["step"], &step["status"]),
            (&json!(3), &json!("reverted"))
        );
        let arguments = json!([{ "name": "account", "value": ALICE }]);
        let error = json!({ "name": "OwnableUnauthorizedAccount", "arguments": arguments });
        assert_eq!(step["error"], error);
    }
}

#[test]
fn a_function_is_named_in_any_of_casts_ways() {
    let calldata = format!(
        "{}{:064x}",
        &alloy_primitives::keccak256("share(uint64)").to_string()[..10],
        5
    );
    for (call, returned) in [
        ("share 5", "21".to_owned()),
        ("@1.share(uint64) 0x5", "21".to_owned()),
        ("share(uint64)(bytes32) 5", format!("0x{:064x}", 21)),
        (&calldata, format!("0x{:064x}", 21)),
    ] {
        let step = last_step(&mut buggy(&format!("--call {call}")));
        assert_eq!(step["returned"], json!([returned]), "{call}");
    }
}

#[test]
fn a_wrong_command_line_says_what_is_wrong() {
    for (words, message) in [
        (
            "--call sahre 1",
            "Buggy has no function \"sahre\"; it has hoard(uint32), ",
        ),
        (
            "--call share",
            "share(uint64 parts) takes 1 arguments, not 0",
        ),
        (
            "--call pick 256",
            "step 2: \"256\" does not fit `uint8 index`",
        ),
        ("--call pick -1", "does not fit"),
        (
            "--call relay @2 1",
            "@2 is neither @sender nor the number of an earlier step",
        ),
        ("--call share 1 --call @2.share 1", "@2 is no address"),
        ("--call 0x123", "not hex"),
        (
            "--deploy Bugy",
            "no contract \"Bugy\"; it has Buggy, Nursery",
        ),
        ("--deploy absent.json", "absent.json"),
        ("--deploy Cargo.toml", "not an artifact"),
        ("--value 1 --value 2", "step 1 has --value twice"),
        ("--value much", "1.5ether"),
        ("--call share 1 --gas-limit 5", "step 2"),
        (
            "--call share 1 --profile absent/gas.svg",
            "its directory does not exist",
        ),
        (
            "--call share 1 --gdb 0 --gdb-contract Nursery",
            "never runs Nursery",
        ),
    ] {
        buggy(words).fails_saying(message);
    }
}

#[test]
fn an_artifact_runs_however_it_was_saved() {
    let scratch = Scratch::new();
    let artifact = std::fs::read_to_string(format!("../{SOLIDITY_TOKEN}")).unwrap();
    for bytes in encodings(&artifact) {
        scratch.write("my token.json", bytes);
        let words = ["run", "my token.json", "@sender", "--call", "owner"];
        assert!(
            scratch
                .r55(&words)
                .succeeds()
                .contains(&format!("returned {SENDER}"))
        );
    }
}

#[test]
fn the_trace_crosses_both_vms() {
    let output = r55(&format!(
        "run -p amm -p erc20 AmmFactory --deploy {SOLIDITY_TOKEN} @sender --deploy ERC20 @sender \
         --call createPair @2 @3 --call @2.mint @4 7 --call @4.skim @sender --trace"
    ))
    .succeeds();
    let tree = output.split_once("@6 AmmPair.skim\n").unwrap().1;
    let mut lines = tree.lines();
    for (start, end) in [
        ("AmmPair@0x", ") [R55, "),
        (
            "├─ ERC20@0x9fE467.balanceOf(account: 0x",
            "[R55, staticcall, ",
        ),
        ("│  └─ returned 0", ""),
        (
            "├─ ERC20@0xe7f172.balanceOf(account: 0x",
            "[EVM, staticcall, ",
        ),
        ("│  └─ returned 7", ""),
        (
            &format!("├─ ERC20@0xe7f172.transfer(to: {SENDER}, value: 7)"),
            "[EVM, ",
        ),
        ("│  ├─ emit Transfer(from: 0x", "value: 7)"),
        ("│  └─ returned true", ""),
        ("└─ returned", ""),
    ] {
        let is_it = |line: &str| line[3..].starts_with(start) && line.contains(end);
        assert!(lines.any(is_it), "{start}\n{tree}");
    }
}

#[test]
fn no_engine_or_view_changes_gas_or_results() {
    let scratch = Scratch::new();
    for call in ["spin 300000", "relay @1 0", "take 1 2 --value 3", "recurse"] {
        let run = |options: &[&str]| {
            let step = last_step(buggy(&format!("--call {call}")).args(options));
            ["gasUsed", "status", "returned", "data"].map(|key| step[key].clone())
        };
        let (plain, svg) = (run(&[]), scratch.path("gas.svg"));
        assert_eq!(run(&["--engine=interpreter"]), plain);
        assert_eq!(
            run(&[
                "--engine=compiler",
                "--trace",
                "--profile",
                svg.to_str().unwrap()
            ]),
            plain
        );
    }
}

#[test]
fn a_contracts_text_cannot_command_the_terminal() {
    let said = "a\x1b[2J\r\u{9b}\u{202E}\n@9 forged";
    for options in [&["false"][..], &["true", "--trace"], &["true", "--json"]] {
        let output = text(buggy("--call say").arg(said).args(options));
        assert!(
            !output.contains(['\x1b', '\r', '\u{9b}', '\u{202E}']),
            "{output:?}"
        );
        assert!(
            output.contains("forged") && !output.contains("\n@9"),
            "{output}"
        );
    }
    let step = last_step(buggy("--call say").args([said, "false"]));
    assert_eq!(step["returned"], json!([said]));
}

#[test]
fn prints_show_from_calls_that_fail_and_from_new_contracts() {
    let step = last_step(&mut buggy("--call take 1 20"));
    let place = |comment| format!("[r55-cli/tests/buggy/src/lib.rs:{}]", line(comment));
    assert_eq!(
        step["prints"],
        json!([format!("{} 9 left, 9 stored", place("second print"))])
    );
    let step = last_step(&mut r55("run -p buggy Nursery --call raise 5"));
    assert_eq!(
        step["prints"][1],
        format!("{} starting at 5", place("first print"))
    );
}

#[test]
fn a_print_needs_no_gas() {
    let exact = last_step(&mut buggy("--call mutter"))["gasUsed"]
        .as_u64()
        .unwrap();
    // The build that prints is laid out differently, so it may enter another page or two of code.
    let step = last_step(&mut buggy(&format!(
        "--call mutter --gas-limit {}",
        exact + 400
    )));
    assert_eq!(step["prints"].as_array().unwrap().len(), 20);
}

#[test]
fn prints_leave_the_bytecode_as_it_is() {
    let (scratch, root) = (Scratch::new(), std::fs::canonicalize("..").unwrap());
    let manifest = include_str!("../buggy/Cargo.toml").replace("../../..", root.to_str().unwrap());
    scratch.write("Cargo.toml", manifest);
    scratch.write("Cargo.lock", include_str!("../../../Cargo.lock"));
    // The workspace's directory has the dependencies built already.
    let target = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("r55");
    let build = |source: &str| {
        scratch.write(
            "src/lib.rs",
            source
                .replace("Buggy", "Copied")
                .replace("Nursery", "Copier")
                .replace("Toll", "CopiedToll"),
        );
        scratch
            .r55(&["build"])
            .env("CARGO_TARGET_DIR", target.parent().unwrap())
            .succeeds();
        let prints = target.join("Copied.prints").exists();
        (
            std::fs::read_to_string(target.join("Copier.json")).unwrap(),
            prints,
        )
    };
    let (with, without) = (build(SOURCE), build(&SOURCE.replace("debug_print!", "// ")));
    assert_eq!((with.1, without.1), (true, false));
    assert!(with.0 == without.0, "the artifacts differ");
}

#[test]
fn a_string_is_taken_as_it_is_and_inner_quotes_shield_a_dash() {
    for (word, meant) in [
        ("x  ", "x  "),
        ("'tis", "'tis"),
        (r#""a" or "b""#, r#""a" or "b""#),
        ("'-x'", "-x"),
    ] {
        let step = last_step(buggy("--call say").args([word, "false"]));
        assert_eq!(step["returned"][0], meant);
    }
    let step = last_step(&mut buggy("--call f(int256) '-1ether'"));
    assert_eq!(
        step["function"]["arguments"][0]["value"],
        "-1000000000000000000"
    );
}

#[test]
fn json_keeps_the_steps_before_one_that_cannot_be_sent() {
    let output = buggy("--call share 1 --from @sender --call share 1 --gas-limit 100 --json")
        .output()
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), &report["success"]),
        (Some(1), &false.into())
    );
    assert_eq!(report["steps"][1]["returned"][0], "101");
    let error = report["error"].as_str().unwrap();
    assert!(
        error.starts_with("step 3: ") && error.matches("exceeds").count() == 1,
        "{error}"
    );
}
