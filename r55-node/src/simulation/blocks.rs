//! Imagines a run of blocks on top of a real one, for `eth_simulateV1`.

use alloy_consensus::{Header, SignableTransaction, Transaction, transaction::Recovered};
use alloy_eips::BlockId;
use alloy_primitives::{B256, Log, Sealable, Sealed, Signature, TxKind, U256};
use alloy_rpc_types_eth::{
    TransactionRequest,
    simulate::{SimBlock, SimulatePayload},
};
use revm::{
    ExecuteEvm, InspectEvm,
    context::result::{ExecutionResult, InvalidTransaction},
};

use super::{overrides, refusal_for, transaction_type, transfers::Transfers};
use crate::{
    block::{Block, SignedTransaction},
    chain::{Chain, OpenBlock, base_fee_after, environment},
    limits,
    refusal::Refusal,
};

const SECONDS_PER_BLOCK: u64 = 12;

// The specification's codes.
const NONCE_TOO_LOW: i32 = -38010;
const NONCE_TOO_HIGH: i32 = -38011;
const BASE_FEE_TOO_LOW: i32 = -38012;
const INTRINSIC_GAS: i32 = -38013;
const INSUFFICIENT_FUNDS: i32 = -38014;
const BLOCK_GAS_REACHED: i32 = -38015;
const NUMBER_OUT_OF_ORDER: i32 = -38020;
const TIME_OUT_OF_ORDER: i32 = -38021;
const INIT_CODE_TOO_LARGE: i32 = -38025;
const PAST_A_LIMIT: i32 = -38026;

pub(crate) struct SimulatedBlock {
    pub(crate) block: Block,
    pub(crate) calls: Vec<SimulatedCall>,
}

pub(crate) struct SimulatedCall {
    pub(crate) result: ExecutionResult,
    pub(crate) failure: Option<Refusal>,
    /// With those of ether's transfers, if the client asked for them.
    pub(crate) logs: Vec<Log>,
}

struct Simulator<'a> {
    chain: &'a Chain,
    /// The end of the last block.
    parent: OpenBlock,
    parent_header: Sealed<Header>,
    validates: bool,
    traces_transfers: bool,
    gas_left: u64,
}

pub(crate) fn simulate(
    chain: &Chain,
    base: BlockId,
    payload: SimulatePayload,
) -> Result<Vec<SimulatedBlock>, Refusal> {
    let calls = payload.block_state_calls.iter().map(|it| it.calls.len());
    if calls.sum::<usize>() > limits::SIMULATED_CALLS {
        return Err(past_limit(limits::SIMULATED_CALLS as u64, "calls"));
    }
    let parent = chain.at(base)?;
    let parent_header = if base.is_pending() {
        parent.seal(None).header
    } else {
        let hash = chain.history.block_hash(parent.header.number)?;
        parent.header.clone().seal_unchecked(hash)
    };
    let base_number = parent_header.number;
    let mut simulator = Simulator {
        chain,
        gas_left: parent.call_gas_limit.saturating_mul(limits::SIMULATED_GAS),
        parent,
        parent_header,
        validates: payload.validation,
        traces_transfers: payload.trace_transfers,
    };
    let mut blocks = Vec::new();
    for wanted in payload.block_state_calls {
        let previous = simulator.parent_header.number;
        let number = overrides::narrow(wanted.block_number_override())?;
        let number = number.unwrap_or(previous.saturating_add(1));
        if number <= previous {
            let message = format!("block numbers must be in order: {number} <= {previous}");
            return Err(Refusal::Simulation(NUMBER_OUT_OF_ORDER, message));
        }
        if number - base_number > limits::SIMULATED_BLOCKS {
            return Err(past_limit(limits::SIMULATED_BLOCKS, "blocks"));
        }
        for _ in previous + 1..number {
            blocks.push(simulator.add_block(SimBlock::default())?);
        }
        blocks.push(simulator.add_block(wanted)?);
    }
    Ok(blocks)
}

