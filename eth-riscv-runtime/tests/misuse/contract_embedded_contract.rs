use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Inner;

#[contract]
impl Inner {}

#[storage]
pub struct Outer {
    #[embed]
    inner: Inner,
}

fn main() {}
