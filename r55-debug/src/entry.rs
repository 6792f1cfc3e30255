//! What a call or a creation is about to run.

use std::sync::Arc;

use alloy_dyn_abi::JsonAbiExt;
use alloy_json_abi::Function;
use eth_riscv_vm::has_magic;
use r55::revm::handler::FrameResult;
use r55::revm::interpreter::{CallScheme, FrameInput};
use r55::revm::precompile::Precompiles;
use r55::revm::primitives::{Address, Bytes, U256};

use crate::overlap::decodes_in_proportion;
use crate::{Context, Contract, Contracts, Decoded};

/// The start of a frame.
#[derive(Debug)]
pub struct Entry {
    /// Whose code it runs, if that is known.
    pub contract: Option<Arc<Contract>>,
    /// `call`, `staticcall`, `delegatecall`, `callcode` or `create`.
    pub(crate) kind: &'static str,
    /// `R55`, `EVM`, `precompile` or `no code`.
    pub(crate) vm: &'static str,
    /// Where the code is. A creation has no address yet.
    pub(crate) address: Option<Address>,
    pub(crate) value: U256,
    pub(crate) gas_limit: u64,
    /// The calldata, or the constructor's arguments.
    input: Bytes,
}

impl Entry {
    /// What an inspector's `frame_start` is told of.
    pub fn new(contracts: &Contracts, context: &Context<'_>, input: &FrameInput) -> Self {
        let vm = |code: &[u8]| match code {
            [] => "no code",
            _ if has_magic(code) => "R55",
            _ => "EVM",
        };
        match input {
            FrameInput::Call(call) => {
                let code = call.known_bytecode.1.original_byte_slice();
                Self {
                    contract: contracts.deployed_as(code).cloned(),
                    kind: match call.scheme {
                        CallScheme::Call => "call",
                        CallScheme::CallCode => "callcode",
                        CallScheme::DelegateCall => "delegatecall",
                        CallScheme::StaticCall => "staticcall",
                    },
                    vm: precompile(call.bytecode_address).map_or(vm(code), |_| "precompile"),
                    address: Some(call.bytecode_address),
                    value: call.transfer_value().unwrap_or_default(),
                    gas_limit: call.gas_limit,
                    input: call.input.bytes(context),
                }
            }
            FrameInput::Create(create) => {
                let contract = contracts.created_by(create.init_code());
                let code_len = contract.map_or(0, |contract| contract.creation.len());
                Self {
                    contract: contract.cloned(),
                    kind: "create",
                    vm: vm(create.init_code()),
                    address: None,
                    value: create.value(),
                    gas_limit: create.gas_limit(),
                    input: create.init_code().slice(code_len..),
                }
            }
            FrameInput::Empty => unreachable!("revm starts no frame without an input"),
        }
    }

    pub(crate) fn is_creation(&self) -> bool {
        self.address.is_none()
    }

    pub(crate) fn input_len(&self) -> usize {
        self.input.len()
    }

    /// The name of the contract or the precompile.
    pub(crate) fn name(&self) -> Option<&str> {
        let name = self.contract.as_ref().map(|contract| &*contract.name);
        name.or_else(|| precompile(self.address?))
    }

    pub(crate) fn function<'a>(&'a self, contracts: &'a Contracts) -> Option<&'a Function> {
        let has_code = !self.is_creation() && matches!(self.vm, "R55" | "EVM");
        let selector = self.input.first_chunk().filter(|_| has_code)?;
        contracts.function(self.contract.as_deref(), selector)
    }

    pub(crate) fn function_name<'a>(&'a self, contracts: &'a Contracts) -> &'a str {
        match self.function(contracts) {
            Some(function) => &function.name,
            None if self.is_creation() => "constructor",
            None if self.vm == "precompile" => "run",
            None if self.input.is_empty() => "receive",
            None => "unknown",
        }
    }

    pub(crate) fn decode(&self, contracts: &Contracts) -> Decoded {
        let name = self.function_name(contracts);
        let contract = self.contract.as_ref().filter(|_| self.is_creation());
        let constructor = contract.and_then(|contract| contract.abi.constructor());
        let arguments = match (self.function(contracts), constructor) {
            (Some(it), _) if decodes_in_proportion(&it.inputs, &self.input[4..]) => {
                Some((&it.inputs, it.abi_decode_input(&self.input[4..])))
            }
            (_, Some(it)) if decodes_in_proportion(&it.inputs, &self.input) => {
                Some((&it.inputs, it.abi_decode_input(&self.input)))
            }
            _ => None,
        };
        match arguments {
            Some((parameters, Ok(values))) => Decoded::new(name, parameters, values),
            _ => Decoded::raw(name, &self.input),
        }
    }

    /// The gas that the frame's caller does not get back.
    pub(crate) fn gas_used(&self, result: &FrameResult) -> u64 {
        let keeps_gas = result.instruction_result().is_ok_or_revert();
        let left = if keeps_gas {
            result.gas().remaining()
        } else {
            0
        };
        self.gas_limit.saturating_sub(left)
    }
}

fn precompile(address: Address) -> Option<&'static str> {
    Some(Precompiles::latest().get(&address)?.id().name())
}
