//! The machine's behaviour, a module for each part.

#[macro_use]
mod support;

mod both_engines;
mod cache;
mod control;
mod encodings;
mod fuel;
mod hostile;
mod image;
mod memory;
mod oracle;
mod tiers;
