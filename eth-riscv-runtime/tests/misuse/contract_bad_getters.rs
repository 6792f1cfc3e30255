use eth_riscv_runtime::prelude::v2::*;

#[storage]
pub struct Unnamed {
    #[getter(owner)]
    allowance: Mapping<Address, Mapping<Address, Slot<U256>>>,
}

#[storage]
pub struct Unmarked {
    #[selector(name = "FEE")]
    fee: Slot<u8>,
}

#[storage]
pub struct Twice {
    #[getter]
    fee: Slot<u8>,
}

#[contract]
impl Twice {
    pub fn fee(&self) -> u8 {
        0
    }

    #[returns(low)]
    pub fn range(&self) -> (u8, u8) {
        (0, 1)
    }
}

fn main() {}
