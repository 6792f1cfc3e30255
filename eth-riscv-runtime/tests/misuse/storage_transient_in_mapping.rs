use eth_riscv_runtime::prelude::*;

#[storage]
struct Locks {
    held: Mapping<Address, Transient<bool>>,
}

fn main() {}
