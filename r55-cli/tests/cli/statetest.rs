//! `r55 statetest`. The roots and hashes here were worked out with the Python packages `trie` and `rlp`.

use serde_json::{Value, json};

use crate::support::{Run, Scratch, encodings};

const ROOT: &str = "0x29cf78e3b7fe81485a26dd0c25d5b95f6c0f41487290e77f20ea0a8fd8387f8c";
const LOGS: &str = "0x76275b04ed497ac917ddd036d536213983374ea71bb487f650eaa8973801cbb3";
const FIRST_ROOT: &str = "0x6c304f6ee83c1f7e272fca15317c3b990d8d1dc95f34b687d9c7b580ec410025";
const NO_LOGS: &str = "0x1dcc4de8dec75d7aab85b567b6ccd41ad312451b948a7413f0a142fd40d49347";

/// A call that stores and logs, and the same call with too little gas to start.
fn test() -> Value {
    let [sender, contract, miner] = ["11", "22", "33"].map(|byte| format!("0x{}", byte.repeat(20)));
    let account =
        |balance, code| json!({ "balance": balance, "nonce": "0x00", "code": code, "storage": {} });
    let indexes = |gas| json!({ "data": 0, "gas": gas, "value": 0 });
    json!({ "store": {
        "env": {
            "currentCoinbase": miner,
            "currentGasLimit": "0x01000000",
            "currentNumber": "0x01",
            "currentTimestamp": "0x03e8",
            "currentBaseFee": "0x07",
        },
        "pre": {
            &sender: account("0x3b9aca00", "0x"),
            &contract: account("0x00", "0x60016000555f5fa000"),
        },
        "transaction": {
            "sender": sender,
            "to": contract,
            "nonce": "0x00",
            "gasPrice": "0x0a",
            "data": ["0x"],
            "gasLimit": ["0x0186a0", "0x5207"],
            "value": ["0x00"],
        },
        "post": { "Cancun": [
            { "indexes": indexes(0), "hash": ROOT, "logs": LOGS },
            { "indexes": indexes(1), "hash": FIRST_ROOT, "logs": NO_LOGS, "expectException": "IntrinsicGas" },
        ]},
    }})
}

