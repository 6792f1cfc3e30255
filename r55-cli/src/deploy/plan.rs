//! The transactions that put a contract on a chain, and the check that it is there.

use std::sync::Arc;

use alloy_json_abi::StateMutability;
use alloy_primitives::{Address, B256, Bytes, U256, keccak256};
use anyhow::{Context, ensure};
use eth_riscv_vm::{Image, Version, has_magic};
use r55_debug::{Contract, Contracts, Decoded};
use serde_json::Value;

use super::Chain;
use crate::input::code::Code;
use crate::matching::{check_parts, essence, remarks, summary};
use crate::run::{Addresses, Workshop};

pub(super) const FACTORY: Address = r55_compile::Part::DEPLOYER;

/// What the user asks for.
pub(crate) struct Order<'a> {
    pub(crate) contract: &'a str,
    pub(crate) arguments: &'a [String],
    pub(crate) sender: Address,
    pub(crate) value: U256,
    pub(crate) salt: Option<B256>,
}

pub(crate) struct Plan {
    pub(crate) contract: Arc<Contract>,
    /// Those whose errors a constructor may pass up.
    pub(super) contracts: Contracts,
    pub(super) compiler: Value,
    pub(super) call: Decoded,
    pub(super) arguments: Bytes,
    pub(super) sender: Address,
    pub(super) value: U256,
    pub(super) salt: Option<B256>,
    pub(super) parts: Vec<Step>,
}

/// One transaction, without its nonce and its fees.
#[derive(Clone)]
pub(super) struct Step {
    /// What progress calls it.
    pub(super) name: String,
    pub(super) is_part: bool,
    /// What the factory creates. Without the factory, the address depends on the nonce.
    pub(super) address: Option<Address>,
    pub(super) data: Bytes,
    pub(super) value: U256,
}

impl Step {
    pub(super) fn to(&self) -> Option<Address> {
        self.address.map(|_| FACTORY)
    }
}

impl Plan {
    pub(crate) fn new(mut workshop: Workshop, order: Order<'_>) -> anyhow::Result<Self> {
        let contract = workshop.find(order.contract)?;
        let name = &contract.name;
        let (call, arguments) =
            Addresses::new(order.sender).constructor(&contract, order.arguments)?;
        let mutability = contract.abi.constructor().map(|it| it.state_mutability);
        ensure!(
            order.value.is_zero() || mutability.is_none_or(|it| it == StateMutability::Payable),
            "the constructor of {name} is not payable, so it takes no --value"
        );
        ensure!(
            has_magic(&contract.creation) || !contract.deployed.is_empty(),
            "the artifact of {name} has no code in \"deployedBytecode\" to verify the deployment with"
        );
        let parts = parts(&contract);
        Ok(Self {
            parts: parts.with_context(|| format!("the artifact of {name} is damaged"))?,
            compiler: workshop.compiler(order.contract).clone(),
            contract,
            contracts: workshop.contracts,
            call,
            arguments: arguments.into(),
            sender: order.sender,
            value: order.value,
            salt: order.salt,
        })
    }

    /// That of its R55 code. An EVM contract has none.
    pub(super) fn version(&self) -> Option<Version> {
        Version::of_code(&self.contract.creation)
    }

    /// That of its R55 code once deployed, without the parts. Zero for an EVM contract.
    pub(super) fn deployed_len(&self) -> usize {
        Code::parse(&self.contract.creation).map_or(0, |it| it.deployed.len())
    }

    pub(super) fn creation_data(&self) -> Bytes {
        [&self.contract.creation[..], &self.arguments]
            .concat()
            .into()
    }

    pub(super) fn creation_hash(&self) -> B256 {
        keccak256(self.creation_data())
    }

    pub(super) fn salted_address(&self) -> Option<Address> {
        (self.salt).map(|salt| FACTORY.create2(salt, self.creation_hash()))
    }

    pub(super) fn last_step(&self) -> Step {
        let salt = self.salt.as_ref().map_or(&[][..], |salt| &salt[..]);
        Step {
            name: self.contract.name.clone(),
            is_part: false,
            address: self.salted_address(),
            data: [salt, &self.creation_data()].concat().into(),
            value: self.value,
        }
    }

    /// The parts that the chain lacks, and then the contract.
    pub(super) fn steps_left(&self, chain: &Chain) -> anyhow::Result<Vec<Step>> {
        let mut steps = Vec::new();
        for (part, step) in self.contract.parts.iter().zip(&self.parts) {
            let code = chain.rpc.code(part.address)?;
            if code.is_empty() {
                steps.push(step.clone());
            } else {
                let address = part.address;
                ensure!(
                    part.code == code,
                    "{address}, the place of {}, holds other code",
                    step.name
                );
            }
        }
        steps.push(self.last_step());
        Ok(steps)
    }

    pub(super) fn matches(&self, code: &[u8]) -> bool {
        match Code::parse(&self.contract.creation) {
            Ok(built) => essence(built.deployed) == essence(code),
            Err(_) => self.contract.is_deployed_as(code),
        }
    }

    /// Checks what `r55 verify` does. Gives the code's hash, and a description of the code.
    pub(super) fn verify(&self, chain: &Chain, address: Address) -> anyhow::Result<(B256, String)> {
        let code = chain.rpc.code(address)?;
        let mut description = summary(&code);
        ensure!(
            self.matches(&code),
            "the code there ({description}) is not what the artifact deploys"
        );
        if let Ok(image) = Image::parse(&code) {
            check_parts(&image, &chain.rpc)?;
            description += &remarks(&image);
        }
        Ok((keccak256(code), description))
    }
}

/// Checks first that each transaction puts its part where the contract looks for it.
fn parts(contract: &Contract) -> anyhow::Result<Vec<Step>> {
    if has_magic(&contract.creation) {
        Code::parse(&contract.creation)?;
        ensure!(
            contract.code_and_data().is_some(),
            "it lacks a part that its code names"
        );
    }
    let steps = contract.parts.iter().enumerate().map(|(index, part)| {
        let data = part.deployment.clone();
        let created = (data.split_first_chunk::<32>())
            .map(|(salt, code)| FACTORY.create2_from_code(salt, code));
        let address = part.address;
        ensure!(
            created == Some(address),
            "the data of part {address} deploys elsewhere"
        );
        Ok(Step {
            name: format!("part {} of {}", index + 1, contract.parts.len()),
            is_part: true,
            address: Some(address),
            data,
            value: U256::ZERO,
        })
    });
    steps.collect()
}
