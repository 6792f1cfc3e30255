//! Solidity contracts that call and create Rust ones.

use alloy_primitives::{Address, B256, Bytes, U256};
use alloy_sol_types::{SolCall, SolValue};
use r55::testing::Chain;
use r55_tests::{
    Twins,
    abi::{Deployer, ERC20, TokenClient},
};

use crate::{ALICE, BOB, HOLDING, OWNER, token_held_by_alice};

fn token_creation_data(chain: &Chain, owner: Address) -> Bytes {
    let code = chain.creation_code("ERC20").unwrap();
    [&code[..], &owner.abi_encode()].concat().into()
}

#[test]
fn solidity_decodes_the_tokens_answers() {
    let (mut twins, token) = token_held_by_alice();
    let client = twins.deploy_solidity("TokenClient", ());
    let answer = twins.call(client, TokenClient::describeCall::new((token, ALICE)));
    assert_eq!(
        (
            &*answer.name,
            &*answer.symbol,
            answer.decimals,
            answer.balance
        ),
        ("R55 Token", "R55", 18, HOLDING)
    );
}

#[test]
fn solidity_spends_an_allowance_and_then_gets_the_error() {
    let (mut twins, token) = token_held_by_alice();
    let client = twins.deploy_solidity("TokenClient", ());
    let pay = TokenClient::payCall::new((token, BOB, HOLDING));
    twins.send(ALICE, token, ERC20::approveCall::new((client, HOLDING)));
    twins.send(ALICE, client, pay.clone());
    assert_eq!(
        twins.call(token, ERC20::balanceOfCall::new((BOB,))),
        HOLDING
    );

    let error = ERC20::ERC20InsufficientAllowance {
        spender: client,
        allowance: U256::ZERO,
        needed: HOLDING,
    };
    assert_eq!(twins.send(ALICE, client, pay).rust.error(), Some(error));
}

#[test]
fn solidity_creates_a_token_or_gets_the_constructors_error() {
    let mut twins = Twins::default();
    let deployer = twins.deploy_solidity("Deployer", ());
    let mut create = |owner| {
        let receipts = twins.run(|chain| {
            let data = token_creation_data(chain, owner);
            chain.tx().send(deployer, Deployer::createCall { data })
        });
        receipts.rust
    };
    let owner = Address::ZERO;
    assert_eq!(
        create(owner).error(),
        Some(ERC20::OwnableInvalidOwner { owner })
    );

    let token = create(ALICE).returns::<Deployer::createCall>().unwrap();
    assert_eq!(token, deployer.create(1));
    assert_eq!(twins.call(token, ERC20::ownerCall {}), ALICE);
}

#[test]
fn solidity_creates_a_token_with_a_salt() {
    let mut twins = Twins::default();
    let deployer = twins.deploy_solidity("Deployer", ());
    let chain = &mut twins.rust;
    let (data, salt) = (token_creation_data(chain, OWNER), B256::repeat_byte(7));
    let expected = deployer.create2_from_code(salt, &data);

    let token = chain
        .call(deployer, Deployer::createWithSaltCall { data, salt })
        .unwrap();
    assert_eq!(token, expected);
    assert_eq!(chain.call(token, ERC20::ownerCall {}).unwrap(), OWNER);
}
