//! Parsing JSON, as a contract does with an oracle's or a web service's reply.

use alloc::vec::Vec;
use serde_json::Value;

/// Takes a document with a list of `trades`. Gives the value of those that are settled, in cents.
pub fn run(input: &[u8]) -> Option<Vec<u8>> {
    let document: Value = serde_json::from_slice(input).ok()?;
    let mut total = 0;
    for trade in document.get("trades")?.as_array()? {
        if trade.get("settled")?.as_bool()? {
            let cents = trade.get("price")?.get("cents")?.as_u64()?;
            total += cents * trade.get("quantity")?.as_u64()?;
        }
    }
    Some(total.to_be_bytes().into())
}
