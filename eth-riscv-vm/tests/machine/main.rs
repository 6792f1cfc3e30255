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
mod oracle;
#[cfg(target_arch = "x86_64")]
mod tiers;
