//! A development chain that runs R55 and EVM contracts, behind Ethereum's JSON-RPC. It lives in
//! memory or in a file, and starts empty or as a fork of another chain.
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
mod archive;
mod backend;
mod block;
mod chain;
#[doc(hidden)]
pub mod client;
mod error;
mod hardfork;
mod limits;
mod node;
mod options;
mod refusal;
mod replay;
mod rpc;
mod server;
mod simulation;
mod startup;
mod state;
mod store;
mod tracing;
mod trie;
mod upstream;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use accounts::Account;
pub use error::{Error, StateFileError};
pub use hardfork::Hardfork;
pub use node::Node;
pub use options::{Fork, Mining, Options};
pub use replay::{Observer, Replay};

/// A panic fails its own request only: a change is published whole or not at all.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
