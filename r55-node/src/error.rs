//! Why a node cannot start, or cannot reach its own chain.

use std::{io, net::SocketAddr, path::PathBuf};

use revm::context::DBErrorMarker;

use crate::client::ClientError;

/// Why a [`Node`](crate::Node) could not run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Another program listens at this address.
    #[error("port {} is already in use on {}", .0.port(), .0.ip())]
    PortInUse(SocketAddr),
    /// The system refused the address.
    #[error("cannot listen on {0}: {1}")]
    Listen(SocketAddr, io::Error),
    /// The system refused threads or a signal handler.
    #[error("cannot run the node: {0}")]
    Runtime(io::Error),
    /// An option has a value that the node cannot use.
    #[error("{0}")]
    Option(String),
    /// The state file cannot be used. It has not been changed.
    #[error("the state file {} {}", .0.display(), .1)]
    StateFile(PathBuf, StateFileError),
    /// The chain could not be read or saved, as when a fork's upstream does not answer.
    #[error("{0}")]
    Chain(String),
}

/// What is wrong with a state file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StateFileError {
    /// Another node has it open.
    #[error("is in use by another node")]
    InUse,
    /// It is some other kind of file.
    #[error(
        "is not a chain that `r55 node` saved, or its start is damaged; \
         for a dump of anvil's, use anvil_loadState"
    )]
    Foreign,
    /// It fails its checksums, or is cut short.
    #[error("is damaged ({0}); restore it from a copy, or name a new file")]
    Damaged(String),
    /// A later release wrote it.
    #[error("has format version {found}, and this release reads version {known}; upgrade r55")]
    Version {
        /// The file's version.
        found: u32,
        /// The latest version that this release reads.
        known: u32,
    },
    /// Its chain is not the one that the options describe.
    #[error("holds {0}")]
    OtherChain(String),
    /// The system refused to open or read it.
    #[error("cannot be opened: {0}")]
    Io(io::Error),
}

impl StateFileError {
    pub(crate) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged(cause.to_string())
    }
}

impl From<io::Error> for StateFileError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// A part of the chain is out of reach. It fails the request, and is never taken for an empty value.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("cannot use the state file: {0}")]
    File(Box<redb::Error>),
    #[error("the chain's store is damaged: a record is missing")]
    MissingRecord,
    #[error("the chain's store is damaged: {0}")]
    BadRecord(#[from] alloy_rlp::Error),
    #[error("the upstream node at {host} failed on {method}: {cause}")]
    Upstream {
        host: String,
        method: String,
        cause: Box<ClientError>,
    },
    #[error("the upstream node at {0} has no block {1}")]
    UpstreamLacksBlock(String, String),
    #[error("the upstream node at {0} now has another block {1}; fork again, with anvil_reset")]
    UpstreamReorganised(String, u64),
    #[error("the state at block {0} is not kept: a loaded dump has only that of its last block")]
    StateNotKept(u64),
}

impl From<redb::Error> for ReadError {
    fn from(error: redb::Error) -> Self {
        Self::File(error.into())
    }
}

impl DBErrorMarker for ReadError {}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::Chain(error.to_string())
    }
}
