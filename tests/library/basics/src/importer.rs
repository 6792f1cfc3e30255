//! Calls a `Showcase` through its Rust handle, and through one made of its Solidity twin's artifact.

use eth_riscv_runtime::prelude::v2::*;

use crate::getters::Showcase;

import_interface!(Imported, "../../solidity/out/Showcase.json");

#[storage]
pub struct ShowcaseReader {}

#[contract]
impl ShowcaseReader {
    #[payable]
    pub fn relay(&mut self, showcase: Address, amount: U256, text: SolString) -> Result<u16> {
        let call = Imported::at(showcase).record(msg_sender(), amount, text);
        Ok(call.value(msg_value()).with_ctx(self)?.0)
    }

    pub fn imported(&self, showcase: Address, index: U256) -> Result<(SolString, u32, u16)> {
        let showcase = Imported::at(showcase);
        let (_, title, span) = showcase.listings(msg_sender(), index).with_ctx(self)?;
        Ok((title, span.start, showcase.writes().with_ctx(self)?))
    }

    pub fn native(&self, showcase: Address, index: U256) -> Result<(SolString, u32, u16)> {
        let showcase = Showcase::at(showcase);
        let listing = showcase.listings(msg_sender(), index).with_ctx(self)?.0;
        let writes = showcase.writes().with_ctx(self)?;
        Ok((listing.short_title, listing.span.start, writes))
    }
}
