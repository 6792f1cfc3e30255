//! The adapter between revm and RISC-V frames. revm's generics stay within this module.

#[cfg(feature = "alloy-evm")]
pub(crate) mod alloy;
mod creation;
mod execute;
mod inspect;
mod loading;
mod notes;
mod steps;

use std::fmt;

use eth_riscv_vm::{Exit, Machine, Part, has_magic};
use revm::{
    Database, MainBuilder,
    context::{Evm, FrameStack},
    context_interface::cfg::GasParams,
    handler::{
        EthFrame, EthPrecompiles, EvmTr, FrameInitOrResult, FrameResult, ItemOrResult,
        MainnetContext, PrecompileProvider,
        evm::{ContextDbError, FrameInitResult},
        instructions::EthInstructions,
    },
    interpreter::{
        FrameInput, Gas, InstructionContext, InstructionResult, Interpreter, InterpreterAction,
        InterpreterResult, interpreter::EthInterpreter, interpreter_action::FrameInit,
    },
    primitives::Bytes,
};

use crate::{
    Config, Fault, FaultReason,
    frame::{Frames, Host},
};

/// revm keeps its memory between transactions, and syscalls can stage far more there than EVM code
/// could afford.
const KEPT_EVM_MEMORY: usize = 4 << 20;

type Instructions<DB> = EthInstructions<EthInterpreter, MainnetContext<DB>>;
type FrameError<DB> = ContextDbError<MainnetContext<DB>>;

/// Runs an inspected frame's machine to its next syscall or trap.
type Driver<I> = fn(&mut I, &mut Machine) -> Exit;

/// An EVM that also runs R55 code, over any database, inspector and precompiles.
///
/// Drive it with revm's `ExecuteEvm`, `ExecuteCommitEvm`, `InspectEvm`, `InspectCommitEvm` and
/// system-call traits. Keep it between transactions: it reuses its machines.
///
/// Do not drive it with a `Handler` of your own. That would check the size of a transaction's R55
/// creation data against Ethereum's limit, and so disagree with other nodes.
pub struct R55Evm<DB: Database, I = (), P = EthPrecompiles> {
    // Never handed out, since its own `transact` would run an image as EVM code.
    inner: Evm<MainnetContext<DB>, I, Instructions<DB>, P, EthFrame>,
    frames: Frames,
    driver: Driver<I>,
}

impl<DB: Database> R55Evm<DB> {
    /// An EVM with the default [`Config`]. As in revm, the context's fork is read once, here.
    pub fn new(context: MainnetContext<DB>) -> Self {
        Self::with_config(context, Config::default())
    }

    /// An EVM with its own limits, or with a cache that it shares.
    pub fn with_config(context: MainnetContext<DB>, config: Config) -> Self {
        let mut inner = context.build_mainnet();
        creation::replace_instructions(&mut inner.instruction);
        loading::replace_instructions(&mut inner.instruction);
        Self {
            inner,
            frames: Frames::new(config),
            driver: |_, machine| machine.run(),
        }
    }
}

impl<DB: Database, I, P> R55Evm<DB, I, P> {
    /// Replaces the inspector, which only the `inspect` methods call.
    pub fn with_inspector<J>(self, inspector: J) -> R55Evm<DB, J, P> {
        self.with_debugger(inspector, |_, machine| machine.run())
    }

    /// An inspector that also runs the machines, for R55's own tools. No part of the API.
    #[doc(hidden)]
    pub fn with_debugger<J>(self, inspector: J, driver: Driver<J>) -> R55Evm<DB, J, P> {
        R55Evm {
            inner: self.inner.with_inspector(inspector),
            frames: self.frames,
            driver,
        }
    }

    /// Replaces the precompiles.
    pub fn with_precompiles<Q>(self, precompiles: Q) -> R55Evm<DB, I, Q> {
        R55Evm {
            inner: self.inner.with_precompiles(precompiles),
            frames: self.frames,
            driver: self.driver,
        }
    }

    /// The block, the configuration, the journal and the database.
    pub fn context(&self) -> &MainnetContext<DB> {
        &self.inner.ctx
    }

    /// The context, to change between transactions.
    pub fn context_mut(&mut self) -> &mut MainnetContext<DB> {
        &mut self.inner.ctx
    }

    /// Takes the context, and with it the database.
    pub fn into_context(self) -> MainnetContext<DB> {
        self.inner.ctx
    }

    /// The inspector.
    pub fn inspector(&self) -> &I {
        &self.inner.inspector
    }

    /// The inspector, to take its findings or to reset it.
    pub fn inspector_mut(&mut self) -> &mut I {
        &mut self.inner.inspector
    }

    /// R55's settings.
    pub fn config(&self) -> &Config {
        &self.frames.config
    }

    /// Why RISC-V frames halted in the latest transaction that ran, in the order that they did.
    pub fn faults(&self) -> &[Fault] {
        &self.frames.faults
    }

