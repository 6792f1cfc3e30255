//! The Rust contracts of the example.

#![no_std]

pub mod points;
pub mod squares;
pub mod time_lock;
