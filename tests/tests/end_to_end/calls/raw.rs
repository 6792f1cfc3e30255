//! Raw calls, a proxy, ether and raw deployments.

use alloy_primitives::{Address, B256, Bytes, U256, hex};
use alloy_sol_types::{SolCall, SolValue, sol};
use r55_tests::Twins;
use r55_tests::abi::{ERC20, RawCaller::*, Witness};

use super::{GAS_METER, WEI, canned, flood, funded, install, word};
use crate::{ALICE, BOB, OWNER};

#[test]
fn each_kind_of_call_has_its_own_context() {
    let (mut twins, caller) = funded("RawCaller");
    let witness = twins.deploy_solidity("Witness", ());
    let sent = U256::from(5);
    twins.set_balance(OWNER, WEI);
    let contexts = [0, 1, 2, 3].map(|kind| {
        let call = rawCall::new((kind, witness, WEI, 200_000, hex!("0102").into()));
        let receipts = twins.run(|chain| chain.tx().value(sent).send(caller, call.clone()));
        let called = receipts
            .rust
            .success()
            .unwrap()
            .events::<Witness::Called>()
            .pop();
        called.map(|called| (called.context, called.sender, called.value))
    });
    let expected = [
        Some((witness, caller, WEI)),
        None,
        Some((caller, OWNER, sent)),
        Some((caller, caller, WEI)),
    ];
    assert_eq!(contexts, expected);
}

#[test]
fn each_kind_of_call_gives_exact_bytes_and_obeys_its_cap() {
    let (mut twins, caller) = funded("RawCaller");
    let mut cases = vec![
        (ALICE, true, vec![]),
        (install(&mut twins, GAS_METER), true, word(999_998)),
    ];
    for len in [0, 1, 33, 4096] {
        let data: Vec<u8> = (1..=u8::MAX).cycle().take(len).collect();
        for reverts in [false, true] {
            // It copies the answer from its own code, since a delegate call has other storage.
            let [high, low] = (len as u16).to_be_bytes();
            let end = if reverts { 0xfd } else { 0xf3 };
            let code = [0x61, high, low, 0x80, 0x60, 10, 0x5f, 0x39, 0x5f, end];
            cases.push((
                install(&mut twins, &[&code, &data[..]].concat()),
                !reverts,
                data.clone(),
            ));
        }
    }
    for (to, success, data) in cases {
        for kind in 0..4 {
            let call = rawCall::new((kind, to, U256::ZERO, 1_000_000, data.clone().into()));
            let answer: (bool, Bytes) = twins.call(caller, call).into();
            assert_eq!(answer, (success, data.clone().into()));
        }
    }
}

#[test]
fn an_answer_outlives_the_next_call() {
    let (mut twins, caller) = funded("RawCaller");
    for reverts in [false, true] {
        let (first, second) = (
            canned(&mut twins, reverts, &word(1)),
            canned(&mut twins, reverts, b"two"),
        );
        // The second call cannot afford this value, and leaves no return data.
        for (value, two) in [(U256::ZERO, Bytes::from("two")), (U256::MAX, Bytes::new())] {
            let answers: (_, _, _) = twins
                .call(
                    caller,
                    bothCall {
                        first,
                        second,
                        value,
                    },
                )
                .into();
            assert_eq!(answers, (word(1).into(), two.clone(), two));
        }
    }
}

#[test]
fn a_glance_at_a_huge_answer_copies_one_word() {
    let (mut twins, caller) = funded("RawCaller");
    let [small, huge] = [false, true].map(|huge| {
        let to = flood(&mut twins, false, huge);
        twins.send(OWNER, caller, glanceCall { to }).rust
    });
    assert_eq!(huge.returns::<glanceCall>().unwrap()._0, 1 << 20);
    assert!(huge.gas_used.abs_diff(small.gas_used) < 50);
    let to = canned(&mut twins, true, &word(7));
    assert_eq!(twins.call(caller, glanceCall { to })._1, U256::from(7));
}

#[test]
fn a_caller_sees_what_a_reentrant_call_wrote() {
    let (mut twins, caller) = funded("RawCaller");
    let counts = twins.call(
        caller,
        aroundCall::new((caller, bumpCall.abi_encode().into())),
    );
    assert_eq!((counts._0, counts._1), (U256::ZERO, U256::ONE));
}

#[test]
fn ether_goes_to_any_account_that_takes_it() {
    let (mut twins, caller) = funded("RawCaller");
    let (witness, refuser) = (
        twins.deploy_solidity("Witness", ()),
        canned(&mut twins, true, b"no"),
    );
    // By Bob's turn there is none left.
    for (to, paid) in [
        (refuser, false),
        (ALICE, true),
        (witness, true),
        (BOB, false),
    ] {
        let receipt = twins.send(OWNER, caller, payCall { to, value: WEI }).rust;
        assert_eq!(
            (receipt.is_success(), twins.rust.balance(to) == WEI),
            (paid, paid)
        );
    }
}

#[test]
fn a_failed_creation_leaves_its_revert_data_and_no_address() {
    let (mut twins, caller) = funded("RawCaller");
    let (good, bad) = (
        Bytes::from(hex!("6001 5f f3")),
        Bytes::from(hex!("6001 5f 52 6020 5f fd")),
    );
    let mut create = |second: &Bytes, value| -> (_, _, _) {
        let call = createTwoCall::new((good.clone(), second.clone(), value, B256::repeat_byte(9)));
        twins.call(caller, call).into()
    };
    assert_eq!(
        create(&bad, U256::ZERO),
        (caller.create(1), Address::ZERO, word(1).into())
    );
    let salted = caller.create2_from_code(B256::repeat_byte(9), &good);
    assert_eq!(create(&good, WEI), (caller.create(3), salted, Bytes::new()));
}

#[test]
fn a_contract_predicts_where_it_will_deploy() {
    sol! {
        function predict(address owner, bytes32 salt) returns (address);
        function make(address owner, bytes32 salt) returns (address);
    }
    let mut chain = Twins::default().rust;
    let (factory, salt) = (
        chain.deploy("Predictor", ()).unwrap(),
        B256::with_last_byte(1),
    );
    let data = [
        &chain.creation_code("ERC20").unwrap()[..],
        &BOB.abi_encode(),
    ]
    .concat();
    let expected = factory.create2_from_code(salt, data);
    assert_eq!(
        chain.call(factory, predictCall::new((BOB, salt))).unwrap(),
        expected
    );
    assert_eq!(
        chain.call(factory, makeCall::new((BOB, salt))).unwrap(),
        expected
    );
}

#[test]
fn a_rust_proxy_serves_a_token_in_either_language() {
    let mut twins = Twins::default();
    for token in [
        twins.deploy("ERC20", (OWNER,)),
        twins.deploy_solidity("ERC20", (OWNER,)),
    ] {
        let proxy = twins.deploy("Forwarder", (token,));
        for chain in [&mut twins.rust, &mut twins.solidity] {
            chain.set_storage(proxy, U256::from(5), OWNER.into_word().into());
        }
        twins.call(proxy, ERC20::mintCall::new((ALICE, WEI)));
        assert_eq!(twins.call(proxy, ERC20::balanceOfCall::new((ALICE,))), WEI);
        assert_eq!(twins.call(token, ERC20::totalSupplyCall), U256::ZERO);
        let refusal = twins
            .send(BOB, proxy, ERC20::transferCall::new((ALICE, WEI)))
            .rust;
        assert!(refusal.error::<ERC20::ERC20InsufficientBalance>().is_some());
    }
}
