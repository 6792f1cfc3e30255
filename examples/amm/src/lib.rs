//! A constant-product exchange with Uniswap V2's interface and arithmetic, and no protocol fee.

#![no_std]
#![forbid(unsafe_code)]

mod curve;
mod factory;
mod pair;
mod permit;

pub use factory::*;
pub use pair::*;
