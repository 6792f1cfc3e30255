//! Constants that describe a contract's external functions.

use crate::abi::{Signature, Type};
use crate::error::ErrorAbi;

/// A way into a contract.
pub struct Function {
    /// The contract, component or interface that declares it.
    pub owner: &'static str,
    /// Its name there.
    pub rust_name: &'static str,
    /// How it is reached.
    pub kind: Kind,
    /// Its name and parameters.
    pub signature: Signature,
    /// The signature's, hashed once.
    pub selector: u32,
    /// Its result; a tuple stands for several.
    pub output: Type,
    /// What `#[returns]` calls its results. Without that, it is empty.
    pub result_names: &'static [&'static str],
    /// What it may do.
    pub mutability: Mutability,
    /// What it may revert with.
    pub errors: &'static [ErrorAbi],
    /// Whether it has `#[overrides]`.
    pub overrides: bool,
    /// Whether it has `#[hook]`.
    pub is_hook: bool,
    /// Its doc comment.
    pub docs: &'static str,
}

/// How a function is reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// By its selector.
    Method,
    /// At deployment.
    Constructor,
    /// With no calldata.
    Receive,
    /// When nothing else is.
    Fallback,
}

/// Solidity's `stateMutability`.
#[derive(Clone, Copy)]
pub enum Mutability {
    /// No `self`.
    Pure,
    /// `&self`
    View,
    /// `&mut self`
    NonPayable,
    /// `#[payable]`
    Payable,
}

impl Function {
    /// Whether one call would reach both.
    pub(super) const fn collides_with(&self, other: &Self) -> bool {
        self.kind as u8 == other.kind as u8
            && (!matches!(self.kind, Kind::Method) || self.selector == other.selector)
    }

    /// How many results it has.
    pub(super) const fn result_count(&self) -> usize {
        match self.output {
            Type::Tuple(members) => members.len(),
            Type::Struct { fields, .. } if self.output.is_list() => fields.len(),
            _ => 1,
        }
    }

    pub(super) const fn writes(&self) -> bool {
        matches!(
            self.mutability,
            Mutability::NonPayable | Mutability::Payable
        )
    }
}
