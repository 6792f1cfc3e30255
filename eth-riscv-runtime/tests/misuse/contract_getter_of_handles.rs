use eth_riscv_runtime::prelude::v2::*;

#[storage]
pub struct Account {
    balance: Slot<U256>,
}

#[storage]
pub struct Bank {
    #[getter]
    accounts: Mapping<Address, Account>,
}

fn main() {}
