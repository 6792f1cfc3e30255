//! The recipient and the data of each act.

use alloy_primitives::{Address, B256, Bytes, U256};
use alloy_sol_types::{SolCall, sol};
use fastrand::Rng;
use r55_tests::abi::{Deployer, ERC20, ERC20Factory, RawCaller, Surroundings};

use super::act::Act;
use super::genesis::{Genesis, Token, USERS};
use super::timeline::Code;

sol! {
    function addressesAfter(uint32 rounds);
    function descend(uint64 seed);
}

/// EIP-3860's limit on creation data.
const EVM_CREATION_LIMIT: usize = 48 << 10;

/// `RawCaller`'s numbers for CALL, DELEGATECALL and CALLCODE.
const WRITING_CALLS: [u8; 3] = [0, 2, 3];

/// With no recipient, it is a creation.
type Message = (Option<Address>, Bytes);

pub(super) fn message(
    rng: &mut Rng,
    act: Act,
    code: Code,
    factory: Address,
    token: Token,
) -> Message {
    let genesis = Genesis::get();
    let family = genesis.family(code);
    let creation = family.factory_code.clone();
    let (user, amount) = (rng.choice(USERS).unwrap(), U256::from(rng.u16(..)));
    let salt = B256::from(U256::from(rng.u64(..)));
    // One spender, to keep each token's storage small.
    let approve = ERC20::approveCall::new((USERS[0], amount));

    match act {
        Act::Pay => (Some(user), Bytes::new()),
        Act::Deploy => (None, creation),
        Act::DeployOversized => {
            let mut padded = creation.to_vec();
            padded.resize(EVM_CREATION_LIMIT + rng.usize(1..2_000), 0);
            (None, padded.into())
        }
        Act::DeployFromEvm if rng.bool() => {
            call(genesis.evm_deployer, Deployer::createCall::new((creation,)))
        }
        Act::DeployFromEvm => call(
            genesis.evm_deployer,
            Deployer::createWithSaltCall::new((creation, salt)),
        ),
        Act::DeployFromRust => {
            let arguments = (creation, Bytes::new(), U256::ZERO, salt);
            call(
                genesis.rust_caller,
                RawCaller::createTwoCall::new(arguments),
            )
        }
        Act::CreateToken if rng.bool() => call(factory, ERC20Factory::createTokenCall {}),
        Act::CreateToken => call(factory, ERC20Factory::createTokenWithSaltCall { salt }),
        Act::Mint => call(
            token.factory,
            ERC20Factory::mintCall::new((token.address, user, amount)),
        ),
        Act::Approve => call(token.address, approve),
        Act::CallFromEvm => relay(rng, genesis.evm_caller, token.address, approve),
        Act::CallFromRust => relay(rng, genesis.rust_caller, token.address, approve),
        Act::Transfer => call(token.address, ERC20::transferCall::new((user, amount))),
        Act::Verify => (family.verifier, genesis.verify_call.clone()),
        Act::Compute if rng.u8(..4) == 0 => call(genesis.maze, descendCall::new((rng.u64(..256),))),
        Act::Compute => call(genesis.churn, addressesAfterCall::new((rng.u32(1..1_500),))),
        Act::ReadCode => {
            let account = family.verifier.unwrap();
            call(genesis.code_reader, Surroundings::ofAccountCall { account })
        }
        Act::Poke => (rng.choice(&family.small_programs).copied(), Bytes::new()),
    }
}

fn call(to: Address, call: impl SolCall) -> Message {
    (Some(to), call.abi_encode().into())
}

fn relay(rng: &mut Rng, caller: Address, to: Address, inner: impl SolCall) -> Message {
    let raw = RawCaller::rawCall {
        kind: rng.choice(WRITING_CALLS).unwrap(),
        to,
        value: U256::ZERO,
        cap: rng.u64(100_000..1_000_000),
        data: inner.abi_encode().into(),
    };
    call(caller, raw)
}
