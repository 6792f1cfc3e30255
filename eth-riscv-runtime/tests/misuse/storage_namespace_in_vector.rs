use eth_riscv_runtime::prelude::*;

#[storage(erc7201 = "example.main")]
struct Main {
    total: Slot<U256>,
}

#[storage]
struct Many {
    all: Vector<Main>,
}

fn main() {}
