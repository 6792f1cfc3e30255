//! Builds Rust contracts for R55.
