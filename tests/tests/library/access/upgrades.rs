//! ERC-1967 and UUPS.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::{Panic, SolCall, SolError, sol};
use proptest::{prelude::*, sample::select};
use r55_tests::Twins;

use super::{PACKAGE, data, proxy};
use crate::random::{account, compare};
use crate::{ALICE, BOB, OWNER, deployed, twins};

sol!(UupsCoin, "solidity/out/UupsCoin.json");
sol!(ProxySlots, "solidity/out/ProxySlots.json");
sol!(StandardProxy, "solidity/out/StandardProxy.json");
use UupsCoin::*;

const INITIALIZE: initializeCall = initializeCall {
    supply: U256::from_limbs([1000, 0, 0, 0]),
};

/// Deploys on both chains what `compare` then starts each sequence from.
fn restoring(twins: Twins, contract: Address) -> impl Fn() -> (Twins, Address) {
    let (rust, solidity) = (twins.rust.snapshot(), twins.solidity.snapshot());
    move || {
        let mut twins = crate::twins(PACKAGE);
        twins.rust.restore(&rust);
        twins.solidity.restore(&solidity);
        (twins, contract)
    }
}

#[test]
fn uups_behind_a_proxy_is_openzeppelins() {
    let (mut twins, first) = deployed(PACKAGE, "UupsCoin", ());
    let coin = proxy(&mut twins, first, INITIALIZE);
    let targets = vec![
        first,
        twins.deploy("UupsCoin", ()),
        twins.deploy_solidity("UupsCoin", ()),
        twins.deploy_solidity("FixedBeacon", (first,)),
        twins.deploy("Handover", (OWNER,)),
        coin,
        ALICE,
    ];
    // Only the first three can be upgraded to.
    let target = prop_oneof![select(targets[..3].to_vec()), select(targets)];
    let migrate = || (1..6_u64, 0..9_u64).prop_map(|it| data(migrateCall::new(it)));
    let then = prop_oneof![
        6 => Just(Bytes::new()),
        2 => migrate(),
        1 => select(vec![data(INITIALIZE), Bytes::from([1])]),
    ];
    let views = vec![
        termsCall::SELECTOR,
        proxiableUUIDCall::SELECTOR,
        UPGRADE_INTERFACE_VERSIONCall::SELECTOR,
    ];
    let calls = prop_oneof![
        8 => (target, then).prop_map(|it| upgradeToAndCallCall::new(it).abi_encode()),
        1 => migrate().prop_map(Vec::from),
        1 => select(views).prop_map(Vec::from),
    ];
    let functions = [
        upgradeToAndCallCall::SELECTOR,
        migrateCall::SELECTOR,
        termsCall::SELECTOR,
        UPGRADE_INTERFACE_VERSIONCall::SELECTOR,
    ];
    let errors = [
        ERC1967InvalidImplementation::SELECTOR,
        ERC1967NonPayable::SELECTOR,
        FailedCall::SELECTOR,
        InvalidInitialization::SELECTOR,
        OwnableUnauthorizedAccount::SELECTOR,
        Panic::SELECTOR,
        UUPSUnauthorizedCallContext::SELECTOR,
        UUPSUnsupportedProxiableUUID::SELECTOR,
    ];
    compare(restoring(twins, coin), calls).assert_at_least(&functions, &errors);
}

#[test]
fn an_implementation_can_be_neither_initialized_nor_upgraded() {
    let (mut twins, coin) = deployed(PACKAGE, "UupsCoin", ());
    let initialized = twins.send(ALICE, coin, INITIALIZE).rust;
    assert!(initialized.error::<InvalidInitialization>().is_some());
    // The zero address is the owner there.
    let upgrade = upgradeToAndCallCall::new((coin, Bytes::new()));
    let upgraded = twins.send(Address::ZERO, coin, upgrade).rust;
    assert!(upgraded.error::<UUPSUnauthorizedCallContext>().is_some());
    assert!(!twins.call(coin, proxiableUUIDCall).is_zero());
}

