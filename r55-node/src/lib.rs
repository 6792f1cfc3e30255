//! A development chain in memory that runs R55 and EVM contracts, behind Ethereum's JSON-RPC.
//!
//! ```
//! let mut options = r55_node::Options::default();
//! options.port = 0;
//! let node = r55_node::Node::start(options)?;
//! println!("http://{0} and ws://{0}", node.address());
//! # Ok::<(), r55_node::Error>(())
//! ```

#![forbid(unsafe_code)]

mod accounts;
mod backend;
mod chain;
#[doc(hidden)]
pub mod client;
mod limits;
mod node;
mod refusal;
mod rpc;
mod simulation;
mod tracing;

pub use accounts::Account;
pub use node::{Error, Node, Options};
