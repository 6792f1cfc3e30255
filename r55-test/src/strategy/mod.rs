//! Proptest strategies for the ABI's types, which favour the values at which bugs live.
//!
//! ```
//! use r55_test::prelude::v2::*;
//!
//! let transfer = any::<(Address, U256)>();
//! let fee = between(U256::ZERO, u256!(10_000));
//! let even_amounts = vec_of(any::<u64>().prop_map(|amount| amount & !1), 1..5);
//! ```
//!
//! They are ordinary strategies, so they also serve in [`proptest!`](proptest::proptest).

mod integers;
pub(crate) mod values;

use std::fmt::Debug;

use alloy_dyn_abi::{DynSolType, DynSolValue};
use eth_riscv_runtime::abi::{self, Decode};
pub use integers::between;
pub use proptest::collection::vec as vec_of;
use proptest::strategy::{BoxedStrategy, Strategy};

/// Any value of a type of the ABI: of either edition, a collection, or one with `#[derive(Abi)]`.
///
/// | Type | Favours |
/// |---|---|
/// | An integer | 0, ±1, the type's ends, small numbers, and those next to powers of 2 and 10 |
/// | `Address` | Zero, `0x00…01`, `0xff…ff` and [`Chain::SENDER`](crate::ChainOf::SENDER) |
/// | `FixedBytes` | All zeros, and all ones |
/// | `Bytes`, a string | No bytes, and lengths next to a whole word. The most is 96 |
/// | `Vec` | No elements. The most is 8 |
pub fn any<T: Decode + Debug + 'static>() -> BoxedStrategy<T> {
    let ty = DynSolType::parse(&T::TYPE.to_string()).expect("the SDK writes Solidity's types");
    let decode = |value| {
        let encoded = DynSolValue::Tuple(vec![value]).abi_encode_params();
        abi::decode::<(T,)>(&encoded).map(|(value,)| value)
    };
    // To the ABI an enum is a `uint8`, so only decoding finds out which numbers it has.
    (values::of(&ty, &[]).prop_filter_map("not a variant of the enum", decode)).boxed()
}
