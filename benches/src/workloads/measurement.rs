//! One workload on every engine.

use super::contracts::{self, Deployed, Level3};
use super::{Sample, Workload};
use crate::engines::{Host, Peer, PolkaVm, Wasmtime};
use crate::portable_guest::{Contents, for_host, for_polkavm, for_wasmtime};
use crate::{timing::race, tuning::Tuning};
use anyhow::{Result, ensure};
use r55::Engine;

pub struct Measurement {
    pub name: &'static str,
    pub tuning: Tuning,
    pub host_seconds: f64,
    pub default: Figures,
    /// Or else the bytes of a contract that is too large.
    pub level_3: Result<Figures, usize>,
    /// This and the next two are multiples of the host's time.
    pub interpreter: f64,
    pub polkavm: f64,
    pub wasmtime: f64,
}

/// Of one build of the contract, on the default engine.
#[derive(Clone, Copy)]
pub struct Figures {
    pub time_vs_host: f64,
    pub gas: u64,
    pub code_bytes: usize,
}

impl Measurement {
    pub fn take(workload: &Workload, sample: &Sample, default: &Deployed) -> Result<Self> {
        let (Deployed { contract, tuning }, Sample { input, answer }) = (default, sample);
        let (contents, call) = (Contents::Workload(workload.name), sample.call());
        let (outcome, compiled) = contract.on_r55(Engine::default(), &call)?;
        let (same, interpreted) = contract.on_r55(Engine::Interpreter, &call)?;
        sample.check(&outcome.result)?;
        ensure!(outcome == same, "the engines differ");

        let mut contenders = vec![
            Host::new(for_host(contents)?)?.contender(input, answer),
            compiled,
            interpreted,
            PolkaVm::new(for_polkavm(contents, tuning)?)?.contender(input, answer),
            Wasmtime::new(for_wasmtime(contents, tuning)?)?.contender(input, answer),
        ];
        let default_build = (1, outcome.result.tx_gas_used(), contract.code_len());
        let level_3 = match contracts::at_level_3(workload, default)? {
            Level3::AsDefault => Ok(default_build),
            Level3::TooLarge(bytes) => Err(bytes),
            Level3::Different(other) => {
                let (outcome, compiled) = other.contract.on_r55(Engine::default(), &call)?;
                sample.check(&outcome.result)?;
                contenders.push(compiled);
                let gas = outcome.result.tx_gas_used();
                Ok((contenders.len() - 1, gas, other.contract.code_len()))
            }
        };

        let times = race(&mut contenders)?;
        let multiple = |contender: usize| times[contender] / times[0];
        let figures = |(contender, gas, code_bytes)| Figures {
            time_vs_host: multiple(contender),
            gas,
            code_bytes,
        };
        Ok(Self {
            name: workload.name,
            tuning: tuning.clone(),
            host_seconds: times[0],
            default: figures(default_build),
            level_3: level_3.map(figures),
            interpreter: multiple(2),
            polkavm: multiple(3),
            wasmtime: multiple(4),
        })
    }
}
