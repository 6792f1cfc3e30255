use eth_riscv_runtime::prelude::*;

#[storage]
struct Supply {
    total: U256,
}

fn main() {}
