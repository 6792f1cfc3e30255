//! The rollup's handling of a transaction: deposits mint, and users pay for their data.
//!
//! It is generic over the EVM, so the same handler would serve without R55.

use revm::{
    Database,
    context::{
        ContextTr, JournalTr, LocalContextTr, Transaction,
        journaled_state::account::JournaledAccountTr,
        result::{EVMError, ExecutionResult, InvalidTransaction, ResultGas},
    },
    handler::{EthFrame, EvmTr, FrameResult, Handler, MainnetHandler},
    inspector::{InspectorEvmTr, InspectorHandler},
    interpreter::{InitialAndFloorGas, interpreter::EthInterpreter},
    primitives::{Address, U256, address},
    state::EvmState,
};

use crate::{RollupBlock, RollupHalt, RollupTx, Source};

/// The account that collects data fees.
pub const FEE_VAULT: Address = address!("0x0000000000000000000000000000000000000fee");

/// A context with the rollup's block and transaction.
trait Context: ContextTr<Block = RollupBlock, Tx = RollupTx> {}

impl<CTX: ContextTr<Block = RollupBlock, Tx = RollupTx>> Context for CTX {}

type Error<CTX> = EVMError<<<CTX as ContextTr>::Db as Database>::Error>;

/// Takes the place of revm's `MainnetHandler`.
pub(crate) struct RollupHandler<EVM: EvmTr> {
    ethereum: MainnetHandler<EVM, Error<EVM::Context>, EthFrame>,
}

impl<EVM: EvmTr> RollupHandler<EVM> {
    pub(crate) fn new() -> Self {
        let ethereum = MainnetHandler::default();
        Self { ethereum }
    }
}

impl<EVM> Handler for RollupHandler<EVM>
where
    EVM: EvmTr<Context: Context<Journal: JournalTr<State = EvmState>>, Frame = EthFrame>,
{
    type Evm = EVM;
    type Error = Error<EVM::Context>;
    type HaltReason = RollupHalt;

    fn validate_against_state_and_deduct_caller(
        &self,
        evm: &mut EVM,
        gas: &mut InitialAndFloorGas,
    ) -> Result<(), Self::Error> {
        if let Source::Deposit { mint } = evm.ctx().tx().source {
            return begin_deposit(evm.ctx(), mint);
        }
        // This comes first, so that the gas and the value must be covered by what is left.
        take_data_fee(evm.ctx())?;
        (self.ethereum).validate_against_state_and_deduct_caller(evm, gas)
    }

    fn reward_beneficiary(
        &self,
        evm: &mut EVM,
        result: &mut FrameResult,
    ) -> Result<(), Self::Error> {
        // Paid any earlier, the vault would be warm while contracts run.
        let fee = data_fee(evm.ctx());
        evm.ctx().journal_mut().balance_incr(FEE_VAULT, fee)?;
        self.ethereum.reward_beneficiary(evm, result)
    }

    fn execution_result(
        &mut self,
        evm: &mut EVM,
        result: FrameResult,
        gas: ResultGas,
    ) -> Result<ExecutionResult<RollupHalt>, Self::Error> {
        let result = self.ethereum.execution_result(evm, result, gas)?;
        Ok(result.map_haltreason(match evm.ctx().tx().source {
            Source::Deposit { .. } => RollupHalt::HaltedDeposit,
            Source::User { .. } | Source::Node => RollupHalt::Ethereum,
        }))
    }

    fn catch_error(
        &self,
        evm: &mut EVM,
        error: Self::Error,
    ) -> Result<ExecutionResult<RollupHalt>, Self::Error> {
        evm.frame_stack().clear();
        let context = evm.ctx();
        context.local_mut().clear();
        context.journal_mut().discard_tx();
        match (context.tx().source, error) {
            // L1 has taken the money, so a deposit cannot be refused.
            (Source::Deposit { mint }, EVMError::Transaction(reason)) => {
                settle_invalid_deposit(context, mint, reason)
            }
            // A failure of the database says nothing of the transaction, whatever its source.
            (_, error) => Err(error),
        }
    }
}

impl<EVM> InspectorHandler for RollupHandler<EVM>
where
    EVM: InspectorEvmTr<Context: Context<Journal: JournalTr<State = EvmState>>, Frame = EthFrame>,
{
    type IT = EthInterpreter;
}

fn data_fee<CTX: Context>(context: &CTX) -> U256 {
    match context.tx().source {
        Source::User { size } => U256::from(size) * U256::from(context.block().l1.data_price),
        Source::Deposit { .. } | Source::Node => U256::ZERO,
    }
}

fn take_data_fee<CTX: Context>(context: &mut CTX) -> Result<(), Error<CTX>> {
    let fee = data_fee(context);
    let (tx, journal) = context.tx_journal_mut();
    let mut sender = journal.load_account_mut(tx.caller())?;
    let rest = subtract(*sender.balance(), fee)?;
    sender.set_balance(rest);
    Ok(())
}

fn begin_deposit<CTX: Context>(context: &mut CTX, mint: U256) -> Result<(), Error<CTX>> {
    let (tx, journal) = context.tx_journal_mut();
    let mut sender = journal.load_account_with_code_mut(tx.caller())?;
    sender.incr_balance(mint);
    // revm raises the nonce of a creation itself, but only if its value can be paid.
    subtract(*sender.balance(), tx.value())?;
    if tx.kind().is_call() {
        sender.bump_nonce();
    }
    Ok(())
}

fn settle_invalid_deposit<CTX: Context>(
    context: &mut CTX,
    mint: U256,
    reason: InvalidTransaction,
) -> Result<ExecutionResult<RollupHalt>, Error<CTX>> {
    let (tx, journal) = context.tx_journal_mut();
    {
        let mut sender = journal.load_account_mut(tx.caller())?;
        sender.incr_balance(mint);
        sender.bump_nonce();
    }
    journal.commit_tx();
    Ok(ExecutionResult::Halt {
        reason: RollupHalt::InvalidDeposit(reason),
        gas: ResultGas::default().with_total_gas_spent(tx.gas_limit()),
        logs: Vec::new(),
    })
}

fn subtract(balance: U256, cost: U256) -> Result<U256, InvalidTransaction> {
    let rest = balance.checked_sub(cost);
    rest.ok_or_else(|| InvalidTransaction::LackOfFundForMaxFee {
        fee: Box::new(cost),
        balance: Box::new(balance),
    })
}
