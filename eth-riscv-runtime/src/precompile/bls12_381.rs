//! The curve BLS12-381: EIP-2537, which needs Prague.
//!
//! A point that is not on the curve reverts, and so does an empty list. All zeros, which `default()`
//! gives, is infinity. **The two additions do not check that a point is in its subgroup.**

use contract_derive::Abi;

use super::invoke::{Precompile, concatenated};
use crate::num::U256;

const G1_ADD: Precompile = Precompile(0x0B);
const G1_MSM: Precompile = Precompile(0x0C);
const G2_ADD: Precompile = Precompile(0x0D);
const G2_MSM: Precompile = Precompile(0x0E);
const PAIRING: Precompile = Precompile(0x0F);
const MAP_TO_G1: Precompile = Precompile(0x10);
const MAP_TO_G2: Precompile = Precompile(0x11);

/// An element of the base field. Its ABI encoding is the precompiles' 64 bytes.
#[derive(Abi, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fp {
    /// The bits from the 256th up.
    pub high: u128,
    /// The others.
    pub low: U256,
}

/// An element of the extension field: `c0 + c1 * i`.
#[derive(Abi, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fp2 {
    /// The real part.
    pub c0: Fp,
    /// The imaginary part.
    pub c1: Fp,
}

/// A point of the first group.
#[derive(Abi, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are its coordinates")]
pub struct G1Affine {
    pub x: Fp,
    pub y: Fp,
}

/// A point of the second group.
#[derive(Abi, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are its coordinates")]
pub struct G2Affine {
    pub x: Fp2,
    pub y: Fp2,
}

/// The sum of two points of the first group.
///
/// It reverts if a point is not on the curve.
#[must_use]
pub fn g1_add(a: G1Affine, b: G1Affine) -> G1Affine {
    G1_ADD.call_with(&(a, b))
}

/// The sum of each point times its scalar, in the first group.
///
/// It reverts if the list is empty, or a point is not in its subgroup.
#[must_use]
pub fn g1_msm(terms: &[(G1Affine, U256)]) -> G1Affine {
    G1_MSM.call(&concatenated(terms))
}

/// The sum of two points of the second group.
///
/// It reverts if a point is not on the curve.
#[must_use]
pub fn g2_add(a: G2Affine, b: G2Affine) -> G2Affine {
    G2_ADD.call_with(&(a, b))
}

/// The sum of each point times its scalar, in the second group.
///
/// It reverts if the list is empty, or a point is not in its subgroup.
#[must_use]
pub fn g2_msm(terms: &[(G2Affine, U256)]) -> G2Affine {
    G2_MSM.call(&concatenated(terms))
}

/// Whether the product of the pairings is one.
///
/// It reverts if the list is empty, or a point is not in its subgroup.
#[must_use = "a failed check gives `false`, and does not revert"]
pub fn pairing_check(pairs: &[(G1Affine, G2Affine)]) -> bool {
    PAIRING.call(&concatenated(pairs))
}

/// The point of the first group that an element maps to.
///
/// It reverts if the element is not in the field.
#[must_use]
pub fn map_to_g1(element: Fp) -> G1Affine {
    MAP_TO_G1.call_with(&element)
}

/// The point of the second group that an element maps to.
///
/// It reverts if the element is not in the field.
#[must_use]
pub fn map_to_g2(element: Fp2) -> G2Affine {
    MAP_TO_G2.call_with(&element)
}
