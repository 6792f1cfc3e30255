//! What a Rust contract can do with the 2300 gas of Solidity's `transfer`.

use alloy_primitives::{Address, U256};
use alloy_sol_types::SolCall;
use r55::testing::Receipt;
use r55_tests::{
    Twins,
    abi::{CountingWallet::receivedCall, LargeWallet::scrambleCall, Payer::payCall},
};

fn transfer_one_wei(twins: &mut Twins, account: Address) -> Receipt {
    let payer = twins.deploy_solidity("Payer", ());
    let input = payCall { account }.abi_encode();
    twins
        .run(|chain| chain.tx().value(U256::ONE).send_raw(payer, input.clone()))
        .rust
}

#[test]
fn an_empty_receive_is_reached_in_a_large_contract() {
    let mut twins = Twins::default();
    let wallet = twins.deploy("LargeWallet", ());
    let size = twins.rust.code(wallet).len();
    assert!(size > 30 * 1024, "the contract has only {size} bytes");
    twins.call(wallet, scrambleCall { seed: 7 });

    assert!(transfer_one_wei(&mut twins, wallet).is_success());
    assert_eq!(twins.rust.balance(wallet), U256::ONE);
}

#[test]
fn a_receive_that_stores_needs_more_than_the_stipend() {
    let mut twins = Twins::default();
    let wallet = twins.deploy("CountingWallet", ());
    assert!(!transfer_one_wei(&mut twins, wallet).is_success());
    assert_eq!(twins.rust.balance(wallet), U256::ZERO);

    twins.run(|chain| chain.tx().value(U256::ONE).send_raw(wallet, []));
    assert_eq!(twins.call(wallet, receivedCall {}), U256::ONE);
}