#[test]
fn a_proxy_needs_code_and_an_initializer() {
    use StandardProxy::{ERC1967InvalidImplementation, ERC1967ProxyUninitialized};
    let (mut twins, coin) = deployed(PACKAGE, "UupsCoin", ());
    let mut deploy = |arguments: (Address, Bytes)| {
        twins
            .run(|chain| chain.tx().deploy("StandardProxy", arguments.clone()))
            .rust
    };
    assert!(
        deploy((coin, Bytes::new()))
            .error::<ERC1967ProxyUninitialized>()
            .is_some()
    );
    assert!(
        deploy((ALICE, data(INITIALIZE)))
            .error::<ERC1967InvalidImplementation>()
            .is_some()
    );
}

/// On the twins' other chain it is Solidity throughout, and each step compares raw storage with that.
#[test]
fn a_token_goes_from_solidity_to_rust_and_back_with_its_state() {
    for deploy_proxy in [Twins::deploy_solidity, Twins::deploy] {
        let mut twins = twins(PACKAGE);
        let solidity = twins.deploy_solidity("UupsCoin", ());
        let rust = twins.deploy("UupsCoin", ());
        assert!(twins.rust.code(rust).starts_with(b"\xEFR55"));
        let coin = deploy_proxy(&mut twins, "StandardProxy", (solidity, data(INITIALIZE)));
        twins.call(coin, approveCall::new((BOB, U256::from(50))));

        for (round, implementation) in (1..).zip([rust, solidity, rust]) {
            let pay = transferFromCall::new((OWNER, ALICE, U256::from(10)));
            assert!(twins.send(BOB, coin, pay).rust.is_success());
            let upgrade =
                upgradeToAndCallCall::new((implementation, data(migrateCall::new((round + 1, 3)))));
            let refused = twins.send(ALICE, coin, upgrade.clone()).rust;
            assert!(refused.error::<OwnableUnauthorizedAccount>().is_some());
            let upgraded = twins.send(OWNER, coin, upgrade).rust;
            assert_eq!(
                upgraded.events::<Upgraded>()[0].implementation,
                implementation
            );

            assert_eq!(twins.call(coin, balanceOfCall::new((ALICE,))), 10 * round);
            assert_eq!(
                twins.call(coin, allowanceCall::new((OWNER, BOB))),
                50 - 10 * round
            );
            assert_eq!(twins.call(coin, totalSupplyCall), INITIALIZE.supply);
            assert_eq!(twins.call(coin, symbolCall), "COIN");
            assert_eq!(twins.call(coin, ownerCall), OWNER);
            assert_eq!(
                <(u64, u64)>::from(twins.call(coin, termsCall)),
                (3 * round, 1000)
            );
            let again = twins.send(ALICE, coin, INITIALIZE).rust;
            assert!(again.error::<InvalidInitialization>().is_some());
        }
    }
}

#[test]
fn the_slots_of_erc_1967_are_openzeppelins() {
    use ProxySlots::*;
    let (mut twins, slots) = deployed(PACKAGE, "ProxySlots", ());
    let beacons = [slots, ALICE].map(|target| twins.deploy_solidity("FixedBeacon", (target,)));
    let target = || select(vec![slots, beacons[0], beacons[1], ALICE]);
    let then = || {
        let change = account().prop_map(|admin| data(changeAdminCall { admin }));
        prop_oneof![2 => Just(Bytes::new()), 2 => change, 1 => Just(Bytes::from([1]))]
    };
    let calls = prop_oneof![
        3 => (target(), then()).prop_map(|it| upgradeCall::new(it).abi_encode()),
        3 => (target(), then()).prop_map(|it| upgradeBeaconCall::new(it).abi_encode()),
        1 => account().prop_map(|admin| changeAdminCall { admin }.abi_encode()),
        1 => Just(slotsCall.abi_encode()),
    ];
    let functions = [
        upgradeCall::SELECTOR,
        upgradeBeaconCall::SELECTOR,
        changeAdminCall::SELECTOR,
        slotsCall::SELECTOR,
    ];
    let errors = [
        ProxySlots::ERC1967InvalidImplementation::SELECTOR,
        ProxySlots::ERC1967NonPayable::SELECTOR,
        ProxySlots::FailedCall::SELECTOR,
        ERC1967InvalidAdmin::SELECTOR,
        ERC1967InvalidBeacon::SELECTOR,
        Panic::SELECTOR,
    ];
    compare(restoring(twins, slots), calls).assert_at_least(&functions, &errors);
}
