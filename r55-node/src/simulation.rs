//! Runs a request without mining it: `eth_call`, `eth_estimateGas` and `debug_traceCall`.

use std::collections::BTreeMap;

use alloy_consensus::{Header, TxType};
use alloy_primitives::{Address, B256, Bytes, TxKind, U256};
use alloy_rpc_types_eth::TransactionRequest;
use alloy_rpc_types_trace::geth::{GethDebugTracingOptions, GethTrace};
use revm::{
    ExecuteEvm,
    context::{
        Transaction, TxEnv,
        either::Either,
        result::{ExecutionResult, HaltReason, InvalidTransaction},
    },
    state::EvmState,
};

use crate::{
    chain::{Chain, Evm},
    limits,
    refusal::Refusal,
    tracing,
};

/// What a call with value hands its callee for free, and must have left to do so.
const CALL_STIPEND: u64 = 2_300;

pub(crate) struct Simulation<'a> {
    evm: Evm<'a>,
    transaction: TxEnv,
    base_fee: u128,
    beneficiary: Address,
    /// Whether the sender's balance, and not the request, set the gas limit.
    limited_by_funds: bool,
}

struct Success {
    output: Bytes,
    /// Before refunds.
    gas_spent: u64,
    /// How many logs it made, and how it left each account that it touched.
    effects: (usize, BTreeMap<Address, AccountEffect>),
}

#[derive(PartialEq)]
struct AccountEffect {
    /// As if gas were free, since the fee may vary with the gas limit.
    balance: U256,
    nonce: u64,
    code_hash: B256,
    changed_slots: BTreeMap<U256, U256>,
}

impl<'a> Simulation<'a> {
    /// Prepares to run in the block with this header, on the state at the end of block `state`.
    pub(crate) fn new(
        chain: &'a Chain,
        header: &Header,
        state: u64,
        request: TransactionRequest,
    ) -> Result<Self, Refusal> {
        let tx_type = transaction_type(&request)?;
        let caller = request.from.unwrap_or_default();
        let value = request.value.unwrap_or_default();
        let tip = request.max_priority_fee_per_gas;
        let price = request.gas_price.or(request.max_fee_per_gas).or(tip);
        let price = price.unwrap_or_default();

        let account = chain.state.account(caller, state);
        let affordable = (account.balance.saturating_sub(value))
            .checked_div(U256::from(price))
            .map_or(u64::MAX, |gas| gas.saturating_to());
        let allowed = request
            .gas
            .unwrap_or(u64::MAX)
            .min(header.gas_limit.min(limits::BLOCK_GAS));
        let input = request.input.try_into_unique_input();
        let authorizations = request.authorization_list.unwrap_or_default();

        let mut evm = chain.evm(header, state);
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
            chain_id: request.chain_id.or(Some(chain.id)),
            access_list: request.access_list.unwrap_or_default(),
            authorization_list: authorizations.into_iter().map(Either::Left).collect(),
            ..TxEnv::default()
        };
        Ok(Self {
            evm,
            transaction,
            base_fee: header.base_fee_per_gas.unwrap_or_default().into(),
            beneficiary: header.beneficiary,
            limited_by_funds: affordable < allowed,
        })
    }

    /// The most gas that the request, the block and the sender's balance allow.
    pub(crate) fn all_gas(&self) -> u64 {
        self.transaction.gas_limit
    }

    pub(crate) fn call(mut self) -> Result<Bytes, Refusal> {
        Ok(self.run_with_all_gas()?.output)
    }

    pub(crate) fn trace(self, options: GethDebugTracingOptions) -> Result<GethTrace, Refusal> {
        tracing::trace(self.evm, self.transaction, None, options)
    }

    /// The least gas with which the request does what it does with all the gas.
    ///
    /// Success alone is not enough: a contract may carry on after its sub-call ran out of gas.
    pub(crate) fn estimate_gas(mut self) -> Result<u64, Refusal> {
        let best = self.run_with_all_gas()?;
        let mut enough = self.transaction.gas_limit;
        let mut too_little = best.gas_spent - 1;
        // Most need what they spend, or that and the 64th that a sub-call holds back.
        let mut guesses = [best.gas_spent, (best.gas_spent + CALL_STIPEND) * 64 / 63].into_iter();
        while too_little + 1 < enough {
            let gas = guesses.find(|&guess| guess < enough);
            let gas = gas.unwrap_or(too_little.midpoint(enough));
            match self.run(gas) {
                Ok(run) if run.effects == best.effects => enough = gas,
                _ => too_little = gas,
            }
        }
        Ok(enough)
    }

    fn run_with_all_gas(&mut self) -> Result<Success, Refusal> {
        match self.run(self.transaction.gas_limit) {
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

    fn account_effects(&self, state: &EvmState, gas_used: u64) -> BTreeMap<Address, AccountEffect> {
        let price = self.transaction.effective_gas_price(self.base_fee);
        let cost = |price: u128| U256::from(price) * U256::from(gas_used);
        let touched = state.iter().filter(|(_, account)| account.is_touched());
        let effects = touched.map(|(&address, account)| {
            let mut balance = account.info.balance;
            if address == self.transaction.caller {
                balance = balance.wrapping_add(cost(price));
            }
            if address == self.beneficiary {
                balance = balance.wrapping_sub(cost(price.saturating_sub(self.base_fee)));
            }
            let slots = account.changed_storage_slots();
            let effect = AccountEffect {
                balance,
                nonce: account.info.nonce,
                code_hash: account.info.code_hash,
                changed_slots: slots
                    .map(|(&key, slot)| (key, slot.present_value))
                    .collect(),
            };
            (address, effect)
        });
        effects.collect()
    }

    fn run(&mut self, gas_limit: u64) -> Result<Success, Refusal> {
        let outcome = self.evm.transact(TxEnv {
            gas_limit,
            ..self.transaction.clone()
        })?;
        match outcome.result {
            ExecutionResult::Success {
                gas, logs, output, ..
            } => Ok(Success {
                output: output.into_data(),
                gas_spent: gas.total_gas_spent().max(gas.floor_gas()),
                effects: (
                    logs.len(),
                    self.account_effects(&outcome.state, gas.tx_gas_used()),
                ),
            }),
            ExecutionResult::Revert { output, .. } => Err(Refusal::Reverted(output)),
            ExecutionResult::Halt {
                reason: HaltReason::OutOfGas(_),
                ..
            } => Err(Refusal::OutOfGas(gas_limit)),
            ExecutionResult::Halt { reason, .. } => {
                let fault = self.evm.faults().iter().find(|fault| fault.depth == 0);
                Err(Refusal::Halted(reason, fault.cloned()))
            }
        }
    }
}

/// The type that a request's fields call for.
pub(crate) fn transaction_type(request: &TransactionRequest) -> Result<TxType, Refusal> {
    if request.gas_price.is_some() && request.has_eip1559_fields() {
        return Err(Refusal::invalid(
            "both gasPrice and (maxFeePerGas or maxPriorityFeePerGas) specified",
        ));
    }
    match request.preferred_type() {
        TxType::Eip4844 => Err(Refusal::Blobs),
        tx_type => Ok(tx_type),
    }
}
