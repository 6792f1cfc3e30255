use eth_riscv_runtime::prelude::*;

#[storage]
struct Prices {
    latest: Slot<f64>,
}

fn main() {}
