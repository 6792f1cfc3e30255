//! The RIPEMD-160, BLAKE2 compression and identity precompiles.

use alloc::vec::Vec;

use alloy_primitives::{Address, FixedBytes};

use super::invoke::Precompile;
use crate::buffer::scratch;

const RIPEMD160: Precompile = Precompile(0x03);
const IDENTITY: Precompile = Precompile(0x04);
const BLAKE2F: Precompile = Precompile(0x09);

/// Solidity's `ripemd160`.
#[must_use]
pub fn ripemd160(data: &[u8]) -> FixedBytes<20> {
    // The hash is at the low end of its word, as an address is.
    RIPEMD160.call::<Address>(data).0
}

/// A copy of `data`, by way of the precompile. `to_vec` is cheaper.
#[must_use]
pub fn identity(data: &[u8]) -> Vec<u8> {
    let mut copy = scratch(data.len());
    IDENTITY.fill(data, &mut copy);
    copy
}

/// The state after `rounds` of BLAKE2b's compression function, as EIP-152 has it.
///
/// `offset` counts the message's bytes up to the end of this block.
#[must_use]
pub fn blake2f(
    rounds: u32,
    state: [u64; 8],
    block: &[u8; 128],
    offset: u128,
    is_last: bool,
) -> [u64; 8] {
    let mut input = [0; 213];
    input[..4].copy_from_slice(&rounds.to_be_bytes());
    input[4..68].copy_from_slice(state.map(u64::to_le_bytes).as_flattened());
    input[68..196].copy_from_slice(block);
    input[196..212].copy_from_slice(&offset.to_le_bytes());
    input[212] = is_last.into();
    let mut next = [[0; 8]; 8];
    BLAKE2F.fill(&input, next.as_flattened_mut());
    next.map(u64::from_le_bytes)
}
