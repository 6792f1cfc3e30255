use eth_riscv_runtime::prelude::*;

#[interface]
pub trait Store {
    fn reset(&mut self);
}

#[storage]
pub struct Client;

#[contract]
impl Client {
    pub fn peek(&self, store: Address) -> Result<(), CallError> {
        Store::at(store).reset().with_ctx(self)
    }
}

fn main() {}
