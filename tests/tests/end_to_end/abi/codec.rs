//! Each kind of type, in each place where it can stand.

use std::{collections::BTreeSet, fs};

use alloy_primitives::{Address, B256, Selector, U256, keccak256, uint};
use alloy_sol_types::{Panic, SolError, SolValue};
use proptest::{prelude::*, strategy::ValueTree, test_runner::TestRunner};
use r55::testing::{Receipt, Status};
use r55_tests::{Twins, rust_artifacts};

use super::{calldata, deployed, send, words};
use crate::random;

const ECHO_STATIC: &str = "echo((int24,bool),uint8[2],address,uint8)";

fn error(name: &str) -> [u8; 4] {
    calldata::abi("Codec").errors[name][0].selector().0
}

pub(super) fn codec() -> (Twins, Address) {
    let mut twins = Twins::default();
    let order = (
        Address::ZERO,
        0u16,
        [(0, false); 2],
        "",
        Vec::<(i32, bool)>::new(),
    );
    let codec = twins.deploy("Codec", (order, 0u16));
    (twins, codec)
}

fn call(calldata: &[u8]) -> Receipt {
    let (mut twins, codec) = codec();
    send(&mut twins, codec, calldata)
}

#[test]
fn random_calls_with_nested_types_match_the_twin() {
    let errors = [error("Cancelled"), error("Refused"), Panic::SELECTOR];
    random::compare(codec, calldata::calls("Codec")).assert_all("Codec", &errors);
}

#[test]
fn random_calls_with_every_width_match_the_twin() {
    random::compare(|| deployed("Widths"), calldata::calls("Widths")).assert_all("Widths", &[]);
}

#[test]
fn random_deployments_match_the_twin() {
    let arguments = calldata::arguments(&calldata::abi("Codec").constructor.unwrap().inputs);
    let (mut runner, mut endings) = (TestRunner::deterministic(), BTreeSet::new());
    for wei in 0..300 {
        let arguments = arguments.new_tree(&mut runner).unwrap().current();
        let receipts = Twins::default().run(|chain| {
            let data = [&chain.creation_code("Codec")?[..], &arguments].concat();
            chain.tx().value(U256::from(wei % 2)).deploy_code(&data, ())
        });
        let Receipt { status, output, .. } = receipts.rust;
        let selector = output.first_chunk().map(Selector::from);
        endings.insert((status == Status::Revert).then_some(selector));
    }
    let [cancelled, panic] = [error("Cancelled"), Panic::SELECTOR].map(|it| Some(Some(it.into())));
    assert_eq!(endings, [None, Some(None), cancelled, panic].into());
}

#[test]
fn bytes_and_a_number_have_no_extra_offset() {
    let encoded = |number| uint!([0x40_U256, number, 3_U256, 0x010203_U256 << 232]);
    let [even, odd] = [42, 43].map(|number| encoded(U256::from(number)));
    let echo = |arguments| call(&words("echo(bytes,uint256)", arguments)).output;
    assert_eq!(echo(&even), words("", &even));
    assert_eq!(echo(&odd), words("Refused(bytes,uint256)", &odd));

    let note = ("\x01\x02\x03", Vec::<String>::new(), -1i8, B256::ZERO).abi_encode_params();
    let logs = call(&[words("note(string,bytes[],int8,bytes3)", &[]), note].concat()).logs;
    assert_eq!(logs[0].data.data, words("", &even));
    // The event is anonymous, and its string and array are hashed.
    let topics = [keccak256([1, 2, 3]), keccak256([]), !B256::ZERO, B256::ZERO];
    assert_eq!(logs[0].topics(), topics);
}

#[test]
fn three_indexed_fields_make_four_topics() {
    let (mut twins, codec) = codec();
    let place = &calldata::abi("Codec").functions["place"][0];
    // Every offset of zero leads back to these zeros.
    let receipt = send(
        &mut twins,
        codec,
        &[&place.selector()[..], &[0; 256]].concat(),
    );
    let event = calldata::abi("Codec").events["Placed"][0].selector();
    let topics = [
        event,
        keccak256([0; 6 * 32]),
        B256::ZERO,
        keccak256([0; 2 * 32]),
    ];
    assert_eq!(receipt.logs[0].topics(), topics);
}

#[test]
fn a_value_past_its_type_reverts_and_trailing_bytes_do_not() {
    // An int24, a bool, two enums, an address and a uint8.
    let limits = uint!([
        1_U256 << 23,
        2_U256,
        3_U256,
        3_U256,
        1_U256 << 160,
        256_U256
    ]);
    let largest = limits.map(|limit| limit - U256::ONE);
    assert!(call(&[words(ECHO_STATIC, &largest), vec![0xFF; 5]].concat()).is_success());
    for (index, limit) in limits.into_iter().enumerate() {
        let mut arguments = largest;
        arguments[index] = limit;
        let receipt = call(&words(ECHO_STATIC, &arguments));
        assert_eq!((receipt.status, receipt.output.len()), (Status::Revert, 0));
    }
}

#[test]
fn a_length_past_solcs_memory_is_panic_0x41() {
    let panic = Panic::from(0x41).abi_encode();
    let two_to_the_64 = U256::ONE << 64;
    for (signature, least) in [
        ("echo(bytes,uint256)", two_to_the_64 - U256::from(0xBF)),
        (
            "depthOfURI(uint256[][][])",
            (two_to_the_64 >> 5) - U256::from(5),
        ),
    ] {
        let output = |len| call(&words(signature, &[U256::from(0x40), U256::ZERO, len])).output;
        assert_eq!(output(least - U256::ONE), Vec::new());
        assert_eq!(output(least), panic);
        assert_eq!(output(two_to_the_64), panic);
    }
}

#[test]
fn the_interface_names_structs_and_enums() {
    let source = fs::read_to_string(rust_artifacts().join("ICodec.sol")).unwrap();
    for line in [
        "type Side is uint8;",
        "Tick[2] range;",
        "string orderNote;",
        "function check(Order memory order, Side side) external pure returns (Order memory);",
    ] {
        assert!(source.contains(line), "{line} is not in {source}");
    }
}
