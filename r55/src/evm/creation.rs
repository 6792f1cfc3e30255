//! The rules for creating R55 contracts: R55's size limits on init code and deployed code, and the
//! check that a constructor returns a valid image.
//!
//! revm reads Ethereum's limits from the context. For R55 code, they are swapped for R55's during
//! the one step that checks them.

use eth_riscv_vm::{Image, MAGIC, has_magic};
use revm::{
    context::Transaction,
    handler::{EthFrame, FrameData, FrameInitOrResult, evm::ContextDbError},
    interpreter::{
        InstructionContext, InstructionResult, Interpreter, InterpreterAction, InterpreterResult,
    },
    primitives::Bytes,
};

use super::{CodeLimits, R55Context, tables::Tables};
use crate::{FaultReason, frame::Frames, terms::Terms};

/// Whether R55's limit on creation data applies to this transaction, in place of Ethereum's.
#[inline]
pub(super) fn creates_r55_code(tx: &impl Transaction, terms: &Terms) -> bool {
    tx.kind().is_create() && has_magic(tx.input()) && terms.has_begun()
}

/// A chain's limits, with R55's limit on creation data.
pub(super) fn with_creation_limit(chains: CodeLimits, terms: &Terms) -> CodeLimits {
    CodeLimits {
        limit_contract_initcode_size: Some(terms.config.max_creation_size),
        ..chains
    }
}

/// Puts the chain's limits back when it is dropped, so also if a database panics.
struct Replaced<'a, CTX: R55Context> {
    context: &'a mut CTX,
    chains: CodeLimits,
}

impl<'a, CTX: R55Context> Replaced<'a, CTX> {
    fn new(context: &'a mut CTX, change: impl FnOnce(CodeLimits) -> CodeLimits) -> Self {
        let chains = context.code_limits();
        context.set_code_limits(change(chains));
        Self { context, chains }
    }
}

impl<CTX: R55Context> Drop for Replaced<'_, CTX> {
    fn drop(&mut self) {
        self.context.set_code_limits(self.chains);
    }
}

impl<CTX: R55Context> Tables<'_, CTX> {
    /// The chain's CREATE or CREATE2, with R55's limit on R55 creation data.
    pub(super) fn create(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult> {
        let Some(len) = len_of_r55_code(interpreter) else {
            return self.execute_unamended(opcode, interpreter);
        };
        // revm has no limit before Shanghai, but R55 does. As in revm, a static call's halt comes first.
        if len > self.terms.config.max_creation_size as u64 && !interpreter.runtime_flag.is_static {
            return Err(InstructionResult::CreateInitCodeSizeLimit);
        }
        let replaced = Replaced::new(self.context, |it| with_creation_limit(it, self.terms));
        self.instructions[usize::from(opcode)].execute(InstructionContext {
            interpreter,
            host: replaced.context,
        })
    }

    /// `EthFrame::process_next_action`, with R55's rules for R55 code, whichever VM sent it.
    pub(super) fn process_action(
        &mut self,
        frame: &mut EthFrame,
        frames: &mut Frames,
        mut action: InterpreterAction,
    ) -> Result<FrameInitOrResult<EthFrame>, ContextDbError<CTX>> {
        if let InterpreterAction::Return(result) = &mut action
            && matches!(frame.data, FrameData::Create(_))
            && result.is_ok()
            && has_magic(&result.output)
        {
            if let Err(halt) = self.check_deposit(frame, frames, result) {
                (result.result, result.output) = (halt, Bytes::new());
            }
            let replaced = Replaced::new(self.context, |chains| CodeLimits {
                limit_contract_code_size: Some(self.terms.config.max_code_size),
                disable_eip3541: true,
                ..chains
            });
            return frame.process_next_action(replaced.context, action);
        }
        frame.process_next_action(self.context, action)
    }

    /// Whether a constructor has returned an image that may be deployed, with all its parts in place.
    ///
    /// A part can never change afterwards: its code stops at once, so it cannot destroy itself.
    fn check_deposit(
        &mut self,
        frame: &EthFrame,
        frames: &mut Frames,
        result: &mut InterpreterResult,
    ) -> Result<(), InstructionResult> {
        if result.output.len() > self.terms.config.max_code_size {
            return Err(InstructionResult::CreateContractSizeLimit);
        }
        let image = Image::parse(&result.output).map_err(FaultReason::from);
        let checked = image.and_then(|image| {
            self.terms.rules_to_deploy(image.version)?;
            let mut parts = image.parts.iter();
            parts.try_for_each(|part| self.read_part(&part, &mut result.gas).map(drop))
        });
        checked.map_err(|reason| match reason {
            FaultReason::InvalidImage(_) | FaultReason::Unavailable(..) => {
                frames.report(frame, None, reason);
                InstructionResult::CreateContractStartingWithEF
            }
            other => other.halt(),
        })
    }
}

/// The length that the operands of a CREATE or CREATE2 give, if they point at the magic bytes.
fn len_of_r55_code(interpreter: &Interpreter) -> Option<u64> {
    let [.., len, offset, _value] = interpreter.stack.data().as_slice() else {
        return None;
    };
    let memory = interpreter.memory.context_memory();
    let is_r55 = memory
        .get(offset.saturating_to::<usize>()..)
        .is_some_and(has_magic);
    (is_r55 && *len >= MAGIC.len()).then(|| len.saturating_to())
}
