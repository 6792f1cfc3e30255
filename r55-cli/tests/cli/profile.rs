//! Where the gas and the bytes go.

use alloy_primitives::keccak256;
use serde_json::Value;

use crate::buggy::{buggy, last_step, r55};
use crate::support::{Run, Scratch};

fn profile(call: &str) -> (Value, String) {
    let scratch = Scratch::new();
    let mut command = buggy(&format!("--call {call} --profile"));
    (
        last_step(command.arg(scratch.path("a&b.svg"))),
        scratch.read("a&b.svg"),
    )
}

#[track_caller]
fn gas(step: &Value, name: &str, column: &str) -> u64 {
    let functions = step["profile"]["functions"].as_array().unwrap();
    let function = functions.iter().find(|function| function["name"] == name);
    function.unwrap_or_else(|| panic!("no {name} in {functions:?}"))[column]
        .as_u64()
        .unwrap()
}

#[test]
fn the_total_is_the_gas_of_the_execution() {
    // A second contract, since a call of itself costs less than EIP-7623's floor for the calldata.
    let (before, other) = (
        "share 3 --deploy Buggy 10 --call",
        "9fe46736679d2d9a65f0992f2272de9f3c7fa6e0",
    );
    for (signature, words, options) in [
        ("take(uint256,uint256)", &["1", "2"][..], ""),
        ("take(uint256,uint256)", &["1", "20"], ""),
        ("spin(uint64)", &["1000"], ""),
        ("spin(uint64)", &["100000"], "--gas-limit 60000"),
        ("hoard(uint32)", &["90000"], ""),
        ("relay(address,uint64)", &[other, "3"], ""),
        ("relay(address,uint64)", &[other, "0"], ""),
        ("recurse()", &[], ""),
    ] {
        let words = String::from_iter(words.iter().map(|word| format!("{word:0>64}")));
        let data = [
            &keccak256(signature)[..4],
            &alloy_primitives::hex::decode(words).unwrap(),
        ]
        .concat();
        // EIP-2028's prices.
        let intrinsic = 21_000
            + data
                .iter()
                .map(|&it| if it == 0 { 4 } else { 16 })
                .sum::<u64>();
        let (step, svg) = profile(&format!(
            "{before} 0x{} {options}",
            alloy_primitives::hex::encode(data)
        ));
        let execution = step["gasUsed"].as_u64().unwrap() - intrinsic;
        assert_eq!(step["profile"]["executionGas"], execution, "{signature}");
        assert!(
            svg.contains(&format!("total_samples=\"{execution}\"")),
            "{signature}"
        );
    }
}

#[test]
fn syscalls_and_calls_are_frames_with_their_own_gas() {
    // EIP-2929 and EIP-2200: a cold read, a first write and a second.
    let (step, svg) = profile("take 1 2");
    assert!(gas(&step, "[SLoad]", "own").abs_diff(2_100) <= 1);
    assert!(gas(&step, "[SStore]", "own").abs_diff(2_900 + 100) <= 1);
    assert!(svg.contains("<title>Buggy::take (") && svg.contains("Slot&lt;T&gt;::set"));

    // A second contract, since a call of itself would find the free pages of code used up.
    let (step, _) = profile("share 3 --deploy Buggy 10 --call relay @3 3");
    let direct = profile("share 3").0["profile"]["executionGas"]
        .as_u64()
        .unwrap();
    assert_eq!(gas(&step, "Buggy.share [R55]", "total"), direct);
    // A cold account, and the EVM's price of memory for two words of calldata.
    assert!(gas(&step, "[StaticCall]", "own").abs_diff(2_600 + 2 * 3) <= 1);
}

#[test]
fn the_floor_price_of_calldata_is_accounted_for() {
    let (step, _) = profile(&format!("0x{}", "ff".repeat(2000)));
    let part = |name| step["profile"][name].as_u64().unwrap();
    // EIP-2028's price for each byte, and EIP-7623's.
    assert_eq!(part("intrinsicGas"), 21_000 + 16 * 2000);
    assert_eq!(
        part("executionGas") + part("calldataSurcharge"),
        (40 - 16) * 2000
    );
}

#[test]
fn a_bad_name_for_the_picture_is_refused_before_anything_runs() {
    buggy("--profile Buggy.json").fails_saying("must end in .svg");
}

#[test]
fn a_functions_gas_grows_with_its_work() {
    let [few, many] = [1_000, 9_000].map(|rounds| profile(&format!("spin {rounds}")).0);
    let more = |name| gas(&many, name, "total") - gas(&few, name, "total");
    assert!(more("buggy::Buggy::spin").abs_diff(more("Buggy.spin [R55]")) <= 1);
    assert!(more("buggy::mix") > more("buggy::Buggy::spin") / 2);
}

#[test]
fn inspect_shares_out_all_the_instructions() {
    r55("build -p buggy").succeeds();
    let artifact =
        std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("r55/Buggy.json");
    let output = r55("inspect").arg(artifact).succeeds();
    let number = |line: &str| {
        line.split_whitespace()
            .find_map(|it| it.parse::<usize>().ok())
    };
    let instructions = output
        .lines()
        .find(|line| line.contains("Instructions"))
        .and_then(number);
    let tables = output.split_once("Bytes by function\n").unwrap().1;
    let (functions, crates) = tables.split_once("Bytes by crate\n").unwrap();
    for (table, name) in [(functions, "%  buggy::descend\n"), (crates, "%  buggy\n")] {
        assert!(table.contains(name), "{table}");
        assert_eq!(
            table.lines().map(number).sum::<Option<usize>>(),
            instructions
        );
    }
}
