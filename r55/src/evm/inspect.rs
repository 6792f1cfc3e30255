//! Running transactions under an inspector: with a chain's own handler, and by revm's traits.

use core::marker::PhantomData;

use revm::{
    ExecuteCommitEvm, InspectCommitEvm, InspectEvm, InspectSystemCallEvm, Inspector, JournalEntry,
    context::{ContextSetters, ContextTr, FrameStack, result::ExecutionResult},
    handler::{
        EthFrame, FrameInitOrResult, ItemOrResult, PrecompileProvider, SystemCallTx,
        evm::ContextDbError, instructions::InstructionProvider,
    },
    inspector::{InspectorEvmTr, InspectorHandler, JournalExt, handler::frame_end},
    interpreter::{
        InstructionResult, InterpreterAction, InterpreterResult, interpreter::EthInterpreter,
        interpreter_types::LoopControl,
    },
    primitives::{Address, Bytes},
};

use super::{ChainEvm, HasCodeLimits, execute::R55Handler, steps::Inspected};

impl<CTX, I, P, T> ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr<Journal: JournalExt> + ContextSetters + HasCodeLimits,
    I: Inspector<CTX>,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    /// [`transact_with`](Self::transact_with) under the inspector, in place of
    /// `InspectorHandler::inspect_run`.
    ///
    /// # Errors
    /// Whatever the handler returns, such as an invalid transaction or a database error.
    pub fn inspect_with<H: InspectorHandler<Evm = Self, IT = EthInterpreter>>(
        &mut self,
        handler: &mut H,
        tx: CTX::Tx,
    ) -> Result<ExecutionResult<H::HaltReason>, H::Error> {
        self.inner.ctx.set_tx(tx);
        self.as_transaction(|evm| handler.inspect_run(evm))
    }

    fn inspect_riscv_frame(&mut self) -> InterpreterAction {
        let driver = self.driver;
        let current = self.current();
        // The inspector may have ended it in `initialize_interp`.
        let interpreter = &mut current.frame.interpreter;
        if interpreter.bytecode.is_end() {
            return interpreter.take_next_action();
        }
        let old_entries = current.tables.context.journal().journal().len();
        let terms = current.tables.terms;
        let mut host = Inspected {
            tables: current.tables,
            inspector: current.inspector,
            driver,
        };
        let action = current.frames.run(current.frame, terms, &mut host);
        if action.instruction_result() == Some(InstructionResult::SelfDestruct)
            && let [
                ..,
                JournalEntry::AccountDestroyed {
                    address: from,
                    target: to,
                    had_balance: balance,
                    ..
                }
                | JournalEntry::BalanceTransfer { from, to, balance },
            ] = host.tables.context.journal().journal()[old_entries..]
        {
            host.inspector.selfdestruct(from, to, balance);
        }
        action
    }
}

impl<CTX, I, P, T> InspectorEvmTr for ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr<Journal: JournalExt> + ContextSetters + HasCodeLimits,
    I: Inspector<CTX>,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    type Inspector = I;

    fn all_inspector(&self) -> (&CTX, &T, &P, &FrameStack<EthFrame>, &I) {
        self.inner.all_inspector()
    }

    fn all_mut_inspector(
        &mut self,
    ) -> (&mut CTX, &mut T, &mut P, &mut FrameStack<EthFrame>, &mut I) {
        self.inner.all_mut_inspector()
    }

    fn inspect_frame_run(&mut self) -> Result<FrameInitOrResult<EthFrame>, ContextDbError<CTX>> {
        if !self.r55.terms.has_begun() {
            return self.inner.inspect_frame_run();
        }
        let current = self.current();
        let action = if current.is_riscv() {
            self.inspect_riscv_frame()
        } else {
            let interpreter = &mut current.frame.interpreter;
            (current.pausing_table).inspect(current.tables, interpreter, current.inspector)
        };
        let mut next = self.process_action(action)?;
        if let ItemOrResult::Result(result) = &mut next {
            let (context, inspector, frame) = self.ctx_inspector_frame();
            frame_end(context, inspector, &frame.input, result);
        }
        Ok(next)
    }
}

impl<CTX, I, P, T> InspectorHandler for R55Handler<ChainEvm<CTX, I, P, T>>
where
    CTX: ContextTr<Journal: JournalExt> + ContextSetters + HasCodeLimits,
    I: Inspector<CTX>,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    type IT = EthInterpreter;
}

impl<CTX, I, P, T> InspectEvm for ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr<Journal: JournalExt> + ContextSetters + HasCodeLimits,
    I: Inspector<CTX>,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    type Inspector = I;

    fn set_inspector(&mut self, inspector: I) {
        self.inner.inspector = inspector;
    }

    fn inspect_one_tx(&mut self, tx: CTX::Tx) -> Result<ExecutionResult, Self::Error> {
        self.inspect_with(&mut R55Handler(PhantomData), tx)
    }
}

impl<CTX, I, P, T> InspectCommitEvm for ChainEvm<CTX, I, P, T> where
    Self: InspectEvm + ExecuteCommitEvm
{
}

impl<CTX, I, P, T> InspectSystemCallEvm for ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr<Journal: JournalExt, Tx: SystemCallTx> + ContextSetters + HasCodeLimits,
    I: Inspector<CTX>,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    fn inspect_one_system_call_with_caller(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<ExecutionResult, Self::Error> {
        let tx = CTX::Tx::new_system_tx_with_caller(caller, contract, data);
        self.inner.ctx.set_tx(tx);
        self.as_transaction(|evm| R55Handler(PhantomData).inspect_run_system_call(evm))
    }
}
