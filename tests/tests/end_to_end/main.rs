//! Rust contracts, built and run as a user would, with solc's output as the expected values.

mod abi;
mod amm;
mod artifacts;
mod calls;
mod composition;
mod ed25519;
mod erc20;
mod erc721;
mod evm_caller;
mod factory;
mod failures;
#[expect(unreachable_pub, reason = "`pub` is what exposes a method")]
mod first_edition;
mod harness;
mod launchpad;
mod memory_routines;
mod nonreentrant;
mod parts;
mod probe;
#[path = "../shared/random.rs"]
mod random;
mod solidity_caller;
mod stipend;
mod storage;
#[path = "../shared/twin_artifacts.rs"]
mod twin_artifacts;
mod two_nodes;
mod value;

use alloy_primitives::{Address, U256};
use alloy_sol_types::SolCall;
use r55::testing::Chain;
use r55_tests::{Twins, abi::ERC20};

const OWNER: Address = Chain::SENDER;
const ALICE: Address = Address::repeat_byte(0xA1);
const BOB: Address = Address::repeat_byte(0xB0);

/// What Alice holds in [`token_held_by_alice`].
const HOLDING: U256 = U256::from_limbs([1000, 0, 0, 0]);

fn token_held_by_alice() -> (Twins, Address) {
    let mut twins = Twins::default();
    let token = twins.deploy("ERC20", (OWNER,));
    twins.call(token, ERC20::mintCall::new((ALICE, HOLDING)));
    (twins, token)
}
