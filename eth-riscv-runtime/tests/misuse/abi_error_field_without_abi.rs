use eth_riscv_runtime::prelude::*;

#[derive(Error)]
struct TooDear {
    amount: f64,
}

fn main() {}
