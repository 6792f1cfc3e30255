//! A chain in memory, for testing contracts of both kinds.
//!
//! ```no_run
//! use alloy_sol_types::sol;
//! use r55::revm::primitives::{Address, U256};
//! use r55::testing::Chain;
//!
//! sol! {
//!     function mint(address to, uint256 amount);
//!     function balanceOf(address account) returns (uint256);
//! }
//!
//! let mut chain = Chain::with_artifacts("target/r55");
//! let token = chain.deploy("ERC20", (Chain::SENDER,))?;
//! let (alice, amount) = (Address::repeat_byte(0xA1), U256::from(7));
//!
//! chain.call(token, mintCall { to: alice, amount })?;
//! assert_eq!(chain.call(token, balanceOfCall { account: alice })?, amount);
//!
//! let receipt = chain.tx().sender(alice).send(token, mintCall { to: alice, amount })?;
//! assert!(!receipt.is_success());
//! # Ok::<(), r55::testing::Error>(())
//! ```

#[doc(hidden)]
pub mod artifact;
mod chain;
mod error;
mod receipt;
mod transaction;

#[doc(hidden)]
pub use artifact::Part;
pub use chain::{Chain, Snapshot};
pub use error::Error;
pub use receipt::{Receipt, Status};
pub use transaction::{Arguments, Transaction};
