use eth_riscv_runtime::prelude::v2::*;

#[storage]
pub struct Fees<C> {}

#[component]
impl<C: Contract> Fees<C> {
    #[hook]
    pub fn fee(&self, amount: u64) -> u64 {
        amount / 100
    }
}

#[storage]
pub struct Shop {}

#[contract]
impl Shop {
    #[overrides(Fees::fee)]
    fn fee(&self, amount: u64) -> u64 {
        amount
    }
}

fn main() {}
