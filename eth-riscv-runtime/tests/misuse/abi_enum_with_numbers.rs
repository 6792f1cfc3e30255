use eth_riscv_runtime::prelude::*;

#[derive(Abi)]
enum Level {
    Low = 0,
    High = 10,
}

fn main() {}
