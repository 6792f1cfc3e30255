use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Token;

#[contract]
impl Token {
    pub fn burn(&mut self, _amount: U256) {}

    #[selector(name = "collate_propagate_storage")]
    pub fn collate(&mut self, _key: FixedBytes<16>) {}
}

#[interface]
pub trait Store {
    fn get(&self) -> U256;

    #[selector(name = "get")]
    fn read(&self) -> U256;
}

fn main() {}
