//! The machine's behaviour, a module for each part.

#[macro_use]
mod support;

mod both_engines;
mod cache;
mod control;
#[cfg(jit)]
mod differential;
mod encodings;
mod fuel;
#[cfg(jit)]
mod generated;
#[cfg(jit)]
mod generator;
#[cfg(jit)]
mod host_stack;
mod hostile;
mod image;
mod memory;
#[cfg_attr(not(jit), allow(dead_code))]
mod observed;
mod oracle;
#[cfg(target_os = "linux")]
mod qemu;
#[cfg(jit)]
mod tiers;
mod version_2;
mod widths;
