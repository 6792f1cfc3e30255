use eth_riscv_runtime::prelude::*;

#[derive(Abi)]
struct Price {
    amount: f64,
}

fn main() {}
