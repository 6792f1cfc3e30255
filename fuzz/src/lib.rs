//! Properties that must hold for any bytes. Each `check` panics if its property does not, and
//! returns whether the bytes were good enough to get far.

#![forbid(unsafe_code)]

pub mod abi;
pub mod engines;
pub mod image;
pub mod pack;
pub mod schedule;
pub mod syscalls;

#[cfg(test)]
mod seeded;
