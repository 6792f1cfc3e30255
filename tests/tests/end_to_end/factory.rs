//! A Rust contract that deploys and calls another.

use alloy_primitives::{Address, B256, U256};
use alloy_sol_types::{SolCall, SolValue};
use r55_tests::{
    Twins,
    abi::{ERC20, ERC20Factory::*},
};

use crate::{ALICE, BOB, OWNER};

fn factory_with_a_token() -> (Twins, Address, Address) {
    let mut twins = Twins::default();
    let factory = twins.deploy("ERC20Factory", ());
    let token = twins.call(factory, createTokenCall {});
    (twins, factory, token)
}

#[test]
fn it_creates_a_rust_token_at_the_address_of_its_nonce() {
    let (mut twins, factory, first) = factory_with_a_token();
    assert_eq!(first, factory.create(1));

    let token = factory.create(2);
    let receipt = twins.send(ALICE, factory, createTokenCall {}).rust;
    assert_eq!(receipt.returns::<createTokenCall>().unwrap(), token);
    assert_eq!(
        receipt.events::<TokenCreated>(),
        [TokenCreated {
            creator: ALICE,
            token
        }]
    );
    assert_eq!(twins.call(factory, creatorOfCall { token }), ALICE);
    assert_eq!(twins.call(token, ERC20::ownerCall {}), factory);

    let direct = twins.deploy("ERC20", (OWNER,));
    assert_eq!(twins.rust.code(token), twins.rust.code(direct));
}

/// The address hashes the creation code, so the twin's differs.
#[test]
fn a_salt_gives_the_address_of_eip_1014_once() {
    let (twins, factory, _) = factory_with_a_token();
    let salt = B256::repeat_byte(0x5A);
    let outcomes = [twins.rust, twins.solidity].map(|mut chain| {
        let code = chain.creation_code("ERC20").unwrap();
        let token = factory.create2_from_code(salt, [&code[..], &factory.abi_encode()].concat());

        let receipt = chain
            .tx()
            .send(factory, createTokenWithSaltCall { salt })
            .unwrap();
        assert_eq!(receipt.returns::<createTokenWithSaltCall>().unwrap(), token);
        assert_eq!(
            receipt.events::<TokenCreated>(),
            [TokenCreated {
                creator: OWNER,
                token
            }]
        );
        assert_eq!(chain.call(token, ERC20::ownerCall {}).unwrap(), factory);

        let again = chain
            .tx()
            .sender(ALICE)
            .send(factory, createTokenWithSaltCall { salt })
            .unwrap();
        assert!(!again.is_success());
        assert_eq!(chain.call(factory, creatorOfCall { token }).unwrap(), OWNER);
        (again.status, again.output)
    });
    assert_eq!(outcomes[0], outcomes[1]);
}

#[test]
fn only_the_creator_mints() {
    let (mut twins, factory, token) = factory_with_a_token();
    let mint = mintCall::new((token, BOB, U256::from(7)));
    let refused = twins.send(ALICE, factory, mint.clone());
    assert_eq!(refused.rust.error(), Some(NotCreator { account: ALICE }));

    twins.call(factory, mint);
    assert_eq!(
        twins.call(factory, balanceOfCall::new((token, BOB))),
        U256::from(7)
    );
}

#[test]
fn the_tokens_revert_passes_up() {
    let (mut twins, factory, token) = factory_with_a_token();
    let receipts = twins.send(
        OWNER,
        factory,
        mintCall::new((token, Address::ZERO, U256::ONE)),
    );
    assert_eq!(
        receipts.rust.error(),
        Some(ERC20::ERC20InvalidReceiver {
            receiver: Address::ZERO
        })
    );
}

#[test]
fn it_reads_a_solidity_token_too() {
    let (mut twins, factory, _) = factory_with_a_token();
    let token = twins.deploy_solidity("ERC20", (OWNER,));
    twins.call(token, ERC20::mintCall::new((BOB, U256::MAX)));
    assert_eq!(
        twins.call(factory, balanceOfCall::new((token, BOB))),
        U256::MAX
    );
}
