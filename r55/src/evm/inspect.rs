//! revm's traits for inspectors.

use std::marker::PhantomData;

use revm::{
    Database, DatabaseCommit, InspectCommitEvm, InspectEvm, InspectSystemCallEvm, Inspector,
    JournalEntry,
    context::{Evm, FrameStack, TxEnv, result::ExecutionResult},
    handler::{
        EthFrame, FrameInitOrResult, ItemOrResult, MainnetContext, PrecompileProvider, SystemCallTx,
    },
    inspector::{
        InspectorEvmTr, InspectorHandler,
        handler::{frame_end, inspect_instructions},
    },
    interpreter::{
        InstructionResult, InterpreterAction, InterpreterResult, interpreter::EthInterpreter,
        interpreter_types::LoopControl,
    },
    primitives::{Address, Bytes},
};

use super::{FrameError, R55Evm, Tables, execute::R55Handler, steps::Inspected};

impl<DB: Database, I: Inspector<MainnetContext<DB>>, P> R55Evm<DB, I, P> {
    fn inspect_riscv_frame(&mut self) -> InterpreterAction {
        let Evm {
            ctx,
            inspector,
            instruction,
            frame_stack,
            ..
        } = &mut self.inner;
        // The inspector may have ended it in `initialize_interp`.
        let interpreter = &mut frame_stack.get().interpreter;
        if interpreter.bytecode.is_end() {
            return interpreter.take_next_action();
        }
        let old_entries = ctx.journaled_state.journal.len();
        let mut host = Inspected {
            tables: Tables {
                context: ctx,
                instructions: instruction,
            },
            inspector,
            driver: self.driver,
        };
        let action = self.frames.run(frame_stack.get(), &mut host);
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
            ] = ctx.journaled_state.journal[old_entries..]
        {
            inspector.selfdestruct(from, to, balance);
        }
        action
    }
}

impl<DB, I, P> InspectorEvmTr for R55Evm<DB, I, P>
where
    DB: Database,
    I: Inspector<MainnetContext<DB>>,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    type Inspector = I;

    fn all_inspector(
        &self,
    ) -> (
        &Self::Context,
        &Self::Instructions,
        &P,
        &FrameStack<EthFrame>,
        &I,
    ) {
        self.inner.all_inspector()
    }

    fn all_mut_inspector(
        &mut self,
    ) -> (
        &mut Self::Context,
        &mut Self::Instructions,
        &mut P,
        &mut FrameStack<EthFrame>,
        &mut I,
    ) {
        self.inner.all_mut_inspector()
    }

    fn inspect_frame_run(&mut self) -> Result<FrameInitOrResult<EthFrame>, FrameError<DB>> {
        let action = if self.in_riscv_frame() {
            self.inspect_riscv_frame()
        } else {
            let (context, inspector, frame, tables) = self.ctx_inspector_frame_instructions();
            let (instructions, gas) = (tables.instruction_table(), tables.gas_table());
            inspect_instructions(
                context,
                &mut frame.interpreter,
                inspector,
                instructions,
                gas,
            )
        };
        let mut next = self.process_action(action)?;
        if let ItemOrResult::Result(result) = &mut next {
            let (context, inspector, frame) = self.ctx_inspector_frame();
            frame_end(context, inspector, &frame.input, result);
        }
        Ok(next)
    }
}

impl<DB, I, P> InspectorHandler for R55Handler<R55Evm<DB, I, P>>
where
    DB: Database,
    I: Inspector<MainnetContext<DB>>,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    type IT = EthInterpreter;
}

impl<DB, I, P> InspectEvm for R55Evm<DB, I, P>
where
    DB: Database,
    I: Inspector<MainnetContext<DB>>,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    type Inspector = I;

    fn set_inspector(&mut self, inspector: I) {
        self.inner.inspector = inspector;
    }

    fn inspect_one_tx(&mut self, tx: TxEnv) -> Result<ExecutionResult, Self::Error> {
        self.inner.ctx.tx = tx;
        // An inspector may answer the top call itself, and then no frame starts to do this.
        self.frames.begin_transaction();
        R55Handler(PhantomData).inspect_run(self)
    }
}

impl<DB, I, P> InspectCommitEvm for R55Evm<DB, I, P>
where
    DB: Database + DatabaseCommit,
    I: Inspector<MainnetContext<DB>>,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
}

impl<DB, I, P> InspectSystemCallEvm for R55Evm<DB, I, P>
where
    DB: Database,
    I: Inspector<MainnetContext<DB>>,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    fn inspect_one_system_call_with_caller(
        &mut self,
        caller: Address,
        contract: Address,
        data: Bytes,
    ) -> Result<ExecutionResult, Self::Error> {
        self.inner.ctx.tx = TxEnv::new_system_tx_with_caller(caller, contract, data);
        self.frames.begin_transaction();
        R55Handler(PhantomData).inspect_run_system_call(self)
    }
}
