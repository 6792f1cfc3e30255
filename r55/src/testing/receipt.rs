//! What a transaction on the test chain did.

use std::fmt;

use alloy_sol_types::{Panic, Revert, SolCall, SolError, SolEvent};
use revm::{
    context::result::{ExecutionResult, HaltReason},
    primitives::{Address, Bytes, Log},
};

use super::Error;
use crate::Fault;

/// How a transaction ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Its changes were kept.
    Success,
    /// It reverted, with [`Receipt::output`] as its data.
    Revert,
    /// It halted, and lost all its gas. For a RISC-V frame, [`Receipt::faults`] says more.
    Halt(HaltReason),
}

/// The outcome of a transaction that ran, whether or not it succeeded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Receipt {
    /// How it ended.
    pub status: Status,
    /// The gas that the sender pays for: the 21,000 included, and the refund taken off.
    pub gas_used: u64,
    /// The refund that was taken off.
    pub gas_refunded: u64,
    /// The data returned or reverted with. For a deployment that succeeded, the deployed code.
    pub output: Bytes,
    /// The logs, in order.
    pub logs: Vec<Log>,
    /// The contract that a successful deployment made.
    pub created: Option<Address>,
    /// Why RISC-V frames halted, at any depth, in the order that they did.
    pub faults: Vec<Fault>,
}

impl Receipt {
    pub(super) fn new(result: ExecutionResult, faults: &[Fault]) -> Self {
        Self {
            status: match &result {
                ExecutionResult::Success { .. } => Status::Success,
                ExecutionResult::Revert { .. } => Status::Revert,
                ExecutionResult::Halt { reason, .. } => Status::Halt(reason.clone()),
            },
            gas_used: result.tx_gas_used(),
            gas_refunded: result.gas().final_refunded(),
            output: result.output().cloned().unwrap_or_default(),
            created: result.created_address(),
            logs: result.into_logs(),
            faults: faults.to_vec(),
        }
    }

    /// Whether the transaction succeeded.
    pub fn is_success(&self) -> bool {
        self.status == Status::Success
    }

    /// The receipt, if the transaction succeeded.
    ///
    /// # Errors
    /// [`Error::Failed`] if it reverted or halted.
    pub fn success(self) -> Result<Self, Error> {
        if self.is_success() {
            Ok(self)
        } else {
            Err(Error::Failed(Box::new(self)))
        }
    }

    /// The address of the contract that the transaction deployed.
    ///
    /// # Errors
    /// [`Error::Failed`] if it reverted or halted, and [`Error::NotADeployment`] if it was a call.
    pub fn address(&self) -> Result<Address, Error> {
        self.clone().success()?.created.ok_or(Error::NotADeployment)
    }

    /// The output, decoded as the result of the function `C`.
    ///
    /// # Errors
    /// [`Error::Failed`] if the transaction reverted or halted, and [`Error::MalformedOutput`] if
    /// the output does not decode.
    pub fn returns<C: SolCall>(&self) -> Result<C::Return, Error> {
        let output = self.clone().success()?.output;
        C::abi_decode_returns_validate(&output).map_err(|source| Error::MalformedOutput {
            signature: C::SIGNATURE,
            len: output.len(),
            source,
        })
    }

    /// The error, if the transaction reverted with an `E`.
    pub fn error<E: SolError>(&self) -> Option<E> {
        E::abi_decode_validate(&self.output)
            .ok()
            .filter(|_| self.status == Status::Revert)
    }

    /// The logs that are an `E`, decoded, from any contract.
    pub fn events<E: SolEvent>(&self) -> Vec<E> {
        self.logs
            .iter()
            .filter_map(|log| E::decode_log_data_validate(&log.data).ok())
            .collect()
    }

    /// As `Display`, with `error` as the meaning of the revert data.
    #[doc(hidden)]
    pub fn display_with(&self, error: &str) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            write!(f, "reverted with {error}")?;
            self.write_gas_and_faults(f)
        })
    }

    fn write_gas_and_faults(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, ", using {} gas", self.gas_used)?;
        self.faults
            .iter()
            .try_for_each(|fault| write!(f, "\n  {fault}"))
    }
}

impl fmt::Display for Receipt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.status, self.error::<Revert>(), self.error::<Panic>()) {
            (Status::Success, ..) => write!(f, "succeeded"),
            (Status::Halt(reason), ..) => write!(f, "halted ({reason})"),
            // Quoted, so that a contract cannot put control characters on the terminal.
            (_, Some(revert), _) => write!(f, "reverted with {:?}", revert.reason),
            (_, _, Some(panic)) => write!(f, "reverted with {panic}"),
            _ if self.output.is_empty() => write!(f, "reverted with no data"),
            _ => write!(f, "reverted with {}", self.output),
        }?;
        self.write_gas_and_faults(f)
    }
}
