use alloy_sol_types::{EventTopic, Revert, SolError, SolEvent, sol};
use eth_riscv_runtime::error::{ContractError, Panic};
use eth_riscv_runtime::event::Event;
use eth_riscv_runtime::prelude::*;

mod solidity {
    super::sol! {
        error Closed();
        error Refused(bytes data, uint256 body);
        event Noted(string indexed text, int8 indexed level, string[] indexed tags, bytes data, bool last);
        event Quiet(uint8 indexed a, uint8 indexed b, uint8 indexed c, uint8 indexed d) anonymous;
    }
}

type Amount = U256;

#[derive(Debug, PartialEq, Error)]
enum Failure {
    #[error(transparent)]
    Call(CallError),
    Closed,
    Refused {
        data: Bytes,
        body: Amount,
    },
}

#[derive(Event)]
struct Noted {
    #[indexed]
    text: String,
    #[indexed]
    level: i8,
    #[indexed]
    tags: Vec<String>,
    data: Bytes,
    last: bool,
}

#[derive(Event)]
#[event(anonymous)]
struct Quiet(#[indexed] u8, #[indexed] u8, #[indexed] u8, #[indexed] u8);

fn data(error: &impl ContractError) -> Vec<u8> {
    error.with_data(<[u8]>::to_vec)
}

fn log(event: impl Event) -> (Vec<B256>, Vec<u8>) {
    event.with_log(|topics, data| (topics.iter().map(B256::from).collect(), data.to_vec()))
}

#[test]
fn custom_errors_are_soliditys_both_ways() {
    let (bytes, body) = (Bytes::from([1, 2, 3]), U256::from(42));
    for (ours, theirs) in [
        (Failure::Closed, solidity::Closed.abi_encode()),
        (
            Failure::Refused {
                data: bytes.clone(),
                body,
            },
            solidity::Refused { data: bytes, body }.abi_encode(),
        ),
        (CallError::Reverted(vec![9; 5].into()).into(), vec![9; 5]),
    ] {
        assert_eq!(data(&ours), theirs);
        assert_eq!(CallError::Reverted(theirs.into()).reason(), Some(ours));
    }
    assert_eq!(CallError::NoCode.reason::<Failure>(), None);
}

#[test]
fn strings_and_panics_are_soliditys() {
    let reverted = Revert::from("no").abi_encode();
    assert_eq!(data(&"no"), reverted);
    assert_eq!(
        CallError::Reverted(reverted.into()).reason(),
        Some(String::from("no"))
    );
    let overflow = alloy_sol_types::Panic::from(alloy_sol_types::PanicKind::UnderOverflow);
    assert_eq!(data(&Panic::Overflow), overflow.abi_encode());
}

#[test]
fn indexed_strings_and_arrays_are_hashed() {
    let (tags, data) = (vec!["a".to_owned(), "b".repeat(33)], Bytes::from([1, 2, 3]));
    let theirs = solidity::Noted {
        text: keccak256("hello"),
        level: -1,
        tags: <sol!(string[]) as EventTopic>::encode_topic(&tags).0,
        data: data.clone(),
        last: true,
    };
    let theirs = theirs.encode_log_data();
    let ours = log(Noted {
        text: "hello".into(),
        level: -1,
        tags,
        data,
        last: true,
    });
    assert_eq!(ours, (theirs.topics().to_vec(), theirs.data.to_vec()));
}

#[test]
fn an_anonymous_event_has_four_topics_of_its_own() {
    let theirs = solidity::Quiet {
        a: 1,
        b: 2,
        c: 3,
        d: 4,
    }
    .encode_log_data();
    assert_eq!(
        log(Quiet(1, 2, 3, 4)),
        (theirs.topics().to_vec(), Vec::new())
    );
}
