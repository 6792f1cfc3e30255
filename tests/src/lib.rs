//! Tests across the R55 crates.
