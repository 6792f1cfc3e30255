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

#[derive(Event)]
pub struct Seen;

#[storage]
pub struct LoggingView;

#[contract]
impl LoggingView {
    pub fn peek(&self) {
        emit(Seen);
    }
}

#[interface]
pub trait List {
    fn at(&self, index: U256) -> Address;
}

fn main() {}
