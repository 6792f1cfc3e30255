//! A contract and its twin, on two chains that get the same transactions.

use crate::repository;
use alloy_sol_types::SolCall;
use anyhow::{Context, Result, ensure};
use r55::revm::primitives::{Address, Bytes, U256, address};
use r55::testing::{Arguments, Chain, Receipt};
use std::path::Path;

/// It deploys, and sends each call that names no other sender.
pub const OWNER: Address = Chain::SENDER;
pub const ALICE: Address = address!("0x70997970C51812dc3A010C7d01b50e0d17dc79C8");
pub const BOB: Address = address!("0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC");

/// This many whole tokens of 18 decimals.
pub fn whole(tokens: u64) -> U256 {
    U256::from(tokens) * U256::from(10_u64.pow(18))
}

/// Gas or bytes, in both languages.
pub struct Figure {
    pub label: String,
    pub rust: u64,
    pub solidity: u64,
}

impl Figure {
    pub fn ratio(&self) -> f64 {
        self.rust as f64 / self.solidity as f64
    }
}

/// Each array has Rust's first.
pub struct Pair {
    name: &'static str,
    chains: [Chain; 2],
    creation_codes: [Bytes; 2],
    contract: Address,
    gas: Vec<Figure>,
}

impl Pair {
    pub fn new(name: &'static str, rust_artifacts: &Path, twin: Vec<u8>) -> Result<Self> {
        let rust = Chain::with_artifacts(rust_artifacts).creation_code(name)?;
        Ok(Self {
            name,
            chains: [Chain::new(), Chain::new()],
            creation_codes: [rust, twin.into()],
            contract: Address::ZERO,
            gas: Vec::new(),
        })
    }

    /// Deploys the contract and its twin, which get the same address.
    pub fn deploy(&mut self, arguments: impl Arguments + Clone) -> Result<Address> {
        for (chain, code) in self.chains.iter_mut().zip(&self.creation_codes) {
            self.contract = chain.deploy_code(code, arguments.clone())?;
        }
        Ok(self.contract)
    }

    /// Deploys one of the tests' Solidity contracts on both chains, for the pair to work with.
    pub fn deploy_neighbour(
        &mut self,
        name: &str,
        arguments: impl Arguments + Clone,
    ) -> Result<Address> {
        let artifacts = Chain::with_artifacts(repository().join("tests/solidity/out"));
        let (code, mut address) = (artifacts.creation_code(name)?, Address::ZERO);
        for chain in &mut self.chains {
            address = chain.deploy_code(&code, arguments.clone())?;
        }
        Ok(address)
    }

    /// Sends a call whose gas does not count.
    pub fn prepare<C: SolCall>(&mut self, to: Address, call: C) -> Result<C::Return> {
        let [rust, _] = self.send(OWNER, to, call)?;
        Ok(rust.returns::<C>()?)
    }

    /// Sends a call, and records its gas.
    pub fn measure(&mut self, label: &str, to: Address, call: impl SolCall) -> Result<()> {
        self.measure_from(OWNER, label, to, call)
    }

    /// The same, from another account.
    pub fn measure_from(
        &mut self,
        sender: Address,
        label: &str,
        to: Address,
        call: impl SolCall,
    ) -> Result<()> {
        let [rust, solidity] = self.send(sender, to, call)?;
        self.gas.push(Figure {
            label: format!("{}: {label}", self.name),
            rust: rust.gas_used,
            solidity: solidity.gas_used,
        });
        Ok(())
    }

    /// The deployed bytes of the contract and its twin.
    pub fn bytes(&self) -> Figure {
        let [rust, solidity] = self
            .chains
            .each_ref()
            .map(|chain| chain.code(self.contract).len() as u64);
        Figure {
            label: self.name.into(),
            rust,
            solidity,
        }
    }

    pub fn into_gas(self) -> Vec<Figure> {
        self.gas
    }

    /// Each call has a block of its own, as it would on a real chain. That matters to checkpoints.
    fn send<C: SolCall>(&mut self, sender: Address, to: Address, call: C) -> Result<[Receipt; 2]> {
        let calldata = call.abi_encode();
        let [rust, solidity] = self.chains.each_mut().map(|chain| {
            chain.block_mut().number += U256::ONE;
            chain.tx().sender(sender).send_raw(to, &calldata)?.success()
        });
        let function = C::SIGNATURE;
        let rust = rust.with_context(|| format!("{function} failed in Rust"))?;
        let solidity = solidity.with_context(|| format!("{function} failed in Solidity"))?;
        ensure!(
            rust.output == solidity.output && rust.logs == solidity.logs,
            "the twins differ in the output or logs of {function}"
        );
        Ok([rust, solidity])
    }
}
