//! A proxy moves from the Solidity token to the Rust one, over the same storage.

use alloy_primitives::{Address, U256};
use alloy_sol_types::{SolCall, SolValue};
use r55_tests::Twins;
use r55_tests::abi::{ERC20::*, UpgradeableProxy::upgradeToCall};

use crate::{ALICE, BOB, OWNER};

/// Holds the Solidity token's creation code, so that the proxy can run its constructor.
const SET_UP: Address = Address::repeat_byte(0x5E);

#[test]
fn a_proxy_upgraded_to_rust_keeps_its_token() {
    let amount = U256::from::<u16>;
    let mut twins = Twins::default();
    let old = twins.deploy_solidity("ERC20", (OWNER,));
    let creation = twins.solidity.creation_code("ERC20").unwrap();
    for chain in [&mut twins.rust, &mut twins.solidity] {
        chain.set_code(SET_UP, [&creation[..], &OWNER.abi_encode()].concat());
    }
    let token = twins.deploy_solidity("UpgradeableProxy", (old, SET_UP));
    twins.call(token, mintCall::new((ALICE, amount(1000))));
    twins.send(ALICE, token, transferCall::new((BOB, amount(300))));
    twins.send(ALICE, token, approveCall::new((OWNER, amount(50))));

    // The new code's own storage has another owner, which must not show through.
    let new = twins.deploy("ERC20", (BOB,));
    assert!(twins.rust.code(new).starts_with(b"\xEFR55"));
    twins.call(token, upgradeToCall::new((new,)));
    twins.rust.set_code(old, [0xFE]);

    assert_eq!(twins.call(token, nameCall {}), "R55 Token");
    assert_eq!(twins.call(token, ownerCall {}), OWNER);
    assert_eq!(twins.call(token, balanceOfCall::new((ALICE,))), amount(700));
    assert_eq!(
        twins.call(token, allowanceCall::new((ALICE, OWNER))),
        amount(50)
    );

    twins.call(token, transferFromCall::new((ALICE, BOB, amount(20))));
    twins.call(token, mintCall::new((BOB, amount(5))));
    assert_eq!(twins.call(token, balanceOfCall::new((BOB,))), amount(325));
    assert_eq!(twins.call(token, totalSupplyCall {}), amount(1005));
    let refused = twins.send(
        OWNER,
        token,
        transferFromCall::new((ALICE, BOB, amount(31))),
    );
    let error = refused.rust.error::<ERC20InsufficientAllowance>().unwrap();
    assert_eq!(error.allowance, amount(30));
}
