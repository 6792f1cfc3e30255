use eth_riscv_runtime::prelude::*;

#[derive(Abi)]
struct Pair<T> {
    first: T,
}

fn main() {}
