//! A schedule as it stands in a genesis file. Its hash is of this form, so the names of the fields
//! and their order can never change.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::fmt;

use eth_riscv_vm::{Prices, Version};
use revm::primitives::{B256, keccak256};
use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Action, Change, Moment, Schedule};

#[derive(Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a change, with `block` or `timestamp`, `version` and `action`"
)]
struct Entry {
    #[serde(skip_serializing_if = "Option::is_none")]
    block: Option<Quantity>,
    #[serde(skip_serializing_if = "Option::is_none")]
    timestamp: Option<Quantity>,
    version: Quantity,
    action: Verb,
    #[serde(skip_serializing_if = "Option::is_none")]
    prices: Option<Box<Prices>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Verb {
    Activate,
    Close,
    Reopen,
    Stop,
    Resume,
    Reprice,
}

impl From<&Change> for Entry {
    fn from(change: &Change) -> Self {
        let (block, timestamp) = match change.from {
            Moment::Block(number) => (Some(Quantity(number)), None),
            Moment::Timestamp(timestamp) => (None, Some(Quantity(timestamp))),
        };
        let (action, prices) = match &change.action {
            Action::Activate => (Verb::Activate, None),
            Action::Close => (Verb::Close, None),
            Action::Reopen => (Verb::Reopen, None),
            Action::Stop => (Verb::Stop, None),
            Action::Resume => (Verb::Resume, None),
            Action::Reprice(prices) => (Verb::Reprice, Some(prices.clone())),
        };
        Self {
            block,
            timestamp,
            version: Quantity(change.version as u64),
            action,
            prices,
        }
    }
}

impl Entry {
    fn into_change(self) -> Result<Change, String> {
        let from = match (self.block, self.timestamp) {
            (Some(number), None) => Moment::Block(number.0),
            (None, Some(timestamp)) => Moment::Timestamp(timestamp.0),
            _ => return Err("it must have either `block` or `timestamp`".into()),
        };
        let (number, latest) = (self.version.0, Version::LATEST);
        let version = u8::try_from(number).ok().and_then(Version::from_byte);
        let version = version.ok_or_else(|| {
            format!("it names version {number}, but this release has versions 1 to {latest}")
        })?;
        let action = match (self.action, self.prices) {
            (Verb::Reprice, Some(prices)) => Action::Reprice(prices),
            (Verb::Reprice, None) => return Err("`reprice` needs a table of `prices`".into()),
            (_, Some(_)) => return Err("only the action `reprice` takes `prices`".into()),
            (Verb::Activate, None) => Action::Activate,
            (Verb::Close, None) => Action::Close,
            (Verb::Reopen, None) => Action::Reopen,
            (Verb::Stop, None) => Action::Stop,
            (Verb::Resume, None) => Action::Resume,
        };
        Ok(Change::new(from, version, action))
    }
}

impl Serialize for Schedule {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.changes().map(Entry::from))
    }
}

impl<'de> Deserialize<'de> for Schedule {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut changes = Vec::new();
        for (entry, place) in Vec::<Entry>::deserialize(deserializer)?
            .into_iter()
            .zip(1..)
        {
            changes.push(entry.into_change().map_err(|cause| {
                D::Error::custom(format_args!("change {place} of the R55 schedule: {cause}"))
            })?);
        }
        Self::new(changes).map_err(D::Error::custom)
    }
}

pub(super) fn hash<'a>(changes: impl IntoIterator<Item = &'a Change>) -> B256 {
    let entries: Vec<_> = changes.into_iter().map(Entry::from).collect();
    keccak256(serde_json::to_vec(&entries).expect("entries have no map whose keys could fail"))
}

/// Written as a number. Genesis files also have them as strings, in decimal or in hex.
#[derive(Serialize)]
#[serde(transparent)]
struct Quantity(u64);

impl<'de> Deserialize<'de> for Quantity {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(QuantityVisitor).map(Self)
    }
}

struct QuantityVisitor;

impl Visitor<'_> for QuantityVisitor {
    type Value = u64;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number from 0 to 2^64 - 1")
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<u64, E> {
        Ok(number)
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<u64, E> {
        u64::try_from(number).map_err(|_| E::invalid_value(Unexpected::Signed(number), &self))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<u64, E> {
        let number = match text.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16),
            None => text.parse(),
        };
        number.map_err(|_| E::invalid_value(Unexpected::Str(text), &self))
    }
}
