//! The rules of creation for R55 code: its own size limits, and a valid image at deposit.
//!
//! revm reads Ethereum's rules from its `CfgEnv`. For R55 code they are lifted there for one step,
//! and R55's are applied here.

use std::mem::replace;

use eth_riscv_vm::{DEFAULT_MAX_CREATION_SIZE, Image, MAGIC, has_magic};
use revm::{
    Database,
    bytecode::opcode::{CREATE, CREATE2},
    context::result::{EVMError, InvalidTransaction},
    handler::{EthFrame, FrameData, FrameInitOrResult, MainnetContext, validation},
    interpreter::{
        Instruction, InstructionContext, InstructionResult, Interpreter, InterpreterAction,
        InterpreterResult, instructions::contract, interpreter::EthInterpreter,
    },
    primitives::Bytes,
};

use super::{FrameError, Instructions, Tables, notes::Note};
use crate::{Config, FaultReason, frame::Frames};

/// revm's checks of a transaction, with R55's limit on R55 creation data.
pub(super) fn validate_transaction<DB: Database>(
    context: &mut MainnetContext<DB>,
    config: &Config,
) -> Result<(), EVMError<DB::Error>> {
    if !(context.tx.kind.is_create() && has_magic(&context.tx.data)) {
        return validation::validate_env(context);
    }
    if context.tx.data.len() > config.max_creation_size {
        return Err(InvalidTransaction::CreateInitCodeSizeLimit.into());
    }
    without_initcode_limit(context, |context| validation::validate_env(context))
}

/// Tells this transaction's CREATE and CREATE2 the limit on R55 creation data.
#[inline]
pub(super) fn note_limit<DB: Database>(context: &mut MainnetContext<DB>, config: &Config) {
    if config.max_creation_size != DEFAULT_MAX_CREATION_SIZE {
        let limit = config.max_creation_size as u64;
        Note::CreationLimit.set(context, limit.saturating_add(1));
    }
}

/// Makes CREATE and CREATE2 hold R55 creation data to that limit, in place of Ethereum's.
pub(super) fn replace_instructions<DB: Database>(instructions: &mut Instructions<DB>) {
    let table = instructions.instruction_table_mut();
    table[usize::from(CREATE)] = Instruction::new(create::<false, DB>);
    table[usize::from(CREATE2)] = Instruction::new(create::<true, DB>);
}

fn create<const IS_CREATE2: bool, DB: Database>(
    context: InstructionContext<'_, MainnetContext<DB>, EthInterpreter>,
) -> Result<(), InstructionResult> {
    let InstructionContext { interpreter, host } = context;
    let r55_len = len_of_r55_code(interpreter);
    let limit = Note::CreationLimit.get(host).checked_sub(1);
    let is_static = interpreter.runtime_flag.is_static;
    let mut create = |host: &mut MainnetContext<DB>| {
        contract::create::<IS_CREATE2, _, _>(InstructionContext { interpreter, host })
    };
    match r55_len {
        None => create(host),
        // As in revm, a static call's halt comes first.
        Some(len) if !is_static && len > limit.unwrap_or(DEFAULT_MAX_CREATION_SIZE as u64) => {
            Err(InstructionResult::CreateInitCodeSizeLimit)
        }
        Some(_) => without_initcode_limit(host, create),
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

fn without_initcode_limit<DB: Database, T>(
    context: &mut MainnetContext<DB>,
    step: impl FnOnce(&mut MainnetContext<DB>) -> T,
) -> T {
    let limit = context.cfg.limit_contract_initcode_size.replace(usize::MAX);
    let result = step(context);
    context.cfg.limit_contract_initcode_size = limit;
    result
}

/// `EthFrame::process_next_action`, with R55's rules for R55 code, whichever VM sent it.
pub(super) fn process_action<DB: Database>(
    frame: &mut EthFrame,
    mut tables: Tables<'_, DB>,
    frames: &mut Frames,
    mut action: InterpreterAction,
) -> Result<FrameInitOrResult<EthFrame>, FrameError<DB>> {
    if let InterpreterAction::Return(result) = &mut action
        && matches!(frame.data, FrameData::Create(_))
        && result.is_ok()
        && has_magic(&result.output)
    {
        if let Err(halt) = check_deposit(frame, &mut tables, frames, result) {
            (result.result, result.output) = (halt, Bytes::new());
        }
        let context = tables.context;
        let size_limit = context.cfg.limit_contract_code_size.replace(usize::MAX);
        let allows_prefix = replace(&mut context.cfg.disable_eip3541, true);
        let next = frame.process_next_action(context, action);
        context.cfg.limit_contract_code_size = size_limit;
        context.cfg.disable_eip3541 = allows_prefix;
        return next;
    }
    frame.process_next_action(tables.context, action)
}

/// Whether a constructor has returned an image that may be deployed, with all its parts in place.
///
/// A part can never change afterwards: its code stops at once, so it cannot destroy itself.
fn check_deposit<DB: Database>(
    frame: &EthFrame,
    tables: &mut Tables<'_, DB>,
    frames: &mut Frames,
    result: &mut InterpreterResult,
) -> Result<(), InstructionResult> {
    if result.output.len() > frames.config.max_code_size {
        return Err(InstructionResult::CreateContractSizeLimit);
    }
    let image = Image::parse(&result.output).map_err(FaultReason::from);
    let checked = image.and_then(|image| {
        let mut parts = image.parts.iter();
        parts.try_for_each(|part| tables.read_part(&part, &mut result.gas).map(drop))
    });
    checked.map_err(|reason| match reason {
        FaultReason::InvalidImage(_) => {
            frames.report(frame, None, reason);
            InstructionResult::CreateContractStartingWithEF
        }
        other => other.halt(),
    })
}
