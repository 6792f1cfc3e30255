//! The tables of `docs/contracts.md`: each Rust cell is in a contract, which does what its twin does.

use alloy_primitives::{B256, Signature, U256};
use alloy_sol_types::{SolCall, sol};

use crate::{ALICE, OWNER, assert_artifacts_are_solcs, deployed};

sol!(Guide, "solidity/out/Guide.json");

#[test]
fn each_row_of_the_tables_is_in_the_contract() {
    let squeezed = |code: &str| code.split_whitespace().collect::<String>();
    let compiled = squeezed(include_str!("../../library/basics/src/guide.rs"));
    let guide = include_str!("../../../docs/contracts.md");
    let mut sections = guide.split("\n## ");
    let tables = sections.find(|it| it.starts_with("From Solidity")).unwrap();
    let cells = tables.lines().filter_map(|line| line.split('|').nth(2));
    let snippets = Vec::from_iter(cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)));
    assert!(snippets.len() > 50);
    for snippet in snippets {
        assert!(
            compiled.contains(&squeezed(snippet)),
            "{snippet} is not in guide.rs"
        );
    }
}

#[test]
fn the_rows_do_what_their_solidity_does() {
    use Guide::*;
    assert_artifacts_are_solcs("basics", &["Guide", "GuideChild"]);
    let (mut twins, guide) = deployed("basics", "Guide", (U256::from(250),));
    let mut succeeds = |sender, call: payAllCall| twins.send(sender, guide, call).rust.is_success();
    assert!(!succeeds(OWNER, payAllCall {}) && !succeeds(ALICE, payAllCall {}));
    for count in 1..=10 {
        twins.run(|chain| chain.tx().value(U256::from(count)).send_raw(guide, []));
        assert_eq!(
            twins.send(OWNER, guide, payAllCall {}).rust.is_success(),
            count < 10
        );
    }
    assert!(
        twins
            .run(|chain| chain.tx().send_raw(guide, [1]))
            .rust
            .is_success()
    );
    twins.call(guide, transferOwnershipCall::new((ALICE,)));
    assert_eq!(twins.call(guide, reserveCall {}).to::<u64>(), 10);
    twins.call(guide, maxCall {});
    twins.call(guide, tokenURICall {});

    for amount in [U256::from(7), U256::ONE << 200, U256::MAX] {
        twins.send(OWNER, guide, quoteCall::new((guide, amount)));
        twins.send(OWNER, guide, totalCall::new((vec![amount; 3],)));
    }
    let signature = Signature::test_signature();
    let (r, s) = (signature.r().into(), signature.s().into());
    assert!(
        !twins
            .call(guide, signerCall::new((Signed { v: 27, r, s },)))
            ._0
            .is_zero()
    );

    // A CREATE2 address depends on the code, so the two chains part here.
    let token = twins.deploy_solidity("ERC20", (OWNER,));
    twins.call(
        token,
        r55_tests::abi::ERC20::mintCall::new((guide, U256::MAX)),
    );
    for chain in [&mut twins.rust, &mut twins.solidity] {
        chain.set_balance(ALICE, U256::from(40));
        chain.set_timestamp(2);
        assert_eq!(
            chain
                .call(guide, rewardCall::new((token, ALICE, B256::ZERO)))
                .unwrap(),
            ALICE
        );
        let balance = chain.call(token, r55_tests::abi::ERC20::balanceOfCall::new((ALICE,)));
        assert_eq!(balance.unwrap(), U256::from(42));
    }
}
