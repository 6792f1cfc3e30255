// These are warnings, which are pinned only if they fail the build.
#![deny(deprecated)]

use eth_riscv_runtime::prelude::v2::*;

#[interface]
pub trait Receiver {
    fn on_erc721_received(&mut self) -> FixedBytes<4>;
    fn _accept_admin(&mut self);
}

#[storage]
pub struct Names {
    #[getter]
    domain_separator: Immutable<B256>,
}

#[contract]
impl Names {
    pub fn _set_fee(&mut self) {}

    pub fn token_uri(&self) {}

    pub fn proxiable_uuid(&self) {}
}

fn main() {}
