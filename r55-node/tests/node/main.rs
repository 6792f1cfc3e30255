//! The node as a client sees it, through JSON-RPC on loopback.

mod blocks;
mod calls;
mod client;
mod contracts;
mod control;
mod estimates;
mod forks;
mod format_1;
mod logs;
mod observer;
mod pool;
mod proofs;
mod saved;
mod server;
mod simulations;
mod socket;
mod traces;
mod transactions;
mod typed_data;
