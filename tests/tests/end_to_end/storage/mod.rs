//! Each kind of storage, against solc's raw slots.

mod calls;
mod upgrade;

use alloy_primitives::{Address, Bytes, U256, uint};
use alloy_sol_types::{Panic, PanicKind, SolCall, SolError, sol};
use r55::revm::primitives::hardfork::SpecId;
use r55_tests::Twins;

use crate::{OWNER, random};

sol! {
    function setPair(int8 small, uint8 count);
    function packed();
    function setStrings(string text, bytes blob);
    function strings();
    function deleteSome();
    function reserves();
    function popNumber();
    function setNumber(uint256 position, uint16 value);
    function pushNumbers(uint8 position, uint16 value);
    function deposit(uint256 amount);
    function note(int8 step, uint256 amount) returns (int8 step, address caller, uint256 sum);
    function readAroundReentry() returns (uint8 earlier, uint8 later, int8 step, address caller);
    function walkWhileShrinking() returns (uint16);
    function addressesAfter(uint32 rounds) returns (uint64[5]);
}

fn deployed(name: &str) -> (Twins, Address) {
    let mut twins = Twins::default();
    let contract = twins.deploy(name, ());
    (twins, contract)
}

fn compare(name: &str) {
    random::compare(|| deployed(name), calls::any_call(name)).assert_all(name, &[Panic::SELECTOR]);
}

fn set_slot(twins: &mut Twins, contract: Address, slot: u8, word: U256) {
    for chain in [&mut twins.rust, &mut twins.solidity] {
        chain.set_storage(contract, U256::from(slot), word);
    }
}

#[track_caller]
fn assert_panics(twins: &mut Twins, contract: Address, call: impl SolCall, kind: PanicKind) {
    let receipt = twins.send(OWNER, contract, call).rust;
    assert_eq!(receipt.error(), Some(Panic::from(kind)));
}

#[test]
fn random_transactions_on_values_strings_structs_and_mappings() {
    compare("StoredValues");
}

#[test]
fn random_transactions_on_vectors_and_arrays() {
    compare("StoredLists");
}

#[test]
fn random_transactions_on_chosen_slots_and_transient_storage() {
    compare("StoredPlaces");
}

#[test]
fn a_negative_byte_leaves_its_neighbour_alone() {
    let (mut twins, store) = deployed("StoredValues");
    twins.call(store, setPairCall::new((-1, 7)));
    assert_eq!(twins.rust.storage(store, U256::ZERO), U256::from(0x07ff));
}

#[test]
fn a_stored_number_that_is_no_variant_panics() {
    let (mut twins, store) = deployed("StoredValues");
    set_slot(&mut twins, store, 0, U256::from(3) << 24);
    assert_panics(
        &mut twins,
        store,
        packedCall {},
        PanicKind::EnumConversionError,
    );
}

#[test]
fn a_string_whose_length_contradicts_its_form_panics() {
    // Long with 31 bytes, and short with 32.
    for head in [63, 64] {
        let (mut twins, store) = deployed("StoredValues");
        set_slot(&mut twins, store, 2, U256::from(head));
        let (kind, write) = (
            PanicKind::StorageEncodingError,
            setStringsCall::new(("a".into(), Bytes::new())),
        );
        assert_panics(&mut twins, store, stringsCall {}, kind);
        assert_panics(&mut twins, store, write, kind);
        assert_panics(&mut twins, store, deleteSomeCall {}, kind);
    }
}

#[test]
fn an_empty_pop_and_an_index_past_the_end_panic() {
    let (mut twins, store) = deployed("StoredLists");
    assert_panics(
        &mut twins,
        store,
        popNumberCall {},
        PanicKind::EmptyArrayPop,
    );
    twins.call(store, pushNumbersCall::new((2, 9)));
    for index in [U256::from(2), U256::ONE << 64, U256::MAX] {
        let call = setNumberCall::new((index, 1));
        assert_panics(&mut twins, store, call, PanicKind::ArrayOutOfBounds);
    }
}

#[test]
fn a_packed_struct_is_read_with_one_load() {
    // Between these forks SLOAD went from 50 gas to 200, and nothing else here changed.
    let [before, after] = [SpecId::HOMESTEAD, SpecId::TANGERINE].map(|fork| {
        let (twins, store) = deployed("StoredValues");
        let receipt = twins
            .rust
            .with_spec(fork)
            .tx()
            .send(store, reservesCall {})
            .unwrap();
        assert!(receipt.is_success());
        receipt.gas_used
    });
    // 5/16 of those 150 gas is taken off the surcharge on the instructions that follow.
    assert!(
        (after - before).abs_diff(150 * 11 / 16) <= 1,
        "{before} and {after}"
    );
}

#[test]
fn a_namespace_starts_where_erc_7201s_example_does() {
    let (mut twins, store) = deployed("StoredPlaces");
    twins.call(store, depositCall::new((U256::from(5),)));
    let slot = uint!(0x183a6125c38840424c4a85fa12bab2ab606c4b6d0e7cc73c0c06ba5300eab500_U256);
    assert_eq!(twins.rust.storage(store, slot), U256::from(5));
}

#[test]
fn transient_values_end_with_the_transaction() {
    let (mut twins, store) = deployed("StoredPlaces");
    for _ in 0..2 {
        assert_eq!(
            twins.call(store, noteCall::new((0, U256::ONE))).sum,
            U256::ONE
        );
    }
}

#[test]
fn the_caller_reads_what_a_reentrant_call_wrote() {
    let (mut twins, store) = deployed("StoredPlaces");
    let seen = twins.call(store, readAroundReentryCall {});
    assert_eq!(
        (seen.earlier, seen.later, seen.step, seen.caller),
        (0, 1, 1, Address::ZERO)
    );
}

#[test]
fn iteration_stops_at_the_end_that_a_reentrant_call_left() {
    let (mut twins, store) = deployed("StoredPlaces");
    assert_eq!(twins.call(store, walkWhileShrinkingCall {}), 1 + 2 + 3);
}

#[test]
fn accesses_leak_no_memory() {
    let mut chain = Twins::default().rust;
    let churn = chain.deploy("StoredChurn", ()).unwrap();
    let [few, many] =
        [2, 50].map(|rounds| chain.call(churn, addressesAfterCall { rounds }).unwrap());
    assert_eq!(few, many);
}
