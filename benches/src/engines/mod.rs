//! What runs the programs. Each engine keeps its machine, and what it has decoded, between runs.

mod ckb;
mod host;
mod polkavm;
mod r55;
mod rvemu;
mod wasmtime;

pub use self::wasmtime::Wasmtime;
pub use self::{ckb::Ckb, host::Host, polkavm::PolkaVm, r55::R55, rvemu::Rvemu};

use crate::timing::Contender;
use anyhow::{Result, anyhow, ensure};

/// Runs the kernels.
pub trait Engine {
    /// The answer of the kernel with this index.
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64>;
}

/// Runs a build of `portable-guest`.
pub trait Peer {
    /// The output for this input.
    fn call(&mut self, input: &[u8]) -> Result<Vec<u8>>;

    /// Repeats a call, which must give `answer`.
    fn contender<'a>(mut self, input: &'a [u8], answer: &'a [u8]) -> Contender<'a>
    where
        Self: Sized + 'a,
    {
        Box::new(move || {
            let (name, output) = (std::any::type_name::<Self>(), self.call(input)?);
            ensure!(output == answer, "{name} gives {output:?}, not {answer:?}");
            Ok(())
        })
    }
}

impl<P: Peer> Engine for P {
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64> {
        let output = self.call(&[&[kernel.try_into()?], &seed.to_le_bytes()[..]].concat())?;
        let answer = output.try_into().map_err(|_| anyhow!("no such kernel"))?;
        Ok(u64::from_le_bytes(answer))
    }
}
