//! A contract made of components, against one made by inheritance.

use alloy_primitives::{Address, U256};
use alloy_sol_types::{SolCall, SolError};
use proptest::{prelude::*, sample::select};
use r55_tests::Twins;
use r55_tests::abi::{Admin, Composed::*, ComposedClient, Owned, Switch, Tally};

use crate::{OWNER, random, random::account};

fn composed() -> (Twins, Address) {
    let mut twins = Twins::default();
    let composed = twins.deploy("Composed", (OWNER, U256::from(9)));
    (twins, composed)
}

#[test]
fn random_transactions_match_the_twin() {
    let without_arguments = vec![
        clearCall::SELECTOR,
        versionCall::SELECTOR,
        Owned::ownerCall::SELECTOR,
        Switch::isOnCall::SELECTOR,
        Tally::countCall::SELECTOR,
    ];
    let calls = prop_oneof![
        any::<(u16,)>().prop_map(|args| addCall::new(args).abi_encode()),
        Just(Admin::toggleCall {}.abi_encode()),
        (account(),).prop_map(|args| Owned::transferOwnershipCall::new(args).abi_encode()),
        Just(renounceOwnershipCall {}.abi_encode()),
        select(without_arguments).prop_map(Vec::from),
    ];
    let own = [SwitchedOff::SELECTOR, InUse::SELECTOR];
    let errors = [Owned::OwnedErrors::SELECTORS, &own].concat();
    random::compare(composed, calls).assert_all("Composed", &errors);
}

#[test]
fn the_constructor_raises_its_own_errors_and_its_components() {
    let mut twins = Twins::default();
    let mut deploy = |owner: Address, level: u8| {
        twins
            .run(|chain| chain.tx().deploy("Composed", (owner, U256::from(level))))
            .rust
    };
    assert_eq!(deploy(OWNER, 10).error(), Some(LevelTooHigh::new((10,))));
    let ownerless = Owned::OwnableInvalidOwner::new((Address::ZERO,));
    assert_eq!(deploy(Address::ZERO, 0).error(), Some(ownerless));
}

#[test]
fn a_component_receives_ether() {
    let (mut twins, composed) = composed();
    let receipts = twins.run(|chain| chain.tx().value(U256::ONE).send_raw(composed, []));
    assert!(receipts.rust.is_success());
    assert_eq!(receipts.rust.logs.len(), 1);
}

#[test]
fn the_handle_has_the_methods_of_every_component() {
    let (mut twins, composed) = composed();
    let client = twins.deploy("ComposedClient", ());
    twins.call(composed, Owned::transferOwnershipCall::new((client,)));
    let seen = twins.call(client, ComposedClient::tourCall::new((composed,)));
    assert_eq!(<(_, _, _, _, _)>::from(seen), (7, 12, 1, true, client));
}

#[test]
fn a_component_has_no_artifact() {
    let built = |name| {
        r55_tests::rust_artifacts()
            .join(format!("{name}.json"))
            .exists()
    };
    assert_eq!(
        ["Composed", "Admin", "Ownable"].map(built),
        [true, false, false]
    );
}
