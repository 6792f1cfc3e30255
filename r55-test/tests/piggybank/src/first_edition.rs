use eth_riscv_runtime::prelude::*;

#[interface]
pub trait OldMisread {
    fn total(&self) -> (U256, U256);
}

#[storage]
pub struct OldReader;

#[contract]
impl OldReader {
    pub fn misread(&self, other: Address) -> Result<U256, CallError> {
        let pair = OldMisread::at(other).total().with_ctx(self)?; // old misread
        Ok(pair.0.plus(pair.1))
    }

    /// Reverts with no data, though its call has gone well.
    pub fn give_up(&self, other: Address) -> Result<(), CallError> {
        crate::Piggybank::at(other).total().with_ctx(self)?;
        eth_riscv_runtime::error::revert(&[])
    }
}
