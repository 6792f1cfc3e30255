use eth_riscv_runtime::prelude::*;

#[storage]
struct Pairs {
    known: Mapping<(Address, Address), Slot<bool>>,
}

fn main() {}
