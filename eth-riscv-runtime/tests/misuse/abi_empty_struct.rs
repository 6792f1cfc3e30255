use eth_riscv_runtime::prelude::*;

#[derive(Abi)]
struct Nothing;

fn main() {}
