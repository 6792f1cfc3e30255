//! Each typed call of a precompile. It has no twin: the tests call the precompiles themselves.

use eth_riscv_runtime::prelude::v2::*;
use precompile::bls12_381::{self, Fp, Fp2, G1Affine, G2Affine};
use precompile::bn254::{self, G1Point, G2Point};

#[storage]
pub struct TypedPrecompiles;

#[contract]
impl TypedPrecompiles {
    pub fn ripemd(data: Bytes) -> FixedBytes<20> {
        precompile::ripemd160(&data)
    }

    pub fn identity(data: Bytes) -> Bytes {
        precompile::identity(&data).into()
    }

    pub fn mod_exp(base: U256, exponent: U256, modulus: U256) -> U256 {
        precompile::mod_exp(base, exponent, modulus)
    }

    pub fn mod_exp_bytes(base: Bytes, exponent: Bytes, modulus: Bytes) -> Bytes {
        precompile::mod_exp_bytes(&base, &exponent, &modulus).into()
    }

    pub fn blake(
        rounds: u32,
        state: [u64; 8],
        block: Bytes,
        offset: u128,
        is_last: bool,
    ) -> Result<[u64; 8]> {
        let block = exactly(&block)?;
        Ok(precompile::blake2f(rounds, state, block, offset, is_last))
    }

    pub fn kzg(hash: B256, z: U256, y: U256, commitment: Bytes, proof: Bytes) -> Result {
        precompile::require_kzg_proof(hash, z, y, exactly(&commitment)?, exactly(&proof)?);
        Ok(())
    }

    pub fn p256(hash: B256, r: B256, s: B256, x: B256, y: B256) -> bool {
        precompile::p256_verify(hash, r, s, x, y)
    }

    pub fn bn_add(a: G1Point, b: G1Point) -> G1Point {
        bn254::add(a, b)
    }

    pub fn bn_mul(point: G1Point, scalar: U256) -> G1Point {
        bn254::mul(point, scalar)
    }

    pub fn bn_negate(point: G1Point) -> G1Point {
        -point
    }

    pub fn bn_pairing(pairs: Vec<(G1Point, G2Point)>) -> bool {
        bn254::pairing_check(&pairs)
    }

    pub fn g1_add(a: G1Affine, b: G1Affine) -> G1Affine {
        bls12_381::g1_add(a, b)
    }

    pub fn g1_msm(terms: Vec<(G1Affine, U256)>) -> G1Affine {
        bls12_381::g1_msm(&terms)
    }

    pub fn g2_add(a: G2Affine, b: G2Affine) -> G2Affine {
        bls12_381::g2_add(a, b)
    }

    pub fn g2_msm(terms: Vec<(G2Affine, U256)>) -> G2Affine {
        bls12_381::g2_msm(&terms)
    }

    pub fn bls_pairing(pairs: Vec<(G1Affine, G2Affine)>) -> bool {
        bls12_381::pairing_check(&pairs)
    }

    pub fn map_to_g1(element: Fp) -> G1Affine {
        bls12_381::map_to_g1(element)
    }

    pub fn map_to_g2(element: Fp2) -> G2Affine {
        bls12_381::map_to_g2(element)
    }
}

fn exactly<const N: usize>(bytes: &[u8]) -> Result<&[u8; N]> {
    Ok(bytes.try_into().map_err(|_| "the length is wrong")?)
}
