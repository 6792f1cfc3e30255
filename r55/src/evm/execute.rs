//! revm's traits for transactions and system calls.

use std::marker::PhantomData;

use revm::{
    Database, DatabaseCommit, ExecuteCommitEvm, ExecuteEvm, SystemCallCommitEvm, SystemCallEvm,
    context::{
        BlockEnv, TxEnv,
        result::{EVMError, ExecutionResult, HaltReason, ResultAndState},
    },
    handler::{Handler, MainnetContext, PrecompileProvider, SystemCallTx},
    interpreter::InterpreterResult,
    primitives::{Address, Bytes},
    state::EvmState,
};

use super::{R55Evm, creation};

/// Ethereum's handling of a transaction, but for the size of R55 creation data.
pub(super) struct R55Handler<Evm>(pub(super) PhantomData<Evm>);

impl<DB, I, P> Handler for R55Handler<R55Evm<DB, I, P>>
where
    DB: Database,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    type Evm = R55Evm<DB, I, P>;
    type Error = EVMError<DB::Error>;
    type HaltReason = HaltReason;

    fn validate_env(&self, evm: &mut Self::Evm) -> Result<(), Self::Error> {
        creation::validate_transaction(&mut evm.inner.ctx, &evm.frames.config)
    }
}

impl<DB, I, P> ExecuteEvm for R55Evm<DB, I, P>
where
    DB: Database,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    type ExecutionResult = ExecutionResult;
    type State = EvmState;
    type Error = EVMError<DB::Error>;
    type Tx = TxEnv;
    type Block = BlockEnv;

    fn set_block(&mut self, block: BlockEnv) {
        self.inner.set_block(block);
    }

    fn transact_one(&mut self, tx: TxEnv) -> Result<ExecutionResult, Self::Error> {
        self.inner.ctx.tx = tx;
        R55Handler(PhantomData).run(self)
    }

    fn finalize(&mut self) -> EvmState {
        self.inner.finalize()
    }

    fn replay(&mut self) -> Result<ResultAndState, Self::Error> {
        self.transact(self.inner.ctx.tx.clone())
    }
}

impl<DB, I, P> ExecuteCommitEvm for R55Evm<DB, I, P>
where
    DB: Database + DatabaseCommit,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    fn commit(&mut self, state: EvmState) {
        self.inner.commit(state);
    }
}

impl<DB, I, P> SystemCallEvm for R55Evm<DB, I, P>
where
    DB: Database,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    fn system_call_one_with_caller(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<ExecutionResult, Self::Error> {
        self.inner.ctx.tx = TxEnv::new_system_tx_with_caller(caller, contract, data);
        R55Handler(PhantomData).run_system_call(self)
    }
}

impl<DB, I, P> SystemCallCommitEvm for R55Evm<DB, I, P>
where
    DB: Database + DatabaseCommit,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    fn system_call_with_caller_commit(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<ExecutionResult, Self::Error> {
        let result = self.system_call_one_with_caller(caller, contract, data);
        let state = self.finalize();
        result.inspect(|_| self.commit(state))
    }
}
