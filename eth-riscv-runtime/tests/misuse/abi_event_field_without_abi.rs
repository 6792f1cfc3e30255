use eth_riscv_runtime::prelude::*;

#[derive(Event)]
struct Priced {
    amount: f64,
}

fn main() {}
