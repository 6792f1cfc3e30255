//! The namespaces that an artifact lists.

use alloy_primitives::U256;
use alloy_sol_types::sol;
use r55_tests::library_artifacts;

use super::PACKAGE;
use crate::{OWNER, deployed, twin_artifacts};

sol!(function mark(););

#[test]
fn each_namespace_is_listed_where_the_code_writes_it() {
    let (mut twins, contract) = deployed(PACKAGE, "Scattered", ());
    twins.call(contract, markCall);

    let artifact = twin_artifacts::read(&library_artifacts(PACKAGE), "Scattered");
    let namespaces = artifact["storageNamespaces"]["namespaces"]
        .as_array()
        .unwrap();
    let last_variables = Vec::from_iter(namespaces.iter().map(|namespace| {
        let last = namespace["storage"].as_array().unwrap().last().unwrap();
        let word = twins
            .rust
            .storage(contract, last["slot"].as_str().unwrap().parse().unwrap());
        let value = word >> (8 * last["offset"].as_u64().unwrap());
        (
            namespace["label"].as_str().unwrap(),
            last["label"].as_str().unwrap(),
            value,
        )
    }));
    let expected = [
        ("Rates", "limit", U256::from(1)),
        ("book", "total_staked", U256::from(2)),
        ("ballots", "quorum", U256::from(3)),
        ("guardian", "guardian", OWNER.into_word().into()),
    ];
    assert_eq!(last_variables, expected);
}
