//! Why a step of a test fails.

use std::path::PathBuf;
use std::sync::Arc;
use std::{fmt, io};

use eth_riscv_runtime::error::{ContractError, DecodeError};
use eth_riscv_runtime::primitives::{Address, Bytes};
use r55::testing::{self, Status};

use crate::Trace;

/// Why a step of a test failed. `Debug` prints the message, since that is what a test shows.
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The contracts do not build.
    #[error(transparent)]
    Build(Arc<r55_compile::Error>),
    /// The contract is not among those that were built.
    #[error(
        "{name} is not among the contracts built, which are {built:?}\n\
         help: to build other packages too, give their workspace to `Chain::from_manifest`"
    )]
    #[non_exhaustive]
    NotBuilt {
        /// The contract.
        name: &'static str,
        /// Those that were built.
        built: Vec<String>,
    },
    /// A deployment had a salt.
    #[error("a transaction cannot deploy with a salt: only a contract can use CREATE2")]
    Salted,
    /// A call was not sent, since there is nothing to answer it.
    #[error("there is no contract at {0}")]
    NoCode(Address),
    /// The transaction reverted or halted.
    #[error(fmt = explain)]
    #[non_exhaustive]
    Failed {
        /// What it did.
        receipt: Box<testing::Receipt>,
        /// The revert data in words, if it is an error from an artifact's ABI.
        custom_error: Option<String>,
        /// Its calls and backtraces.
        trace: Option<Trace>,
    },
    /// A call succeeded, but its answer is not of the type declared.
    #[error("cannot decode the answer {answer} as `{expected}`")]
    #[non_exhaustive]
    MalformedAnswer {
        /// The type.
        expected: &'static str,
        /// The answer.
        answer: Bytes,
    },
    /// A property or an invariant does not hold. The text has the smallest case, and its seed.
    #[error("{0}")]
    Falsified(String),
    /// A random test is set up so that it shows nothing, as when nearly every call reverts.
    #[error("{0}")]
    Inconclusive(String),
    /// The file that `R55_COVERAGE` names is unusable.
    #[error("cannot record coverage in {path:?}, which R55_COVERAGE names: {cause}")]
    #[non_exhaustive]
    Coverage {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: io::Error,
    },
    /// An artifact is unusable, or the chain refused the transaction.
    #[error(transparent)]
    Chain(#[from] testing::Error),
}

impl Error {
    /// The contract's error, if the transaction reverted with an `E`. `String` is `Error(string)`.
    pub fn reason<E: DecodeError>(&self) -> Option<E> {
        E::from_data(self.revert_data()?)
    }

    /// Whether the transaction reverted with exactly this error, message or `Panic`.
    #[must_use]
    pub fn is(&self, expected: impl ContractError) -> bool {
        expected.with_data(|data| self.revert_data() == Some(data))
    }

    /// The message's first line, which has no trace.
    pub(crate) fn summary(&self) -> String {
        let message = self.to_string();
        message.lines().next().unwrap_or_default().to_owned()
    }

    fn revert_data(&self) -> Option<&[u8]> {
        match self {
            Self::Failed { receipt, .. } if receipt.status == Status::Revert => {
                Some(&receipt.output)
            }
            _ => None,
        }
    }
}

fn explain(
    receipt: &testing::Receipt,
    custom_error: &Option<String>,
    trace: &Option<Trace>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    match custom_error {
        Some(error) => write!(f, "the transaction {}", receipt.display_with(error)),
        None => write!(f, "the transaction {receipt}"),
    }?;
    trace.iter().try_for_each(|trace| write!(f, "\n\n{trace}"))
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
