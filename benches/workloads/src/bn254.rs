//! The pairing check on BN254, with which a Groth16 proof is verified.

use alloc::{vec, vec::Vec};
use substrate_bn::{AffineG1, AffineG2, Fq, Fq2, G1, G2, Gt, pairing_batch};

/// Takes pairs of finite points, coded as in EIP-197. Gives 1 if their pairings multiply to one.
pub fn run(input: &[u8]) -> Option<Vec<u8>> {
    let pairs: Option<Vec<_>> = input.chunks(6 * 32).map(pair).collect();
    Some(vec![(pairing_batch(&pairs?) == Gt::one()).into()])
}

fn pair(mut bytes: &[u8]) -> Option<(G1, G2)> {
    let first = AffineG1::new(element(&mut bytes)?, element(&mut bytes)?).ok()?;
    let second = AffineG2::new(complex(&mut bytes)?, complex(&mut bytes)?).ok()?;
    Some((first.into(), second.into()))
}

fn complex(bytes: &mut &[u8]) -> Option<Fq2> {
    let (imaginary, real) = (element(bytes)?, element(bytes)?);
    Some(Fq2::new(real, imaginary))
}

fn element(bytes: &mut &[u8]) -> Option<Fq> {
    Fq::from_slice(bytes.split_off(..32)?).ok()
}
