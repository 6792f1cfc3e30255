//! What runs the kernels. Each engine keeps its machine, and what it has decoded, between runs.

mod ckb;
mod polkavm;
mod r55;
mod rvemu;

pub use self::{ckb::Ckb, polkavm::PolkaVm, r55::R55, rvemu::Rvemu};

use anyhow::Result;
use std::hint::black_box;

pub trait Engine {
    /// The answer of the kernel with this index.
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64>;
}

/// The same Rust, compiled for this machine.
pub struct Host;

impl Engine for Host {
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64> {
        Ok(kernels::KERNELS[kernel].1(black_box(seed)))
    }
}
