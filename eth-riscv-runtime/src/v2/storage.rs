//! Storage by slot number. The handles are in [`storage`](mod@crate::storage).

use crate::num::U256;
use crate::storage::{Storage, raw};

/// The first slot of an ERC-7201 namespace, such as `"example.main"`.
pub const fn erc7201(namespace: &str) -> U256 {
    U256::from_alloy(crate::storage::erc7201(namespace))
}

/// `SLOAD`
#[inline(always)]
pub fn load(context: &impl Storage, slot: U256) -> U256 {
    raw::load(context, slot.into()).into()
}

/// `SSTORE`
#[inline(always)]
pub fn store(needs_mut_self: &mut impl Storage, slot: U256, value: U256) {
    raw::store(needs_mut_self, slot.into(), value.into());
}

/// `TLOAD`
#[inline(always)]
pub fn load_transient(context: &impl Storage, slot: U256) -> U256 {
    raw::load_transient(context, slot.into()).into()
}

/// `TSTORE`
#[inline(always)]
pub fn store_transient(needs_mut_self: &mut impl Storage, slot: U256, value: U256) {
    raw::store_transient(needs_mut_self, slot.into(), value.into());
}
