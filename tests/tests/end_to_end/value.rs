//! Ether sent to constructors and methods, and along with a deployment.

use alloy_primitives::{Address, B256, U256};
use alloy_sol_types::{SolCall, SolValue};
use r55::testing::Receipt;
use r55_tests::{
    Twins,
    abi::{Vault::*, VaultFactory::*},
};

use crate::{ALICE, BOB};

/// Above 2^64.
const AMOUNT: U256 = U256::from_limbs([5, 3, 0, 0]);

fn pay(twins: &mut Twins, to: Address, call: impl SolCall) -> Receipt {
    twins
        .run(|chain| chain.tx().value(AMOUNT).send_raw(to, call.abi_encode()))
        .rust
}

#[test]
fn only_what_is_payable_takes_ether() {
    let mut twins = Twins::default();
    let deployed = twins.run(|chain| chain.tx().value(AMOUNT).deploy("Vault", (ALICE,)));
    let vault = deployed.rust.address().unwrap();
    assert!(pay(&mut twins, vault, depositCall { account: BOB }).is_success());
    assert!(!pay(&mut twins, vault, depositOfCall { account: BOB }).is_success());

    assert_eq!(twins.rust.balance(vault), AMOUNT + AMOUNT);
    for account in [ALICE, BOB] {
        assert_eq!(twins.call(vault, depositOfCall { account }), AMOUNT);
    }
}

#[test]
fn a_contract_without_a_constructor_refuses_ether() {
    let receipts =
        Twins::default().run(|chain| chain.tx().value(U256::ONE).deploy("VaultFactory", ()));
    assert!(!receipts.rust.is_success());
}

#[test]
fn a_deployment_carries_ether() {
    let mut twins = Twins::default();
    let factory = twins.deploy("VaultFactory", ());
    let receipt = pay(
        &mut twins,
        factory,
        openCall::new((ALICE, AMOUNT - U256::ONE)),
    );
    let vault = receipt.returns::<openCall>().unwrap();
    assert_eq!(twins.rust.balance(vault), AMOUNT - U256::ONE);
    assert_eq!(twins.rust.balance(factory), U256::ONE);
}

#[test]
fn a_failed_deployment_reverts_with_the_constructors_data_or_none() {
    let mut twins = Twins::default();
    let factory = twins.deploy("VaultFactory", ());
    let refused = pay(&mut twins, factory, openCall::new((Address::ZERO, AMOUNT)));
    assert_eq!(refused.error(), Some(NoAccount {}));

    let too_poor = pay(
        &mut twins,
        factory,
        openCall::new((ALICE, AMOUNT + U256::ONE)),
    );
    assert!(!too_poor.is_success() && too_poor.output.is_empty());
}

#[test]
fn a_deployment_carries_ether_and_a_salt() {
    let mut twins = Twins::default();
    let factory = twins.deploy("VaultFactory", ());
    let chain = &mut twins.rust;
    let salt = B256::repeat_byte(9);
    let data = [
        &chain.creation_code("Vault").unwrap()[..],
        &ALICE.abi_encode(),
    ]
    .concat();

    let call = openWithSaltCall::new((ALICE, AMOUNT, salt));
    let receipt = chain.tx().value(AMOUNT).send(factory, call).unwrap();
    let vault = receipt.returns::<openWithSaltCall>().unwrap();
    assert_eq!(vault, factory.create2_from_code(salt, data));
    assert_eq!(chain.balance(vault), AMOUNT);
    assert_eq!(
        chain.call(vault, depositOfCall { account: ALICE }).unwrap(),
        AMOUNT
    );
}
