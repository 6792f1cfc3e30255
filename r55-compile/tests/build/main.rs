//! The builder, run as users run it, on scratch projects.

mod artifacts;
mod bad_input;
mod code;
mod dependencies;
mod pack;
mod parts;
mod project;
mod rebuilds;
mod reproducible;
#[cfg(target_os = "linux")]
mod toolchain;
mod tuning;
