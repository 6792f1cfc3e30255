use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Base;

#[component]
impl Base {
    pub fn burn(&mut self, _amount: U256) {}

    pub fn decimals(&self) -> u8 {
        18
    }

    pub fn paused(&self) -> bool {
        false
    }

    pub fn reset(&mut self) {}

    #[payable]
    pub fn deposit(&mut self) {}

    pub fn claim(&mut self) {}

    #[receive]
    fn on_ether(&mut self) {}
}

#[storage]
pub struct Token {
    #[embed]
    base: Base,
}

#[contract]
impl Token {
    pub fn reset(&mut self) {}

    #[receive]
    fn accept(&mut self) {}

    #[overrides]
    pub fn burn(&mut self, _amount: u64) {}

    #[overrides]
    #[selector(name = "collate_propagate_storage")]
    pub fn collate(&mut self, _key: FixedBytes<16>) {}

    #[overrides]
    pub fn decimals(&self) -> u16 {
        6
    }

    #[overrides]
    pub fn paused(&mut self) -> bool {
        true
    }

    #[overrides]
    pub fn deposit(&mut self) {}

    #[overrides]
    #[payable]
    pub fn claim(&mut self) {}
}

fn main() {}
