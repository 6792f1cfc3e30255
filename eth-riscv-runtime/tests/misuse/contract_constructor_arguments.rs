use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Child;

#[contract]
impl Child {
    #[constructor]
    fn init(&mut self, _owner: Address) {}
}

#[storage]
pub struct Factory;

#[contract]
impl Factory {
    pub fn too_few(&mut self) -> Result<Address, CallError> {
        Ok(Child::deploy().with_ctx(self)?.address())
    }

    pub fn wrong_type(&mut self, owner: U256) -> Result<Address, CallError> {
        Ok(Child::deploy(owner).with_ctx(self)?.address())
    }
}

fn main() {}
