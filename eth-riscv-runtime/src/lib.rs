//! The SDK for writing R55 contracts in Rust.
