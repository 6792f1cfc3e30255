//! Wide integers whose operators revert as Solidity's do.
//!
//! ```
//! use eth_riscv_runtime::prelude::v2::*;
//!
//! let (amount, fee_bps) = (u256!(1.5e18), U256::from(30));
//! let fee = amount * fee_bps / 10_000;
//! assert_eq!(fee, 4_500_000_000_000_000);
//! assert_eq!(U256::ZERO.wrapping_sub(U256::ONE), U256::MAX);
//!
//! let for_alloy: eth_riscv_runtime::primitives::U256 = fee.into();
//! assert_eq!(U256::from(for_alloy), fee);
//! ```
//!
//! A result out of range is `Panic(0x11)`, and a division by zero is `Panic(0x12)`. Off chain, both are
//! Rust panics. A literal on the right of an operator takes the type on its left, so it must fit that.
//! As in Solidity, `<<` drops the bits that it shifts out. A float is no integer, and
//! would not be exact:
//!
//! ```compile_fail,E0277
//! # use eth_riscv_runtime::prelude::v2::*;
//! let supply = U256::from(1e27); // write `u256!(1e27)`
//! ```

mod common;
mod convert;
mod literal;
mod mul_div;
mod signed;
mod unsigned;

pub use convert::{Integer, OutOfRange};
#[doc(hidden)]
pub use literal::parse_literal;
pub use mul_div::Rounding;
pub use signed::Int;
pub use unsigned::Uint;

macro_rules! aliases {
    ($($unsigned:ident $signed:ident $bits:literal),* $(,)?) => {$(
        #[doc = concat!("Solidity's `uint", $bits, "`.")]
        pub type $unsigned = Uint<$bits, { usize::div_ceil($bits, 64) }>;
        #[doc = concat!("Solidity's `int", $bits, "`.")]
        pub type $signed = Int<$bits, { usize::div_ceil($bits, 64) }>;
    )*};
}

// Rust's own integers serve for 8, 16, 32, 64 and 128 bits.
aliases! {
    U24 I24 24, U40 I40 40, U48 I48 48, U56 I56 56, U72 I72 72, U80 I80 80, U88 I88 88,
    U96 I96 96, U104 I104 104, U112 I112 112, U120 I120 120, U136 I136 136, U144 I144 144,
    U152 I152 152, U160 I160 160, U168 I168 168, U176 I176 176, U184 I184 184, U192 I192 192,
    U200 I200 200, U208 I208 208, U216 I216 216, U224 I224 224, U232 I232 232, U240 I240 240,
    U248 I248 248, U256 I256 256,
}
