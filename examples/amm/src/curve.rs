//! The arithmetic of a pair. It needs no chain.

use eth_riscv_runtime::prelude::*;

/// Something of each of the two tokens.
pub type Amounts = [U256; 2];

const PER_MILLE: U256 = uint!(1000_U256);
const FEE_PER_MILLE: U256 = uint!(3_U256);

/// Whether the product of the `balances`, less the fee on what was `paid` in, is at least that of
/// the `reserves`.
pub fn keeps_product(reserves: Amounts, balances: Amounts, paid: Amounts) -> bool {
    let net = |balance: U256, paid: U256| balance.times(PER_MILLE).minus(paid.times(FEE_PER_MILLE));
    let after = net(balances[0], paid[0]).times(net(balances[1], paid[1]));
    after
        >= reserves[0]
            .times(PER_MILLE)
            .times(reserves[1].times(PER_MILLE))
}

/// The price of `base` in `quote`, with 112 binary places, times the `seconds` that it has held.
pub fn price_seconds(base: U256, quote: U256, seconds: u32) -> U256 {
    let one = const { U256::ONE.wrapping_shl(112) };
    quote.times(one).divided_by(base).times(U256::from(seconds))
}

/// The square root of the product, rounded down.
pub fn geometric_mean([a, b]: Amounts) -> U256 {
    let square = a.times(b);
    // Newton's method, from a power of two above the root: it falls until it gets there.
    let mut root = U256::ONE.wrapping_shl(square.bit_len().div_ceil(2));
    while !root.is_zero() {
        let next = root.plus(square.divided_by(root)).wrapping_shr(1);
        if next >= root {
            break;
        }
        root = next;
    }
    root
}
