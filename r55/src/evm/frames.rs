//! revm's trait for opening, running and closing frames. Until R55 is activated, each method only
//! calls revm's own.

use eth_riscv_vm::has_magic;
use revm::{
    context::{ContextTr, FrameStack, LocalContextTr},
    handler::{
        EthFrame, EvmTr, FrameInitOrResult, FrameResult, ItemOrResult, PrecompileProvider,
        evm::{ContextDbError, FrameInitResult},
        instructions::InstructionProvider,
    },
    interpreter::{
        FrameInput, Gas, InterpreterAction, InterpreterResult, interpreter::EthInterpreter,
        interpreter_action::FrameInit,
    },
    primitives::Bytes,
};

use super::{ChainEvm, HasCodeLimits, PausingTable, Tables, creation};
use crate::frame::Frames;

/// revm keeps its memory between transactions, and syscalls can stage far more there than EVM code
/// could afford.
const KEPT_EVM_MEMORY: usize = 4 << 20;

/// The frame that is to run, with all that it needs.
pub(super) struct Current<'a, CTX, I> {
    pub(super) frame: &'a mut EthFrame,
    pub(super) tables: Tables<'a, CTX>,
    pub(super) frames: &'a mut Frames,
    pub(super) pausing_table: &'a mut PausingTable<CTX>,
    pub(super) inspector: &'a mut I,
}

impl<CTX, I> Current<'_, CTX, I> {
    pub(super) fn is_riscv(&self) -> bool {
        has_magic(self.frame.interpreter.bytecode.original_byte_slice())
    }
}

impl<CTX, I, P, T> ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr + HasCodeLimits,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    #[inline(always)]
    pub(super) fn current(&mut self) -> Current<'_, CTX, I> {
        Current {
            frame: self.inner.frame_stack.get(),
            tables: Tables {
                context: &mut self.inner.ctx,
                instructions: self.inner.instruction.instruction_table(),
                gas: self.inner.instruction.gas_table(),
                terms: &self.r55.terms,
                loads: &mut self.r55.loads,
            },
            frames: &mut self.r55.frames,
            pausing_table: &mut self.r55.pausing_table,
            inspector: &mut self.inner.inspector,
        }
    }

    /// Carries out what the current frame, of either kind, has asked for.
    pub(super) fn process_action(
        &mut self,
        action: InterpreterAction,
    ) -> Result<FrameInitOrResult<EthFrame>, ContextDbError<CTX>> {
        let Current {
            frame,
            mut tables,
            frames,
            ..
        } = self.current();
        // Nothing can read this again. RISC-V frames return megabytes for little gas, so every
        // waiting frame could otherwise pin that much.
        frame.interpreter.return_data.0 = Bytes::new();
        let next = tables.process_action(frame, frames, action)?;
        frame.set_finished(next.is_result());
        Ok(next)
    }

    #[inline]
    pub(super) fn begin_transaction(&mut self) {
        self.r55.terms.follow(self.inner.ctx.block());
        self.r55.frames.begin_transaction();
        self.r55.loads.clear();
        self.r55.pausing_table.is_stale = true;
    }

    /// Called before a frame at depth 0. Contracts run under the chain's own limits.
    #[inline]
    fn leave_handler(&mut self) {
        if !self.r55.is_in_transaction {
            self.begin_transaction();
        } else if let Some(chains) = self.r55.chains_limits {
            self.inner.ctx.set_code_limits(chains);
        }
    }

    /// Called after a frame at depth 0, since the handler may still have to validate the transaction.
    #[inline]
    pub(super) fn return_to_handler(&mut self) {
        if let Some(chains) = self.r55.chains_limits {
            let limits = creation::with_creation_limit(chains, &self.r55.terms);
            self.inner.ctx.set_code_limits(limits);
        }
    }

    fn release_frames(&mut self) {
        self.r55.frames.end_transaction();
        let mut memory = self.inner.ctx.local().shared_memory_buffer().borrow_mut();
        memory.clear();
        memory.shrink_to(KEPT_EVM_MEMORY);
    }
}

impl<CTX, I, P, T> EvmTr for ChainEvm<CTX, I, P, T>
where
    CTX: ContextTr + HasCodeLimits,
    P: PrecompileProvider<CTX, Output = InterpreterResult>,
    T: InstructionProvider<Context = CTX, InterpreterTypes = EthInterpreter>,
{
    type Context = CTX;
    type Instructions = T;
    type Precompiles = P;
    type Frame = EthFrame;

    fn all(&self) -> (&CTX, &T, &P, &FrameStack<EthFrame>) {
        self.inner.all()
    }

    fn all_mut(&mut self) -> (&mut CTX, &mut T, &mut P, &mut FrameStack<EthFrame>) {
        self.inner.all_mut()
    }

    fn frame_init(
        &mut self,
        init: FrameInit,
    ) -> Result<FrameInitResult<'_, EthFrame>, ContextDbError<CTX>> {
        let is_outermost = init.depth == 0;
        if is_outermost {
            self.leave_handler();
        }
        let due = match &init.frame_input {
            FrameInput::Call(call) => self.r55.loads.due_from_callee(call, &self.r55.terms),
            _ => 0,
        };
        let take_due = |gas: &mut Gas| gas.set_remaining(gas.remaining().saturating_sub(due));
        if let ItemOrResult::Result(mut result) = self.inner.frame_init(init)? {
            take_due(result.gas_mut());
            if is_outermost {
                self.return_to_handler();
            }
            return Ok(ItemOrResult::Result(result));
        }
        let frame = self.inner.frame_stack.get();
        take_due(&mut frame.interpreter.gas);
        Ok(ItemOrResult::Item(frame))
    }

    fn frame_run(&mut self) -> Result<FrameInitOrResult<EthFrame>, ContextDbError<CTX>> {
        if !self.r55.terms.has_begun() {
            return self.inner.frame_run();
        }
        let mut current = self.current();
        let action = if current.is_riscv() {
            let terms = current.tables.terms;
            (current.frames).run(current.frame, terms, &mut current.tables)
        } else {
            (current.pausing_table).run(current.tables, &mut current.frame.interpreter)
        };
        self.process_action(action)
    }

    fn frame_return_result(
        &mut self,
        result: FrameResult,
    ) -> Result<Option<FrameResult>, ContextDbError<CTX>> {
        let last = self.inner.frame_return_result(result)?;
        if last.is_some() {
            self.release_frames();
            self.return_to_handler();
        } else {
            let caller = &mut self.inner.frame_stack.get().interpreter;
            self.r55.loads.collect_unpaid(&mut caller.gas);
        }
        Ok(last)
    }
}
