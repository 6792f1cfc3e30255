//! The shapes that an upstream's answers must have.

use alloy_consensus::Header;
use alloy_primitives::{Address, B256, Sealed, U64, U256};
use serde::{Deserialize, Deserializer, de::DeserializeOwned, de::Error as _};
use serde_json::Value;

use crate::Hardfork;

/// What every chain's header has, whatever else it adds or leaves out.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct RemoteHeader {
    pub(crate) hash: B256,
    pub(crate) number: U64,
    parent_hash: B256,
    timestamp: U64,
    gas_limit: U64,
    gas_used: U64,
    miner: Option<Address>,
    pub(crate) difficulty: Option<U256>,
    mix_hash: Option<B256>,
    pub(crate) base_fee_per_gas: Option<U64>,
    pub(crate) withdrawals_root: Option<B256>,
    pub(crate) parent_beacon_block_root: Option<B256>,
    pub(crate) requests_hash: Option<B256>,
}

/// A string of hex with its `0x`. alloy's own types would also read `""` or `"0x"` as zero.
pub(super) struct Hex<T, const LEAST_DIGITS: usize = 1>(pub(super) T);

impl RemoteHeader {
    /// What contracts can see of it, in a header of this fork's shape, under its own hash.
    pub(crate) fn on(&self, hardfork: Hardfork) -> Sealed<Header> {
        let blank = hardfork.blank_header(self.number.to(), self.timestamp.to());
        let base_fee = self.base_fee_per_gas.unwrap_or_default().to();
        let beacon_root = self.parent_beacon_block_root.unwrap_or_default();
        let header = Header {
            parent_hash: self.parent_hash,
            gas_limit: self.gas_limit.to(),
            gas_used: self.gas_used.to(),
            beneficiary: self.miner.unwrap_or_default(),
            difficulty: self.difficulty.unwrap_or_default(),
            mix_hash: self.mix_hash.unwrap_or_default(),
            base_fee_per_gas: blank.base_fee_per_gas.map(|_| base_fee),
            parent_beacon_block_root: blank.parent_beacon_block_root.map(|_| beacon_root),
            ..blank
        };
        Sealed::new_unchecked(header, self.hash)
    }
}

impl<'de, T: DeserializeOwned, const LEAST_DIGITS: usize> Deserialize<'de>
    for Hex<T, LEAST_DIGITS>
{
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let text = String::deserialize(from)?;
        let digits = text.strip_prefix("0x");
        if digits.is_none_or(|digits| digits.len() < LEAST_DIGITS) {
            return Err(D::Error::custom("expected 0x and hex digits"));
        }
        let value = T::deserialize(Value::String(text));
        value.map(Self).map_err(D::Error::custom)
    }
}
