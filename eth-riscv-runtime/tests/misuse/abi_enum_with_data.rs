use eth_riscv_runtime::prelude::*;

#[derive(Abi)]
enum Order {
    Market,
    Limit(U256),
}

fn main() {}
