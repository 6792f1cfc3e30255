use eth_riscv_runtime::prelude::*;

fn write(rows: &mut Vector<Slot<u8>>) {
    let mut last = rows.grow();
    rows.pop();
    last.set(1);
}

fn main() {}