/// The standard output of a run that must fail.
fn failing(scratch: &Scratch) -> String {
    let output = scratch.r55(&["statetest", "."]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_directory_is_searched_and_its_files_read_however_they_were_saved() {
    let (scratch, files) = (Scratch::new(), encodings(&format!("{:#}", test())));
    for (number, file) in files.iter().enumerate() {
        scratch.write(&format!("tests/{number}/store.json"), file);
    }
    scratch.write("tests/README.md", "Not a test");
    scratch.write("tests/._store.json", [0, 5, 22, 7]);
    assert_eq!(
        scratch.r55(&["statetest", "tests"]).succeeds(),
        format!("{} passed, 0 failed, 0 skipped\n", 2 * files.len())
    );
}

#[test]
fn each_kind_of_difference_fails_its_case() {
    for (case, field, value, reason) in [
        (
            0,
            "hash",
            json!(FIRST_ROOT),
            format!("the state root is {ROOT}, not {FIRST_ROOT}"),
        ),
        (
            0,
            "logs",
            json!(NO_LOGS),
            format!("the hash of logs is {LOGS}, not {NO_LOGS}"),
        ),
        (
            0,
            "expectException",
            json!("Any\x1b"),
            "should be refused: Any".into(),
        ),
        (
            1,
            "expectException",
            Value::Null,
            "the transaction was refused".into(),
        ),
        (
            1,
            "indexes",
            json!({ "data": 0, "gas": 2, "value": 0 }),
            "out of range".into(),
        ),
    ] {
        let (scratch, mut test) = (Scratch::new(), test());
        test["store"]["post"]["Cancun"][case][field] = value;
        scratch.write("store.json", test.to_string());
        let output = failing(&scratch);
        assert!(
            output.starts_with("FAILED ./store.json: store on Cancun"),
            "{output}"
        );
        assert!(
            output.contains(&reason) && !output.contains('\x1b'),
            "{output}"
        );
        assert!(
            output.ends_with("\n1 passed, 1 failed, 0 skipped\n"),
            "{output}"
        );
    }
}

/// Ethereum's `HighGasPrice` has been published with each of these roots for the first three forks.
#[test]
fn an_invalid_transaction_may_touch_the_coinbase_only_before_spurious_dragon() {
    const UNTOUCHED: &str = "0x1751725d1aad5298768fbcf64069b2c1b85aeaffcc561146067d6beedd08052a";
    const TOUCHED: &str = "0x7e18cda82e88b51f339192016b7f3e803051e1e115260efb25f8602b894226ec";
    let sender = "0xa94f5374fce5edbc8e2a8697c15331677e6ebf0b";
    let account =
        |balance| json!({ "balance": balance, "nonce": "0x00", "code": "0x", "storage": {} });

    let mut test = test();
    let store = &mut test["store"];
    store["env"]["currentCoinbase"] = json!("0x2adc25665018aa1fe0e6bc666dac8fc2697ff9ba");
    store["pre"] = json!({ sender: account("0x3b9aca00"), "d0".repeat(20): account("0x00") });
    store["transaction"]["sender"] = json!(sender);
    let refused = store["post"]["Cancun"][1].clone();
    let with_root = |root| {
        let mut case = refused.clone();
        case["hash"] = json!(root);
        case
    };
    store["post"] = json!({});
    for fork in ["Frontier", "Homestead", "EIP150", "EIP158", "Cancun"] {
        store["post"][fork] = json!([UNTOUCHED, TOUCHED, FIRST_ROOT].map(with_root));
    }

    let scratch = Scratch::new();
    scratch.write("store.json", test.to_string());
    let output = failing(&scratch);
    let forks_that_refuse = |root| {
        let lines = output
            .lines()
            .filter(|line| line.contains(&format!("not {root}")));
        let forks = lines.map(|line| line.split([' ', ',']).nth(4).unwrap());
        Vec::from_iter(forks)
    };
    assert_eq!(forks_that_refuse(TOUCHED), ["Cancun", "EIP158"]);
    assert_eq!(forks_that_refuse(FIRST_ROOT).len(), 5);
    assert!(
        output.ends_with("\n8 passed, 7 failed, 0 skipped\n"),
        "{output}"
    );
}

#[test]
fn a_fork_that_revm_lacks_is_skipped_with_the_reason() {
    let scratch = Scratch::new();
    scratch.write(
        "store.json",
        test().to_string().replace("Cancun", "Atlantis"),
    );
    let output = scratch.r55(&["statetest", "store.json"]).succeeds();
    assert!(
        output.ends_with("revm does not have this fork\n0 passed, 0 failed, 2 skipped\n"),
        "{output}"
    );
}

#[test]
fn a_file_that_is_no_test_fails_and_the_others_run() {
    let scratch = Scratch::new();
    scratch.write("a.json", &test().to_string()[..200]);
    scratch.write("b.json", test().to_string());
    let huge = std::fs::File::create(scratch.path("c.json")).unwrap();
    huge.set_len(1 << 40).unwrap();
    let output = failing(&scratch);
    assert!(output.contains("a.json: not a state test: EOF"), "{output}");
    assert!(
        output.contains("c.json: larger than the limit of 256 MiB"),
        "{output}"
    );
    assert!(
        output.ends_with("\n2 passed, 2 failed, 0 skipped\n"),
        "{output}"
    );
}

#[test]
fn a_run_of_nothing_fails() {
    let scratch = Scratch::new();
    scratch
        .r55(&["statetest", "."])
        .fails_saying("it holds no .json file");
    scratch
        .r55(&["statetest", "missing"])
        .fails_saying("missing: No such file");
    scratch.write("empty.json", "{}");
    scratch
        .r55(&["statetest", "."])
        .fails_saying("there are no cases");
}
