//! The host's behaviour, seen through transactions.

#[macro_use]
mod support;

mod block_executor;
#[path = "../../../eth-riscv-vm/tests/machine/both_engines.rs"]
mod both_engines;
mod calls;
mod chain;
mod creation;
mod embedding;
mod frozen;
mod gas;
mod host_memory;
mod inspector;
mod memory;
mod node_services;
mod opcode_parity;
mod own_types;
mod random;
mod schedule;
mod traps;
mod version_2;
mod widths;
