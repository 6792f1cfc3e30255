use eth_riscv_runtime::prelude::v2::*;

type Nothing = [u8; 0];

#[derive(Abi)]
pub struct Nested {
    rows: Vec<(bool, Nothing)>,
}

#[derive(Event)]
pub struct Logged {
    values: [bool; 0],
}

#[derive(Error)]
pub enum Failure {
    Bad { values: [[bool; 0]; 2] },
}

#[interface]
pub trait Other {
    fn take(&self, values: [Address; 0]);
}

#[storage]
pub struct Stored {
    rows: Vector<Array<Slot<u8>, 0>>,
}

#[storage]
pub struct Empty {}

#[contract]
impl Empty {
    pub fn take(&self, _values: [U256; 0]) {}

    pub fn give(&self) -> Result<Nothing> {
        Ok([])
    }
}

fn main() {}
