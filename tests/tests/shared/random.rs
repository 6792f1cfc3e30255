//! Seeded random transactions, sent to a contract and its twin.

use std::{cell::RefCell, collections::BTreeSet};

use alloy_primitives::{Address, Bytes, Selector, U256};
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed, TestRunner},
};
use r55::testing::Receipt;
use r55_tests::{Twins, solidity_artifacts};

use crate::{ALICE, BOB, OWNER, twin_artifacts};

/// Few, so that they meet. The zero address sends too: only then can some checks fail.
const ACCOUNTS: &[Address] = &[OWNER, ALICE, BOB, Address::ZERO];

#[derive(Clone, Debug)]
struct Transaction {
    sender: Address,
    value: U256,
    calldata: Bytes,
}

/// The functions that succeeded in a run, and the errors that it reverted with.
#[derive(Default)]
#[must_use]
pub(crate) struct Reached {
    functions: BTreeSet<Selector>,
    errors: BTreeSet<Selector>,
}

impl Reached {
    pub(crate) fn record(&mut self, calldata: &[u8], receipt: &Receipt) {
        if receipt.is_success() {
            self.functions.extend(selector(calldata));
        } else {
            self.errors.extend(selector(&receipt.output));
        }
    }

    /// Checks that the run reached every function of this twin, and exactly these errors: two
    /// contracts that always revert would agree too.
    #[track_caller]
    pub(crate) fn assert_all(self, twin: &str, errors: &[[u8; 4]]) {
        self.assert_all_but(twin, &[], errors);
    }

    /// The same, for a twin with some functions that cannot succeed.
    #[track_caller]
    pub(crate) fn assert_all_but(mut self, twin: &str, failing: &[[u8; 4]], errors: &[[u8; 4]]) {
        for selector in failing {
            assert!(
                self.functions.insert(selector.into()),
                "{selector:x?} succeeded"
            );
        }
        let artifact = twin_artifacts::read(solidity_artifacts(), twin);
        let identifiers = artifact["methodIdentifiers"].as_object().unwrap().values();
        let functions = identifiers.map(|hex| hex.as_str().unwrap().parse().unwrap());
        assert_eq!(self.functions, functions.collect());
        assert_eq!(self.errors, errors.iter().map(Selector::from).collect());
    }

    /// Checks that the run reached these functions, and exactly these errors.
    #[track_caller]
    #[allow(dead_code, reason = "not every suite uses it")]
    pub(crate) fn assert_at_least(self, functions: &[[u8; 4]], errors: &[[u8; 4]]) {
        let functions = BTreeSet::from_iter(functions.iter().map(Selector::from));
        assert_eq!(&functions - &self.functions, BTreeSet::new(), "not reached");
        assert_eq!(self.errors, errors.iter().map(Selector::from).collect());
    }
}

pub(crate) fn account() -> impl Strategy<Value = Address> {
    select(ACCOUNTS)
}

/// Mostly small, else at a limb's edge, at the top, or anything.
pub(crate) fn amount() -> impl Strategy<Value = U256> {
    let edge = (select(&[64usize, 128, 192, 255]), 0..2u8)
        .prop_map(|(bits, below)| (U256::ONE << bits) - U256::from(below));
    prop_oneof![
        6 => (0..20u8).prop_map(U256::from),
        2 => edge,
        2 => (0..2u8).prop_map(|below| U256::MAX - U256::from(below)),
        1 => any::<[u64; 4]>().prop_map(U256::from_limbs),
    ]
}

/// The calldata as it is, or cut short, with a bit flipped, or with bytes after it. A flip makes
/// an unknown selector, dirty padding or another value.
fn maybe_damaged(calldata: Vec<u8>) -> impl Strategy<Value = Vec<u8>> {
    let intact = || Just(calldata.clone());
    prop_oneof![
        9 => intact(),
        1 => (intact(), 0..calldata.len()).prop_map(|(data, end)| data[..end].into()),
        2 => (intact(), any::<Index>(), 0..8).prop_map(|(mut data, byte, bit)| {
            *byte.get_mut(&mut data) ^= 1u8 << bit;
            data
        }),
        1 => (intact(), vec(any::<u8>(), 1..70)).prop_map(|(data, tail)| [data, tail].concat()),
    ]
}

/// Sends sequences of `calls`, some damaged or with ether, to what `deploy` makes. A sequence on
/// which the twins differ is shrunk and printed.
pub(crate) fn compare(
    deploy: impl Fn() -> (Twins, Address),
    calls: impl Strategy<Value = Vec<u8>>,
) -> Reached {
    compare_intact(deploy, calls.prop_flat_map(maybe_damaged))
}

/// The same, with no damage to the calldata.
pub(crate) fn compare_intact(
    deploy: impl Fn() -> (Twins, Address),
    calls: impl Strategy<Value = Vec<u8>>,
) -> Reached {
    let some_wei = select(&[0usize, 64, 128]).prop_map(|bits| U256::ONE << bits);
    let wei = prop_oneof![19 => Just(U256::ZERO), 1 => some_wei];
    let transaction = (account(), wei, calls).prop_map(|(sender, value, calldata)| Transaction {
        sender,
        value,
        calldata: calldata.into(),
    });
    let mut config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(55);
    }

    let reached = RefCell::new(Reached::default());
    let outcome = TestRunner::new(config).run(&vec(transaction, 1..30), |transactions| {
        let (mut twins, contract) = deploy();
        for &account in ACCOUNTS {
            twins.set_balance(account, U256::ONE << 160);
        }
        for Transaction {
            sender,
            value,
            calldata,
        } in transactions
        {
            let receipt = twins
                .run(|chain| {
                    chain
                        .tx()
                        .sender(sender)
                        .value(value)
                        .send_raw(contract, &calldata)
                })
                .rust;
            reached.borrow_mut().record(&calldata, &receipt);
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
    reached.into_inner()
}

fn selector(data: &[u8]) -> Option<Selector> {
    data.first_chunk().map(Selector::from)
}
