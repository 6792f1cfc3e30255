use eth_riscv_runtime::prelude::v2::*;

// The only file that this test's package is sure to have.
import_interface!(Manifest, "Cargo.toml");

fn main() {}
