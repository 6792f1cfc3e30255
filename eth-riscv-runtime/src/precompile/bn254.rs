//! The curve BN254, also called alt_bn128: EIP-196 and EIP-197.
//!
//! A point that is not in its group reverts. All zeros, which `default()` gives, is infinity.

use contract_derive::Abi;

use super::invoke::{Precompile, concatenated};
use crate::num::U256;

const ADD: Precompile = Precompile(0x06);
const MUL: Precompile = Precompile(0x07);
const PAIRING: Precompile = Precompile(0x08);

/// The prime that coordinates are less than.
pub const FIELD_MODULUS: U256 = U256::from_limbs([
    0x3C20_8C16_D87C_FD47,
    0x9781_6A91_6871_CA8D,
    0xB850_45B6_8181_585D,
    0x3064_4E72_E131_A029,
]);

/// A point of the first group.
#[derive(Abi, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are its coordinates")]
pub struct G1Point {
    pub x: U256,
    pub y: U256,
}

/// A point of the second group. As in the precompile's input, each imaginary part comes first.
#[derive(Abi, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are its coordinates")]
pub struct G2Point {
    pub x_imaginary: U256,
    pub x_real: U256,
    pub y_imaginary: U256,
    pub y_real: U256,
}

impl core::ops::Neg for G1Point {
    type Output = Self;

    fn neg(mut self) -> Self {
        // A coordinate that is out of range stays so, for the precompile to refuse.
        if !self.y.is_zero() && self.y < FIELD_MODULUS {
            self.y = FIELD_MODULUS - self.y;
        }
        self
    }
}

/// The sum of two points. It reverts if one is not on the curve.
#[must_use]
pub fn add(a: G1Point, b: G1Point) -> G1Point {
    ADD.call_with(&(a, b))
}

/// A multiple of a point. It reverts if the point is not on the curve.
#[must_use]
pub fn mul(point: G1Point, scalar: U256) -> G1Point {
    MUL.call_with(&(point, scalar))
}

/// Whether the product of the pairings is one. **An empty list gives `true`.**
///
/// It reverts if a point is not in its group.
#[must_use = "a failed check gives `false`, and does not revert"]
pub fn pairing_check(pairs: &[(G1Point, G2Point)]) -> bool {
    PAIRING.call(&concatenated(pairs))
}
