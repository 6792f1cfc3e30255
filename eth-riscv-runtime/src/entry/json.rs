//! Helpers for writing JSON by hand, since the SDK has no serialiser.

use alloc::{string::String, vec::Vec};

/// The items with commas between them, and no brackets.
pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}
