//! What can go wrong on the test chain.

use std::{convert::Infallible, fmt, io, path::PathBuf};

use revm::{context::result::EVMError, primitives::hex::FromHexError};

use super::{Receipt, artifact::linking_hint};

/// An error of the test chain. `Debug` prints the message, since that is what `unwrap` shows.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A contract was named on a chain that has no artifacts.
    #[error("cannot find the contract {0:?}: make the chain with `Chain::with_artifacts`")]
    NoArtifacts(String),
    /// No artifact has this name.
    #[error("{} does not exist; the artifacts there are {known:?}", path.display())]
    #[non_exhaustive]
    UnknownContract {
        /// Where the artifact would be.
        path: PathBuf,
        /// The contracts that do have one.
        known: Vec<String>,
    },
    /// An artifact could not be read.
    #[error("cannot read {}: {source}", path.display())]
    #[non_exhaustive]
    UnreadableArtifact {
        /// The artifact.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },
    /// An artifact is not JSON with a `bytecode`, or its `parts` are damaged.
    #[error("{} is not a contract artifact: {source}", path.display())]
    #[non_exhaustive]
    MalformedArtifact {
        /// The artifact.
        path: PathBuf,
        /// The cause.
        source: serde_json::Error,
    },
    /// An artifact's bytecode is not hex.
    #[error(
        "the bytecode in {} is not hex: {source}{}", path.display(), linking_hint(source)
    )]
    #[non_exhaustive]
    MalformedBytecode {
        /// The artifact.
        path: PathBuf,
        /// The cause.
        source: FromHexError,
    },
    /// An artifact has no code, as that of an interface has none.
    #[error("the bytecode in {} is empty, so there is nothing to deploy", path.display())]
    #[non_exhaustive]
    EmptyBytecode {
        /// The artifact.
        path: PathBuf,
    },
    /// The transaction was refused, and changed nothing.
    #[error("{0}")]
    Refused(#[from] EVMError<Infallible>),
    /// The transaction reverted or halted.
    #[error("the transaction {0}")]
    Failed(Box<Receipt>),
    /// A receipt was asked for its contract, but the transaction was a call.
    #[error("the transaction was a call, and created no contract")]
    NotADeployment,
    /// A call succeeded, but its output is not what the function returns.
    #[error("cannot decode {len} bytes as the result of {signature}: {source}")]
    #[non_exhaustive]
    MalformedOutput {
        /// The function.
        signature: &'static str,
        /// The output's length, which is 0 if the address has no code.
        len: usize,
        /// The cause.
        source: alloy_sol_types::Error,
    },
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
