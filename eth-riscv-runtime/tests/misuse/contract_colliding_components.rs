use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Burner;

#[component]
impl Burner {
    pub fn burn(&mut self, _amount: U256) {}
}

#[storage]
pub struct Nest {
    #[embed]
    burner: Burner,
}

#[component]
impl Nest {}

#[storage]
pub struct Collator;

#[component]
impl Collator {
    #[selector(name = "collate_propagate_storage")]
    pub fn collate(&mut self, _key: FixedBytes<16>) {}
}

#[storage]
pub struct Hashes {
    #[embed]
    nest: Nest,
    #[embed]
    collator: Collator,
}

#[contract]
impl Hashes {}

#[storage]
pub struct Twice {
    #[embed]
    burner: Burner,
    #[embed]
    nest: Nest,
}

#[contract]
impl Twice {}

fn main() {}
