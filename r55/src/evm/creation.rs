//! The rules of creation for R55 code: its own size limits, and a valid image at deposit.
//!
//! revm reads Ethereum's rules from its `CfgEnv`. For R55 code they are lifted there for one step,
//! and R55's are applied here.

use std::mem::replace;

use eth_riscv_vm::{Image, MAGIC, has_magic};
use revm::{
    Database,
    bytecode::opcode::{CREATE, CREATE2},
    context::result::{EVMError, InvalidTransaction},
    handler::{EthFrame, FrameData, FrameInitOrResult, MainnetContext, validation},
    interpreter::{
        FrameInput, Instruction, InstructionContext, InstructionResult, Interpreter,
        InterpreterAction, InterpreterResult, instructions::contract, interpreter::EthInterpreter,
    },
    primitives::Bytes,
};

use super::{FrameError, Instructions};
use crate::{Config, frame::Frames};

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

/// Lets CREATE and CREATE2 pass R55 creation data of any size on to [`process_action`]. An
/// instruction is a plain function, so it cannot know the configured limit.
pub(super) fn replace_instructions<DB: Database>(instructions: &mut Instructions<DB>) {
    let table = instructions.instruction_table_mut();
    table[usize::from(CREATE)] = Instruction::new(create::<false, DB>);
    table[usize::from(CREATE2)] = Instruction::new(create::<true, DB>);
}

fn create<const IS_CREATE2: bool, DB: Database>(
    context: InstructionContext<'_, MainnetContext<DB>, EthInterpreter>,
) -> Result<(), InstructionResult> {
    let InstructionContext { interpreter, host } = context;
    let is_r55 = creates_r55_code(interpreter);
    let mut create = |host: &mut MainnetContext<DB>| {
        contract::create::<IS_CREATE2, _, _>(InstructionContext { interpreter, host })
    };
    if is_r55 {
        without_initcode_limit(host, create)
    } else {
        create(host)
    }
}

/// Whether the operands of a CREATE or CREATE2 point at the magic bytes.
fn creates_r55_code(interpreter: &Interpreter) -> bool {
    let [.., len, offset, _value] = interpreter.stack.data().as_slice() else {
        return false;
    };
    let memory = interpreter.memory.context_memory();
    len.saturating_to::<usize>() >= MAGIC.len()
        && memory
            .get(offset.saturating_to::<usize>()..)
            .is_some_and(has_magic)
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
    context: &mut MainnetContext<DB>,
    frames: &mut Frames,
    mut action: InterpreterAction,
) -> Result<FrameInitOrResult<EthFrame>, FrameError<DB>> {
    match &mut action {
        InterpreterAction::NewFrame(FrameInput::Create(inputs))
            if has_magic(inputs.init_code())
                && inputs.init_code().len() > frames.config.max_creation_size =>
        {
            frames.close(frame.depth);
            let halt = InstructionResult::CreateInitCodeSizeLimit;
            action = InterpreterAction::new_halt(halt, frame.interpreter.gas);
        }
        InterpreterAction::Return(result)
            if matches!(frame.data, FrameData::Create(_))
                && result.is_ok()
                && has_magic(&result.output) =>
        {
            check_deposit(frame, frames, result);
            let size_limit = context.cfg.limit_contract_code_size.replace(usize::MAX);
            let allows_prefix = replace(&mut context.cfg.disable_eip3541, true);
            let next = frame.process_next_action(context, action);
            context.cfg.limit_contract_code_size = size_limit;
            context.cfg.disable_eip3541 = allows_prefix;
            return next;
        }
        _ => {}
    }
    frame.process_next_action(context, action)
}

/// Turns a constructor's success into a halt, unless it returned an image that may be deployed.
fn check_deposit(frame: &EthFrame, frames: &mut Frames, result: &mut InterpreterResult) {
    result.result = if result.output.len() > frames.config.max_code_size {
        InstructionResult::CreateContractSizeLimit
    } else if let Err(error) = Image::parse(&result.output) {
        frames.report(frame, None, error.into());
        InstructionResult::CreateContractStartingWithEF
    } else {
        return;
    };
    result.output = Bytes::new();
}
