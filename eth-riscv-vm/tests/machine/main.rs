//! The machine's behaviour, a module for each part.

#[macro_use]
mod support;

mod both_engines;
mod cache;
mod control;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod differential;
mod encodings;
mod fuel;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod generated;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod generator;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod host_stack;
mod hostile;
mod image;
mod memory;
#[cfg_attr(
    not(any(target_arch = "x86_64", target_arch = "aarch64")),
    allow(dead_code)
)]
mod observed;
mod oracle;
#[cfg(target_os = "linux")]
mod qemu;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod tiers;
mod version_2;
mod widths;
