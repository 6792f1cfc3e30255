//! Running transactions and system calls: with a chain's own handler, and by revm's traits.

use core::marker::PhantomData;

use revm::{
    Database, DatabaseCommit, ExecuteCommitEvm, ExecuteEvm, SystemCallCommitEvm, SystemCallEvm,
    context::{
        ContextSetters, ContextTr, JournalTr, Transaction,
        result::{EVMError, ExecutionResult, HaltReason, InvalidTransaction, ResultAndState},
    },
    handler::{
        Handler, PrecompileProvider, SystemCallTx, instructions::InstructionProvider, validation,
    },
    interpreter::{InterpreterResult, interpreter::EthInterpreter},
    primitives::{Address, Bytes},
    state::EvmState,
};

use super::{ChainEvm, HasCodeLimits, creation};

impl<CTX, I, P, T> ChainEvm<CTX, I, P, T>
where
    CTX: ContextSetters + HasCodeLimits,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    /// Runs a transaction with a chain's own handler, in place of `Handler::run`. Its changes are
    /// then in the journal: call the journal's `finalize` to take them, also after an error.
    ///
    /// While the handler validates R55 creation data, revm's limit on its size is R55's. So the
    /// handler needs to know nothing of R55. If it skips that check, as for a rollup's deposits,
    /// a constructor that is too large halts.
    ///
    /// # Errors
    /// Whatever the handler returns, such as an invalid transaction or a database error.
    pub fn transact_with<H: Handler<Evm = Self>>(
        &mut self,
        handler: &mut H,
        tx: CTX::Tx,
    ) -> Result<ExecutionResult<H::HaltReason>, H::Error> {
        self.inner.ctx.set_tx(tx);
        self.as_transaction(|evm| handler.run(evm))
    }

    /// Runs a system call with a chain's own handler, in place of `Handler::run_system_call`.
    ///
    /// # Errors
    /// Whatever the handler returns, such as an invalid transaction or a database error.
    pub fn system_call_with<H: Handler<Evm = Self>>(
        &mut self,
        handler: &mut H,
        tx: CTX::Tx,
    ) -> Result<ExecutionResult<H::HaltReason>, H::Error> {
        self.inner.ctx.set_tx(tx);
        self.as_transaction(|evm| handler.run_system_call(evm))
    }

    /// Runs the context's transaction.
    #[inline]
    pub(super) fn as_transaction<R>(&mut self, run: impl FnOnce(&mut Self) -> R) -> R {
        self.begin_transaction();
        self.r55.is_in_transaction = true;
        if creation::creates_r55_code(self.inner.ctx.tx(), &self.r55.terms) {
            self.r55.chains_limits = Some(self.inner.ctx.code_limits());
            self.return_to_handler();
        }
        let running = Running(self);
        run(running.0)
    }
}

/// Ends a transaction when it is dropped, so also if a handler or a database panics.
struct Running<'a, CTX: HasCodeLimits, I, P, T>(&'a mut ChainEvm<CTX, I, P, T>);

impl<CTX: HasCodeLimits, I, P, T> Drop for Running<'_, CTX, I, P, T> {
    fn drop(&mut self) {
        self.0.r55.is_in_transaction = false;
        if let Some(chains) = self.0.r55.chains_limits.take() {
            self.0.inner.ctx.set_code_limits(chains);
        }
    }
}

/// Ethereum's handling of a transaction, but that R55's limit on creation data holds on every fork.
pub(super) struct R55Handler<Evm>(pub(super) PhantomData<Evm>);

impl<CTX, I, P, T> Handler for R55Handler<ChainEvm<CTX, I, P, T>>
where
    CTX: ContextTr + HasCodeLimits,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    type Evm = ChainEvm<CTX, I, P, T>;
    type Error = EVMError<<CTX::Db as Database>::Error>;
    type HaltReason = HaltReason;

    fn validate_env(&self, evm: &mut Self::Evm) -> Result<(), Self::Error> {
        let (tx, terms) = (evm.inner.ctx.tx(), &evm.r55.terms);
        if creation::creates_r55_code(tx, terms)
            && tx.input().len() > terms.config.max_creation_size
        {
            return Err(InvalidTransaction::CreateInitCodeSizeLimit.into());
        }
        validation::validate_env(&mut evm.inner.ctx)
    }
}

impl<CTX, I, P, T> ExecuteEvm for ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr<Journal: JournalTr<State = EvmState>> + ContextSetters + HasCodeLimits,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    type ExecutionResult = ExecutionResult;
    type State = EvmState;
    type Error = EVMError<<CTX::Db as Database>::Error>;
    type Tx = CTX::Tx;
    type Block = CTX::Block;

    fn set_block(&mut self, block: CTX::Block) {
        self.inner.ctx.set_block(block);
    }

    fn transact_one(&mut self, tx: CTX::Tx) -> Result<ExecutionResult, Self::Error> {
        self.transact_with(&mut R55Handler(PhantomData), tx)
    }

    fn finalize(&mut self) -> EvmState {
        self.inner.finalize()
    }

    fn replay(&mut self) -> Result<ResultAndState, Self::Error> {
        let result = self.as_transaction(|evm| R55Handler(PhantomData).run(evm));
        let state = self.finalize();
        result.map(|result| ResultAndState::new(result, state))
    }
}

impl<CTX, I, P, T> ExecuteCommitEvm for ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr<Db: DatabaseCommit>,
    Self: ExecuteEvm<State = EvmState>,
{
    fn commit(&mut self, state: EvmState) {
        self.inner.ctx.db_mut().commit(state);
    }
}

impl<CTX, I, P, T> SystemCallEvm for ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr<Journal: JournalTr<State = EvmState>, Tx: SystemCallTx>,
    CTX: ContextSetters + HasCodeLimits,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    fn system_call_one_with_caller(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<ExecutionResult, Self::Error> {
        let tx = CTX::Tx::new_system_tx_with_caller(caller, contract, data);
        self.system_call_with(&mut R55Handler(PhantomData), tx)
    }
}

impl<CTX, I, P, T> SystemCallCommitEvm for ChainEvm<CTX, I, P, T>
where
    Self: SystemCallEvm + ExecuteCommitEvm,
{
    fn system_call_with_caller_commit(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<Self::ExecutionResult, Self::Error> {
        let result = self.system_call_one_with_caller(caller, contract, data);
        let state = self.finalize();
        result.inspect(|_| self.commit(state))
    }
}
