use eth_riscv_runtime::prelude::*;

#[derive(Event)]
struct Moved {
    #[indexed]
    from: Address,
    #[indexed]
    to: Address,
    #[indexed]
    by: Address,
    #[indexed]
    via: Address,
}

fn main() {}
