//! Constants that are too large for Rust's own literals.

use alloy_primitives::U256 as Bits;

use super::U256;

/// An exact [`U256`] constant: decimal, hex, or with an exponent that covers any digits after the point.
///
/// ```
/// use eth_riscv_runtime::prelude::v2::*;
///
/// const ETHER: U256 = u256!(1e18);
/// assert_eq!(u256!(1.5e27), ETHER * 1_500_000_000);
/// assert_eq!(u256!(0x1_0000_0000_0000_0000_0000_0000_0000_0000), U256::ONE << 128);
/// ```
///
/// One that is not a whole number, or is too large, does not build:
///
/// ```compile_fail,E0080
/// # use eth_riscv_runtime::prelude::v2::*;
/// const FEE: U256 = u256!(0.0025e3);
/// ```
///
/// ```compile_fail,E0080
/// # use eth_riscv_runtime::prelude::v2::*;
/// const SUPPLY: U256 = u256!(1e78);
/// ```
#[macro_export]
macro_rules! u256 {
    ($number:literal) => {
        const { $crate::num::parse_literal(::core::stringify!($number)) }
    };
}

/// The value of a literal's text.
///
/// # Panics
/// If the text is not a whole number that fits in 256 bits. In a constant, that is a compile error.
pub const fn parse_literal(text: &str) -> U256 {
    let (mut rest, radix) = match text.as_bytes() {
        [b'0', b'x', digits @ ..] => (digits, 16),
        digits => (digits, 10),
    };
    let (mut number, mut decimals, mut is_past_point) = (Bits::ZERO, 0, false);
    let mut exponent = 0;
    while let [letter, later @ ..] = rest {
        rest = later;
        match *letter {
            b'_' => {}
            b'.' => is_past_point = true,
            b'e' | b'E' if radix == 10 => {
                (exponent, rest) = (small_number(rest), &[]);
            }
            letter => {
                number = with_digit(number, digit(letter, radix), radix);
                decimals += is_past_point as u64;
            }
        }
    }
    assert!(decimals <= exponent, "this is not a whole number");
    while decimals < exponent {
        (number, decimals) = (with_digit(number, 0, 10), decimals + 1);
    }
    U256::from_alloy(number)
}

const fn small_number(mut digits: &[u8]) -> u64 {
    let mut number = 0;
    while let [letter, rest @ ..] = digits {
        (number, digits) = (number * 10 + digit(*letter, 10), rest);
    }
    number
}

const fn digit(letter: u8, radix: u64) -> u64 {
    let digit = (letter as char).to_digit(radix as u32);
    digit.expect("write a number with no sign or suffix, such as `1_000`, `1.5e18` or `0xFF`")
        as u64
}

const fn with_digit(number: Bits, digit: u64, radix: u64) -> Bits {
    let (mut limbs, mut carry, mut index) = (number.into_limbs(), digit, 0);
    while index < limbs.len() {
        (limbs[index], carry) = {
            let wide = limbs[index] as u128 * radix as u128 + carry as u128;
            (wide as u64, (wide >> 64) as u64)
        };
        index += 1;
    }
    assert!(carry == 0, "this does not fit in 256 bits");
    Bits::from_limbs(limbs)
}
