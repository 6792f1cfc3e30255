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
pub struct Shop {
    #[embed]
    fees: Fees<Self>,
}

#[contract]
impl Shop {
    #[overrides(Fees::fee)]
    fn fee(&self, amount: u64) -> bool {
        amount > 0
    }
}

fn main() {}
