//! What a contract offers, as constants.

use crate::abi::{Signature, Text, Type};
use crate::error::ErrorAbi;

/// A way into a contract.
pub struct Function {
    /// How it is reached.
    pub kind: Kind,
    /// Its name and parameters.
    pub signature: Signature,
    /// Its result; a tuple stands for several.
    pub output: Type,
    /// What it may do.
    pub mutability: Mutability,
    /// What it may revert with.
    pub errors: &'static [ErrorAbi],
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

/// Fails the build, naming both, if two methods have the same selector.
pub const fn assert_distinct_selectors<const N: usize>(methods: [(u32, Signature); N]) {
    let mut later = 0;
    while later < N {
        let mut earlier = 0;
        while earlier < later {
            if methods[earlier].0 == methods[later].0 {
                let mut message = Text::EMPTY;
                methods[earlier].1.write(message.push("`"));
                methods[later].1.write(message.push("` and `"));
                message.push("` have the same selector: rename one of them");
                panic!("{}", message.as_str());
            }
            earlier += 1;
        }
        later += 1;
    }
}
