//! An input for a workload, with the answer that it must give.

use alloy_sol_types::{SolCall, sol};
use anyhow::{Result, ensure};
use r55::revm::context::result::ExecutionResult;

sol! {
    function run(bytes input) returns (bytes);
}

pub struct Sample {
    pub input: Vec<u8>,
    pub answer: Vec<u8>,
}

impl Sample {
    pub fn new(input: impl Into<Vec<u8>>, answer: impl Into<Vec<u8>>) -> Self {
        let (input, answer) = (input.into(), answer.into());
        Self { input, answer }
    }

    /// The call to the workload's contract.
    pub fn call(&self) -> runCall {
        let input = self.input.clone().into();
        runCall { input }
    }

    /// Fails unless that call gave the answer.
    pub fn check(&self, result: &ExecutionResult) -> Result<()> {
        let expected = runCall::abi_encode_returns(&self.answer.clone().into());
        let is_right = result.is_success() && result.output() == Some(&expected.into());
        ensure!(is_right, "the contract's answer is wrong: {result:?}");
        Ok(())
    }
}
