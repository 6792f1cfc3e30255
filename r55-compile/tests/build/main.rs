//! The builder, run as users run it, on scratch projects.

mod artifacts;
mod bad_input;
mod cfg;
mod code;
mod crate_types;
mod dependencies;
mod features;
mod needs_std;
mod pack;
mod parts;
mod project;
mod rebuilds;
mod reproducible;
#[cfg(target_os = "linux")]
mod toolchain;
mod tuning;
mod under_test;
