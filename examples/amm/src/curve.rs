//! The arithmetic of a pair. It needs no chain.

use eth_riscv_runtime::prelude::v2::*;

/// Something of each of the two tokens.
pub type Amounts = [U256; 2];

const PER_MILLE: U256 = u256!(1000);
const FEE_PER_MILLE: U256 = u256!(3);

/// One, with 112 binary places.
const UNIT_PRICE: U256 = u256!(0x1_0000_0000_0000_0000_0000_0000_0000);

/// Whether the product of the `balances`, less the fee on what was `paid` in, is at least that of
/// the `reserves`.
pub fn keeps_product(reserves: Amounts, balances: Amounts, paid: Amounts) -> bool {
    let net = |balance: U256, paid: U256| balance * PER_MILLE - paid * FEE_PER_MILLE;
    let after = net(balances[0], paid[0]) * net(balances[1], paid[1]);
    after >= (reserves[0] * PER_MILLE) * (reserves[1] * PER_MILLE)
}

/// The price of `base` in `quote`, with 112 binary places, times the `seconds` that it has held.
pub fn price_seconds(base: U256, quote: U256, seconds: u32) -> U256 {
    quote * UNIT_PRICE / base * U256::from(seconds)
}
