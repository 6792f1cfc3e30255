//! Runs a request without mining it.

mod access_list;
pub(crate) mod blocks;
mod estimate;
pub(crate) mod overrides;
mod transfers;

use alloy_consensus::TxType;
use alloy_primitives::{Bytes, TxKind, U256};
use alloy_rpc_types_eth::TransactionRequest;
use alloy_rpc_types_trace::geth::GethTrace;
use revm::{
    ExecuteEvm,
    context::{
        TxEnv,
        either::Either,
        result::{ExecutionResult, HaltReason, InvalidTransaction, ResultAndState},
    },
};

use crate::{
    Hardfork,
    chain::{Evm, Failure, OpenBlock},
    refusal::Refusal,
    tracing::Tracer,
};

pub(crate) struct Simulation<'a> {
    block: &'a OpenBlock,
    evm: Evm<'a>,
    transaction: TxEnv,
    /// Whether the sender's balance, and not the request, set the gas limit.
    limited_by_funds: bool,
    /// Whether the request failed with all its gas, or one of its RISC-V frames did.
    has_failed: bool,
}

impl<'a> Simulation<'a> {
    /// Prepares to run after the transactions that the block has.
    pub(crate) fn new(block: &'a OpenBlock, request: TransactionRequest) -> Result<Self, Refusal> {
        let tx_type = transaction_type(&request, block.hardfork)?;
        let caller = request.from.unwrap_or_default();
        let value = request.value.unwrap_or_default();
        let tip = request.max_priority_fee_per_gas;
        let price = request.gas_price.or(request.max_fee_per_gas).or(tip);
        let price = price.unwrap_or_default();

        let account = block.state.account(caller)?;
        let affordable = (account.balance.saturating_sub(value))
            .checked_div(U256::from(price))
            .map_or(u64::MAX, |gas| gas.saturating_to());
        let allowed = request
            .gas
            .unwrap_or(u64::MAX)
            .min(block.header.gas_limit.min(block.call_gas_limit));
        let input = request.input.try_into_unique_input();
        let authorizations = request.authorization_list.unwrap_or_default();

        let mut evm = block.evm();
        evm.context_mut().cfg.disable_base_fee = true;
        evm.context_mut().cfg.disable_nonce_check = true;
        let transaction = TxEnv {
            tx_type: tx_type.into(),
            caller,
            gas_limit: allowed.min(affordable),
            gas_price: price,
            gas_priority_fee: Some(tip.or(request.gas_price).unwrap_or_default()),
            kind: request.to.unwrap_or(TxKind::Create),
            value,
            data: input.map_err(Refusal::invalid)?.unwrap_or_default(),
            nonce: account.nonce,
            chain_id: request.chain_id.or(Some(block.chain_id)),
            access_list: request.access_list.unwrap_or_default(),
            authorization_list: authorizations.into_iter().map(Either::Left).collect(),
            ..TxEnv::default()
        };
        Ok(Self {
            block,
            evm,
            transaction,
            limited_by_funds: affordable < allowed,
            has_failed: false,
        })
    }

    /// The most gas that the request, the block and the sender's balance allow.
    pub(crate) fn all_gas(&self) -> u64 {
        self.transaction.gas_limit
    }

    pub(crate) fn call(&mut self) -> Result<Bytes, Refusal> {
        let outcome = self.run_with_all_gas()?;
        Ok(outcome.result.into_output().unwrap_or_default())
    }

    pub(crate) fn trace(self, mut tracer: Tracer) -> Result<GethTrace, Refusal> {
        Ok(tracer.trace(self.evm, self.transaction, None)?.0)
    }

    /// For the log, after a call or an estimate.
    pub(crate) fn failure(&self) -> Option<Failure> {
        self.has_failed.then(|| Failure {
            block: self.block.clone(),
            transaction: self.transaction.clone(),
            hash: None,
        })
    }

    fn run_with_all_gas(&mut self) -> Result<ResultAndState, Refusal> {
        let outcome = self.run(self.all_gas());
        self.has_failed = match &outcome {
            Ok(_) => self.evm.has_failed_frame(),
            Err(refusal) => refusal.is_of_the_contract(),
        };
        match outcome {
            Err(
                Refusal::OutOfGas(_)
                | Refusal::Rejected(
                    InvalidTransaction::CallGasCostMoreThanGasLimit { .. }
                    | InvalidTransaction::GasFloorMoreThanGasLimit { .. },
                ),
            ) if self.limited_by_funds => Err(Refusal::InsufficientFunds),
            other => other,
        }
    }

    /// Only a success is `Ok`.
    fn run(&mut self, gas_limit: u64) -> Result<ResultAndState, Refusal> {
        let outcome = self.evm.transact(TxEnv {
            gas_limit,
            ..self.transaction.clone()
        })?;
        match refusal_for(&outcome.result, gas_limit, self.evm.faults()) {
            Some(refusal) => Err(refusal),
            None => Ok(outcome),
        }
    }
}

fn refusal_for(result: &ExecutionResult, gas_limit: u64, faults: &[r55::Fault]) -> Option<Refusal> {
    match result {
        ExecutionResult::Success { .. } => None,
        ExecutionResult::Revert { output, .. } => Some(Refusal::Reverted(output.clone())),
        ExecutionResult::Halt {
            reason: HaltReason::OutOfGas(_),
            ..
        } => Some(Refusal::OutOfGas(gas_limit)),
        ExecutionResult::Halt { reason, .. } => {
            let fault = faults.iter().find(|fault| fault.depth == 0);
            Some(Refusal::Halted(reason.clone(), fault.cloned()))
        }
    }
}

/// The type that a request's fields call for.
pub(crate) fn transaction_type(
    request: &TransactionRequest,
    hardfork: Hardfork,
) -> Result<TxType, Refusal> {
    if request.gas_price.is_some() && request.has_eip1559_fields() {
        return Err(Refusal::invalid(
            "both gasPrice and (maxFeePerGas or maxPriorityFeePerGas) specified",
        ));
    }
    match request.preferred_type() {
        TxType::Eip4844 => Err(Refusal::Blobs),
        // That type is alloy's choice for a request that names no fee.
        TxType::Eip1559 if hardfork < Hardfork::London && !request.has_eip1559_fields() => {
            match request.access_list {
                Some(_) => Ok(TxType::Eip2930),
                None => Ok(TxType::Legacy),
            }
        }
        tx_type => Ok(tx_type),
    }
}
