//! Initialisers, and the guard of `init`.

use alloy_primitives::Address;
use alloy_sol_types::{Revert, SolCall, SolError, sol};
use proptest::{prelude::*, sample::select};
use r55::testing::Chain;

use super::{PACKAGE, data, proxy};
use crate::random::{account, compare};
use crate::{ALICE, BOB, OWNER, deployed, twins};

sol!(Staged, "solidity/out/Staged.json");
sol!(function setUp(););
use Staged::*;

/// The step of `Staged` that calls `Ownable::init`.
const TAKE_OWNERSHIP: u8 = 6;

#[test]
fn initializers_are_openzeppelins() {
    let step = || prop_oneof![0..=TAKE_OWNERSHIP, Just(TAKE_OWNERSHIP)];
    let version = select(vec![0, 1, 2, 3, 4, 5, u64::MAX]);
    let calls = prop_oneof![
        3 => step().prop_map(|step| initializeCall { step }.abi_encode()),
        6 => (version, step()).prop_map(|it| reinitializeCall::new(it).abi_encode()),
        3 => step().prop_map(|step| takeCall { step }.abi_encode()),
        2 => account().prop_map(|to| transferOwnershipCall::new((to,)).abi_encode()),
        1 => select(vec![ownerCall::SELECTOR, renounceOwnershipCall::SELECTOR]).prop_map(Vec::from),
    ];
    let errors = [
        InvalidInitialization::SELECTOR,
        NotInitializing::SELECTOR,
        OwnableInvalidOwner::SELECTOR,
        OwnableUnauthorizedAccount::SELECTOR,
        Revert::SELECTOR,
    ];
    compare(|| deployed(PACKAGE, "Staged", (Vec::<u16>::new(),)), calls)
        .assert_all("Staged", &errors);
}

#[test]
fn a_constructor_may_repeat_and_nest_initializers_as_in_openzeppelin() {
    let mut twins = twins(PACKAGE);
    let mut deploys = |steps: [u16; 2]| {
        let receipts = twins.run(|chain| chain.tx().deploy("Staged", (steps.to_vec(),)));
        receipts.rust.is_success()
    };
    let pairs = (0..5).flat_map(|first| (0..5).map(move |second| [first, second]));
    let refused = Vec::from_iter(pairs.filter(|steps| !deploys(*steps)));
    assert_eq!(refused, [[3, 1], [3, 2], [3, 3], [4, 1], [4, 2], [4, 3]]);
}

#[track_caller]
fn assert_init_is_refused(chain: &mut Chain, contract: Address, owner: Address) {
    for caller in [ALICE, BOB] {
        let receipt = chain.tx().sender(caller).send(contract, setUpCall).unwrap();
        let reason = receipt.error::<Revert>().unwrap().reason;
        assert_eq!(reason, "`init` needs a #[constructor] or an initializer");
    }
    assert_eq!(chain.call(contract, ownerCall).unwrap(), owner);
}

#[test]
fn an_exposed_init_gives_nobody_the_ownership() {
    let mut chain = twins(PACKAGE).rust;
    let contract = chain.deploy("Unguarded", ()).unwrap();
    assert_init_is_refused(&mut chain, contract, Address::ZERO);
}

#[test]
fn behind_a_proxy_an_exposed_init_serves_only_the_proxys_constructor() {
    let mut twins = twins(PACKAGE);
    let proxies =
        [&twins.rust, &twins.solidity].map(|it| it.creation_code("StandardProxy").unwrap());
    let implementation = twins.rust.deploy("Unguarded", ()).unwrap();
    for code in proxies {
        let proxy = twins
            .rust
            .deploy_code(&code, (implementation, data(setUpCall)))
            .unwrap();
        assert_init_is_refused(&mut twins.rust, proxy, OWNER);
    }
}

#[test]
fn a_second_caller_cannot_initialize_with_or_without_a_proxy() {
    let initialize = || initializeCall {
        step: TAKE_OWNERSHIP,
    };
    let (mut twins, direct) = deployed(PACKAGE, "Staged", (Vec::<u16>::new(),));
    twins.call(direct, initialize());
    let proxied = proxy(&mut twins, direct, initialize());
    for contract in [direct, proxied] {
        let again = twins.send(ALICE, contract, initialize()).rust;
        assert!(again.error::<InvalidInitialization>().is_some());
        let bare = twins
            .send(
                ALICE,
                contract,
                takeCall {
                    step: TAKE_OWNERSHIP,
                },
            )
            .rust;
        assert!(bare.error::<NotInitializing>().is_some());
        assert_eq!(twins.call(contract, ownerCall), OWNER);
    }
}
