//! The test chain itself.

use std::fs;

use alloy_sol_types::{Revert, SolError, SolEvent, sol};
use r55::{
    Syscall as S,
    revm::primitives::{U256, hardfork::SpecId, hex},
    testing::{Chain, Error},
};

use crate::support::{Arg::*, *};

sol! {
    function echo(uint256 value) returns (uint256);
    #[derive(Debug, PartialEq)]
    event Seen(uint256 value);
    #[derive(Debug, PartialEq)]
    error Refused(uint256 value);
}

fn echo_code() -> Vec<u8> {
    let script = Script::new()
        .word(S::CallDataLoad, [Number(4)])
        .log(b"not an event");
    script
        .effect(S::Log1, [Transcript, Topics(vec![Seen::SIGNATURE_HASH])])
        .code(Vm::Riscv)
}

fn reverting(data: Vec<u8>) -> Chain {
    chain_with([(
        A,
        Script::new()
            .effect(S::Revert, [Data(data)])
            .code(Vm::Riscv),
    )])
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T, Error>, words: &str) {
    let message = format!("{:?}", result.unwrap_err());
    assert!(message.contains(words), "{message}");
}

#[test]
fn artifacts_read_the_same_however_they_were_saved() {
    let directory = tempfile::tempdir().unwrap();
    let code = hex::encode(deploying(&echo_code(), &[]));
    let clean = format!("{{\n\"abi\": [],\n\"bytecode\": {{\"object\": \"0x{code}\"}}\n}}\n");
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let bare = clean.replace(&format!("0x{code}"), &code.to_uppercase());
    for text in [clean, windows, bare] {
        fs::write(directory.path().join("Echo.json"), text).unwrap();
        let mut chain = Chain::with_artifacts(directory.path());
        let echo = chain.deploy("Echo", ()).unwrap();
        assert_eq!(
            chain.call(echo, echoCall { value: U256::MAX }).unwrap(),
            U256::MAX
        );
    }
}

#[test]
fn a_bad_artifact_is_named_with_its_fault() {
    let directory = tempfile::tempdir().unwrap();
    let mut chain = Chain::with_artifacts(directory.path());
    let part = |data| {
        format!(
            r#"{{"parts": [{{"address": "{:040}", "codeHash": "00", "data": "{data}"}}]}}"#,
            0
        )
    };
    let cases = [
        ("{", "Token.json is not a contract artifact: EOF"),
        ("{}", "missing field `bytecode`"),
        (
            r#"{"parts": [{"address": "0x12", "codeHash": "", "data": ""}]}"#,
            "a part's address is malformed",
        ),
        (
            &part("0xzz"),
            "the data of part 0x0000000000000000000000000000000000000000 is not hex",
        ),
        (&part("0x00"), "does not match its codeHash"),
        (
            r#"{"bytecode": {"object": "0x__lib__0"}}"#,
            "Token.json is not hex",
        ),
        (r#"{"bytecode": {"object": "0x"}}"#, "Token.json is empty"),
    ];
    for (text, message) in cases {
        fs::write(directory.path().join("Token.json"), text).unwrap();
        assert_says(chain.deploy("Token", ()), message);
    }
    let listing = r#"Tokne.json does not exist; the artifacts there are ["Token"]"#;
    assert_says(chain.deploy("Tokne", ()), listing);
    assert_says(new_chain().deploy("Token", ()), "Chain::with_artifacts");
}

#[test]
fn receipts_decode_events_and_errors() {
    let value = word(5);
    let receipt = chain_with([(A, echo_code())])
        .tx()
        .send(A, echoCall { value })
        .unwrap();
    assert_eq!(receipt.events::<Seen>(), [Seen { value }]);
    assert_says(receipt.address(), "created no contract");

    let receipt = call(&mut reverting(Refused { value }.abi_encode()));
    assert_eq!(receipt.error::<Refused>(), Some(Refused { value }));
    assert_eq!(receipt.error::<Revert>(), None);
}

#[test]
fn a_failed_call_says_why() {
    let echo = |mut chain: Chain| chain.call(A, echoCall { value: word(1) });
    assert_says(
        echo(reverting(Revert::from("no\x1b").abi_encode())),
        r#"with "no\u{1b}""#,
    );
    assert_says(echo(reverting(vec![])), "reverted with no data");
    assert_says(echo(reverting(vec![0xAB])), "reverted with 0xab");
    assert_says(
        echo(chain_with([(A, image(&[0; 2]))])),
        "illegal instruction in 0x",
    );
    assert_says(echo(new_chain()), "0 bytes as the result of echo(uint256)");
}

#[test]
fn a_refused_transaction_changes_nothing() {
    let mut chain = new_chain();
    assert_says(
        chain.tx().sender(B).value(word(1)).send_raw(A, []),
        "lack of funds",
    );
    assert_eq!((chain.nonce(B), chain.balance(A)), (0, U256::ZERO));
}

#[test]
fn what_a_test_sets_reaches_the_contract_on_any_fork() {
    let script = Script::new()
        .address(S::Caller)
        .word(S::SLoad, [Word(word(1))]);
    let mut chain = new_chain();
    chain.set_storage(A, word(1), word(11));
    chain.set_code(
        A,
        script
            .word(S::Timestamp, [])
            .word(S::SelfBalance, [])
            .code(Vm::Riscv),
    );
    chain.set_balance(B, word(9));
    chain.block_mut().timestamp = word(77);
    let mut chain = chain.with_spec(SpecId::LONDON);
    let receipt = chain.tx().sender(B).value(word(4)).send_raw(A, []).unwrap();
    assert_eq!(
        words(&receipt),
        [address_word(B), word(11), word(77), word(4)]
    );
    assert_eq!((chain.nonce(B), chain.balance(B)), (1, word(5)));
}
