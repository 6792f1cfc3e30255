//! The machine's behaviour, a module for each part.

#[macro_use]
mod support;

mod both_engines;
mod cache;
mod control;
#[cfg(target_arch = "x86_64")]
mod differential;
mod encodings;
mod fuel;
mod hostile;
mod image;
mod memory;
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
mod observed;
mod oracle;
#[cfg(target_os = "linux")]
mod qemu;
#[cfg(target_arch = "x86_64")]
mod tiers;
