use eth_riscv_runtime::prelude::*;

#[storage]
pub struct PayableView;

#[contract]
impl PayableView {
    #[payable]
    pub fn peek(&self) {}
}

#[storage]
pub struct TwoConstructors;

#[contract]
impl TwoConstructors {
    #[constructor]
    fn init(&mut self) {}

    #[constructor]
    fn setup(&mut self) {}
}

#[storage]
pub struct Part;

#[component]
impl Part {
    #[constructor]
    fn init(&mut self) {}
}

#[storage]
pub struct GuardedPure;

#[contract]
impl GuardedPure {
    #[nonreentrant]
    pub fn version() {}
}

fn main() {}
