//! Tells the crate whether it has JITs, and whether it is optimised, which decides how much of the
//! stack the interpreter takes.

use std::env::var;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(jit, optimised)");
    if var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimised");
    }
    let processor = var("CARGO_CFG_TARGET_ARCH").unwrap_or_default();
    if var("CARGO_FEATURE_STD").is_ok() && matches!(&*processor, "x86_64" | "aarch64") {
        println!("cargo::rustc-cfg=jit");
    }
}
