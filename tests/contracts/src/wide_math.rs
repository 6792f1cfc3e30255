//! The same 256-bit operations, by the host and in RISC-V, to compare their costs.

use eth_riscv_runtime::{math, prelude::*};

#[storage]
pub struct HostMath;

#[contract]
impl HostMath {
    pub fn mul(a: U256, b: U256) -> U256 {
        a.times(b)
    }

    pub fn div(a: U256, b: U256) -> U256 {
        a.divided_by(b)
    }

    pub fn mul_mod(a: U256, b: U256, modulus: U256) -> U256 {
        math::mul_mod(a, b, modulus)
    }

    pub fn pow(a: U256, b: U256) -> U256 {
        math::wrapping_pow(a, b)
    }
}

#[storage]
pub struct GuestMath;

#[contract]
impl GuestMath {
    pub fn mul(a: U256, b: U256) -> U256 {
        a.checked_mul(b).unwrap_or_default()
    }

    pub fn div(a: U256, b: U256) -> U256 {
        a.checked_div(b).unwrap_or_default()
    }

    pub fn mul_mod(a: U256, b: U256, modulus: U256) -> U256 {
        a.mul_mod(b, modulus)
    }

    pub fn pow(a: U256, b: U256) -> U256 {
        a.wrapping_pow(b)
    }
}