impl Simulator<'_> {
    fn add_block(&mut self, wanted: SimBlock) -> Result<SimulatedBlock, Refusal> {
        let parent = &self.parent_header;
        let timestamp = parent.timestamp.saturating_add(SECONDS_PER_BLOCK);
        let blank = self
            .chain
            .hardfork
            .blank_header(parent.number + 1, timestamp);
        let base_fee = if self.validates {
            base_fee_after(parent)
        } else {
            0
        };
        let mut header = Header {
            parent_hash: parent.hash(),
            beneficiary: parent.beneficiary,
            gas_limit: parent.gas_limit,
            base_fee_per_gas: blank.base_fee_per_gas.map(|_| base_fee),
            mix_hash: B256::ZERO,
            ..blank
        };
        let block_overrides = wanted.block_overrides.unwrap_or_default();
        overrides::apply_to_header(&mut header, &block_overrides)?;
        if header.timestamp <= parent.timestamp {
            let (time, previous) = (header.timestamp, parent.timestamp);
            let message = format!("block timestamps must be in order: {time} <= {previous}");
            return Err(Refusal::Simulation(TIME_OUT_OF_ORDER, message));
        }

        let mut block = OpenBlock::begin(self.chain, header, self.parent.state.clone())?;
        block.block_hashes = self
            .parent
            .block_hashes
            .insert(parent.number, parent.hash());
        let state_overrides = wanted.state_overrides.unwrap_or_default();
        overrides::apply(&mut block, state_overrides, block_overrides)?;
        let mut calls = Vec::new();
        for request in wanted.calls {
            calls.push(self.add_call(&mut block, request).map_err(with_own_code)?);
        }
        let sealed = block.seal(None);
        (self.parent, self.parent_header) = (block, sealed.header.clone());
        Ok(SimulatedBlock {
            block: sealed,
            calls,
        })
    }

    fn add_call(
        &mut self,
        block: &mut OpenBlock,
        request: TransactionRequest,
    ) -> Result<SimulatedCall, Refusal> {
        let transaction = complete(request, block)?;
        let mut evm = block.evm();
        evm.context_mut().cfg.disable_base_fee = !self.validates;
        evm.context_mut().cfg.disable_nonce_check = !self.validates;
        let mut evm = evm.with_inspector(Transfers::default());
        let outcome = if self.traces_transfers {
            evm.inspect_tx(environment(&transaction))?
        } else {
            evm.transact(environment(&transaction))?
        };
        let result = outcome.result.clone();
        let failure = refusal_for(&result, transaction.gas_limit(), evm.faults());
        let logs = match failure {
            Some(_) => Vec::new(),
            None if self.traces_transfers => std::mem::take(&mut evm.inspector_mut().logs),
            None => result.logs().to_vec(),
        };
        drop(evm);
        let most_gas = block.call_gas_limit.saturating_mul(limits::SIMULATED_GAS);
        let gas_left = self.gas_left.checked_sub(result.tx_gas_used());
        self.gas_left = gas_left.ok_or_else(|| past_limit(most_gas, "gas"))?;
        block.include(transaction, outcome)?;
        Ok(SimulatedCall {
            result,
            failure,
            logs,
        })
    }
}

/// A transaction with the specification's defaults, and no signature.
fn complete(
    mut request: TransactionRequest,
    block: &OpenBlock,
) -> Result<SignedTransaction, Refusal> {
    let from = request.from.unwrap_or_default();
    let gas = request.gas.unwrap_or(block.gas_left());
    if gas > block.gas_left() {
        let message = format!("block gas limit reached: {gas} > {}", block.gas_left());
        return Err(Refusal::Simulation(BLOCK_GAS_REACHED, message));
    }
    request.gas = Some(gas.min(block.call_gas_limit));
    request.to.get_or_insert(TxKind::Create);
    request.chain_id.get_or_insert(block.chain_id);
    request
        .nonce
        .get_or_insert(block.state.account(from)?.nonce);
    request.input.unique_input().map_err(Refusal::invalid)?;
    if transaction_type(&request, block.hardfork)?.is_dynamic_fee() {
        let tip = *request.max_priority_fee_per_gas.get_or_insert(0);
        request.max_fee_per_gas = request
            .max_fee_per_gas
            .or(request.gas_price.take())
            .or(Some(tip));
    } else {
        request.gas_price.get_or_insert(0);
    }
    let transaction = request.build_consensus_tx();
    let transaction = transaction.map_err(|failure| Refusal::invalid(failure.error))?;
    let unsigned = transaction.into_signed(Signature::new(U256::ZERO, U256::ZERO, false));
    Ok(Recovered::new_unchecked(unsigned.into(), from))
}

fn with_own_code(refusal: Refusal) -> Refusal {
    let code = match &refusal {
        Refusal::InsufficientFunds => INSUFFICIENT_FUNDS,
        Refusal::Rejected(reason) => match reason {
            InvalidTransaction::NonceTooLow { .. } => NONCE_TOO_LOW,
            InvalidTransaction::NonceTooHigh { .. } => NONCE_TOO_HIGH,
            InvalidTransaction::GasPriceLessThanBasefee => BASE_FEE_TOO_LOW,
            InvalidTransaction::CallGasCostMoreThanGasLimit { .. }
            | InvalidTransaction::GasFloorMoreThanGasLimit { .. } => INTRINSIC_GAS,
            InvalidTransaction::CreateInitCodeSizeLimit => INIT_CODE_TOO_LARGE,
            _ => return refusal,
        },
        _ => return refusal,
    };
    Refusal::Simulation(code, refusal.to_string())
}

fn past_limit(limit: u64, what: &'static str) -> Refusal {
    let message = format!("{} in a simulation", Refusal::Limit(limit, what));
    Refusal::Simulation(PAST_A_LIMIT, message)
}
