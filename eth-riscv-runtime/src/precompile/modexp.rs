//! Modular powers: EIP-198.

use alloc::vec::Vec;

use super::invoke::Precompile;
use crate::abi;
use crate::buffer::scratch;
use crate::error::Panic;
use crate::num::U256;
use crate::word::WORD;

const MODEXP: Precompile = Precompile(0x05);

/// `base ** exponent % modulus`, with no overflow. A `modulus` of zero is `Panic(0x12)`.
#[must_use]
pub fn mod_exp(base: U256, exponent: U256, modulus: U256) -> U256 {
    if modulus.is_zero() {
        Panic::DivisionByZero.raise();
    }
    let size = WORD as u8;
    MODEXP.call_with(&(size, size, size, base, exponent, modulus))
}

/// [`mod_exp`] for longer numbers, highest byte first. The result is as long as `modulus`.
///
/// From Osaka on, each may have 1,024 bytes at most.
///
/// A `modulus` of zero is `Panic(0x12)`.
#[must_use]
pub fn mod_exp_bytes(base: &[u8], exponent: &[u8], modulus: &[u8]) -> Vec<u8> {
    if modulus.iter().all(|byte| *byte == 0) {
        Panic::DivisionByZero.raise();
    }
    let numbers = [base, exponent, modulus];
    let mut input = abi::encode(&numbers.map(|number| number.len() as u64));
    for number in numbers {
        input.extend_from_slice(number);
    }
    let mut power = scratch(modulus.len());
    MODEXP.fill(&input, &mut power);
    power
}
