use eth_riscv_runtime::prelude::*;

fn write(rows: &Vector<Slot<u8>>) {
    rows.entry(0).set(1);
}

fn main() {}
