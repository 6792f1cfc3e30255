//! Calls, deployments and the environment, beside Solidity's.

mod environment;
mod precompiles;
mod raw;
mod typed;
mod wide_math;

use alloy_primitives::{Address, Bytes, U256, hex};
use r55_tests::Twins;

/// More than 64 bits hold.
const WEI: U256 = U256::from_limbs([7, 1, 0, 0]);

/// Returns the gas that it has after `GAS`, which costs 2.
const GAS_METER: &[u8] = &hex!("5a 5f 52 6020 5f f3");

/// A contract with twice [`WEI`].
fn funded(name: &str) -> (Twins, Address) {
    let mut twins = Twins::default();
    let contract = twins.deploy(name, ());
    twins.set_balance(contract, WEI + WEI);
    (twins, contract)
}

fn install(twins: &mut Twins, code: &[u8]) -> Address {
    let address = Address::from_word(alloy_primitives::keccak256(code));
    twins.rust.set_code(address, code);
    twins.solidity.set_code(address, code);
    address
}

fn canned(twins: &mut Twins, reverts: bool, data: &[u8]) -> Address {
    twins.deploy_solidity("CannedAnswer", (reverts, Bytes::copy_from_slice(data)))
}

/// A contract that returns or reverts with a mebibyte of zeros, or with one word. Both first pay
/// for the same memory, so that any difference in gas is the caller's.
fn flood(twins: &mut Twins, reverts: bool, huge: bool) -> Address {
    let len = if huge { hex!("100000") } else { hex!("000020") };
    let end = if reverts { 0xfd } else { 0xf3 };
    install(
        twins,
        &[&hex!("62100000 51 62")[..], &len, &[0x5f, end]].concat(),
    )
}

fn word(number: u64) -> Vec<u8> {
    U256::from(number).to_be_bytes_vec()
}
