//! Encoding, decoding, dispatch and panics, against solc's.

mod calldata;
mod codec;
mod dispatch;
mod library_panics;
mod memory;
mod panics;

use alloy_primitives::{Address, U256, keccak256};
use r55::testing::Receipt;
use r55_tests::Twins;

/// Calldata, or with an empty signature only arguments, written word by word.
fn words(signature: &str, words: &[U256]) -> Vec<u8> {
    let selector_size = if signature.is_empty() { 0 } else { 4 };
    let mut data = keccak256(signature)[..selector_size].to_vec();
    data.extend(words.iter().flat_map(U256::to_be_bytes::<32>));
    data
}

fn deployed(name: &str) -> (Twins, Address) {
    let mut twins = Twins::default();
    let contract = twins.deploy(name, ());
    (twins, contract)
}

#[track_caller]
fn send(twins: &mut Twins, to: Address, calldata: &[u8]) -> Receipt {
    twins.run(|chain| chain.tx().send_raw(to, calldata)).rust
}