    fn in_riscv_frame(&mut self) -> bool {
        has_magic(
            self.inner
                .frame_stack
                .get()
                .interpreter
                .bytecode
                .original_byte_slice(),
        )
    }

    /// Carries out what the current frame, of either kind, has asked for.
    fn process_action(
        &mut self,
        action: InterpreterAction,
    ) -> Result<FrameInitOrResult<EthFrame>, FrameError<DB>> {
        let frame = self.inner.frame_stack.get();
        // Nothing can read this again. RISC-V frames return megabytes for little gas, so every
        // waiting frame could otherwise pin that much.
        frame.interpreter.return_data.0 = Bytes::new();
        let tables = Tables {
            context: &mut self.inner.ctx,
            instructions: &self.inner.instruction,
        };
        let next = creation::process_action(frame, tables, &mut self.frames, action)?;
        frame.set_finished(next.is_result());
        Ok(next)
    }
}

impl<DB: Database, I, P> fmt::Debug for R55Evm<DB, I, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("R55Evm")
            .field("config", self.config())
            .finish_non_exhaustive()
    }
}

impl<DB, I, P> EvmTr for R55Evm<DB, I, P>
where
    DB: Database,
    P: PrecompileProvider<MainnetContext<DB>, Output = InterpreterResult>,
{
    type Context = MainnetContext<DB>;
    type Instructions = Instructions<DB>;
    type Precompiles = P;
    type Frame = EthFrame;

    fn all(
        &self,
    ) -> (
        &Self::Context,
        &Self::Instructions,
        &P,
        &FrameStack<EthFrame>,
    ) {
        self.inner.all()
    }

    fn all_mut(
        &mut self,
    ) -> (
        &mut Self::Context,
        &mut Self::Instructions,
        &mut P,
        &mut FrameStack<EthFrame>,
    ) {
        self.inner.all_mut()
    }

    fn frame_init(
        &mut self,
        init: FrameInit,
    ) -> Result<FrameInitResult<'_, EthFrame>, FrameError<DB>> {
        if init.depth == 0 {
            self.frames.begin_transaction();
            creation::note_limit(&mut self.inner.ctx, &self.frames.config);
        }
        let due = match &init.frame_input {
            FrameInput::Call(call) => loading::due_from_callee(&mut self.inner.ctx, call),
            _ => 0,
        };
        let mut started = self.inner.frame_init(init)?;
        let gas = match &mut started {
            ItemOrResult::Item(frame) => &mut frame.interpreter.gas,
            ItemOrResult::Result(result) => result.gas_mut(),
        };
        gas.set_remaining(gas.remaining().saturating_sub(due));
        Ok(started)
    }

    fn frame_run(&mut self) -> Result<FrameInitOrResult<EthFrame>, FrameError<DB>> {
        let is_riscv = self.in_riscv_frame();
        let (context, instructions) = (&mut self.inner.ctx, &self.inner.instruction);
        let frame = self.inner.frame_stack.get();
        let action = if is_riscv {
            let mut tables = Tables {
                context,
                instructions,
            };
            self.frames.run(frame, &mut tables)
        } else {
            let (table, gas) = (instructions.instruction_table(), instructions.gas_table());
            frame.interpreter.run_plain(table, gas, context)
        };
        self.process_action(action)
    }

    fn frame_return_result(
        &mut self,
        result: FrameResult,
    ) -> Result<Option<FrameResult>, FrameError<DB>> {
        let last = self.inner.frame_return_result(result)?;
        if last.is_some() {
            self.frames.end_transaction();
            let mut memory = self.inner.ctx.local.shared_memory_buffer.borrow_mut();
            memory.clear();
            memory.shrink_to(KEPT_EVM_MEMORY);
        } else {
            let caller = &mut self.inner.frame_stack.get().interpreter;
            loading::collect_unpaid(&mut self.inner.ctx, &mut caller.gas);
        }
        Ok(last)
    }
}

/// revm's instruction and gas tables, with the context that they act on.
struct Tables<'a, DB: Database> {
    context: &'a mut MainnetContext<DB>,
    instructions: &'a Instructions<DB>,
}

impl<DB: Database> Host for Tables<'_, DB> {
    fn gas_params(&self) -> &GasParams {
        &self.context.cfg.gas_params
    }

    fn load_part(&mut self, part: &Part, gas: &mut Gas) -> Result<Bytes, FaultReason> {
        self.read_part(part, gas)
    }

    fn execute(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult> {
        let opcode = usize::from(opcode);
        // revm charges the fixed part of a price outside the instruction.
        if !interpreter
            .gas
            .record_regular_cost(self.instructions.gas_table()[opcode].into())
        {
            return Err(InstructionResult::OutOfGas);
        }
        self.instructions.instruction_table()[opcode].execute(InstructionContext {
            interpreter,
            host: self.context,
        })
    }
}
