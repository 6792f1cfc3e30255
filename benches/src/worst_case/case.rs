//! One transaction that runs until its gas is gone.

use crate::assembly::{Code, FIRST, address};
use crate::store::{Reading, State, Store};
use anyhow::{Result, anyhow, ensure};
use r55::revm::context::TxEnv;
use r55::revm::context::result::{ExecutionResult, HaltReason};
use r55::revm::primitives::hardfork::SpecId;
use r55::revm::{ExecuteEvm, handler::MainnetContext};
use std::{fmt::Debug, time::Instant};

pub const TRANSACTION_GAS: u64 = 21_000;

pub struct Case {
    pub name: String,
    /// Whether it is one contract, whose time with optimised code in the cache is of interest.
    pub is_alone: bool,
    state: State,
    gas: u64,
    primed: u64,
}

impl Case {
    pub fn new(name: impl Into<String>, code: impl Into<Code>) -> Self {
        let mut state = State::default();
        state.add(code);
        Self {
            name: name.into(),
            is_alone: true,
            state,
            gas: 1_000_000,
            primed: 0,
        }
    }

    pub fn with_gas(self, gas: u64) -> Self {
        Self { gas, ..self }
    }

    /// Beforehand, this many contracts after the first each get a transaction with one byte of calldata.
    pub fn primed(self, primed: u64) -> Self {
        Self { primed, ..self }
    }

    /// Adds contracts at the next addresses.
    pub fn with_contracts(mut self, codes: impl IntoIterator<Item: Into<Code>>) -> Self {
        codes.into_iter().for_each(|code| self.state.add(code));
        self.is_alone = false;
        self
    }

    /// Seconds for each gas beyond the 21,000.
    pub fn time_per_gas<'a, E>(
        &'a self,
        reading: Reading,
        make: impl FnOnce(MainnetContext<Store<'a>>) -> E,
    ) -> Result<f64>
    where
        E: ExecuteEvm<Tx = TxEnv, ExecutionResult = ExecutionResult, Error: Debug>,
    {
        let state = &self.state;
        let mut evm = make(MainnetContext::new(Store { state, reading }, SpecId::OSAKA));
        for number in 1..=self.primed {
            let transaction = TxEnv {
                kind: address(FIRST + number).into(),
                data: [1].into(),
                ..TxEnv::default()
            };
            let outcome = evm
                .transact(transaction)
                .map_err(|error| anyhow!("{error:?}"))?;
            ensure!(outcome.result.is_success(), "{} was not primed", self.name);
        }
        let transaction = TxEnv {
            kind: address(FIRST).into(),
            gas_limit: self.gas,
            ..TxEnv::default()
        };
        let start = Instant::now();
        let result = evm
            .transact(transaction)
            .map_err(|error| anyhow!("{error:?}"))?
            .result;
        let elapsed = start.elapsed().as_secs_f64();
        // Any other halt also takes all the gas, and would make the program look cheap.
        let ran_out = matches!(
            result,
            ExecutionResult::Halt {
                reason: HaltReason::OutOfGas(_),
                ..
            }
        );
        ensure!(ran_out, "{} did not run out of gas: {result:?}", self.name);
        Ok(elapsed / (self.gas - TRANSACTION_GAS) as f64)
    }
}
