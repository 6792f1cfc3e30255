//! Reading R55 code from the database: the price of a large image, and the parts of a contract.
//!
//! The EVM's price for touching an account covers 24 KiB of code. A larger image costs more, once
//! in a transaction. A call takes that from the callee's gas, so it stays within the caller's cap.

use eth_riscv_syscalls::Syscall;
use eth_riscv_vm::{ImageError, Part, Trap, Version, rules::EVM_CODE_SIZE};
use revm::{
    Database,
    bytecode::opcode::{EXTCODECOPY, EXTCODESIZE},
    context_interface::{Host, host::LoadError},
    handler::MainnetContext,
    interpreter::{
        CallInputs, Gas, Instruction, InstructionContext, InstructionResult, instructions::host,
        interpreter::EthInterpreter,
    },
    primitives::{Address, Bytes},
};

use super::{Instructions, Tables, notes::Note};
use crate::FaultReason;

/// The size of code is known only once it has been read, so a frame may be too poor to pay for it.
/// This much of that is let go in a transaction. Past it, the poor frame's caller pays.
const FORGIVEN_GAS: u64 = 1 << 15;

/// Makes EXTCODESIZE and EXTCODECOPY pay for a large image. For any other code they are revm's.
pub(super) fn replace_instructions<DB: Database>(instructions: &mut Instructions<DB>) {
    let table = instructions.instruction_table_mut();
    table[usize::from(EXTCODESIZE)] = Instruction::new(read_code::<false, DB>);
    table[usize::from(EXTCODECOPY)] = Instruction::new(read_code::<true, DB>);
}

fn read_code<const COPIES: bool, DB: Database>(
    context: InstructionContext<'_, MainnetContext<DB>, EthInterpreter>,
) -> Result<(), InstructionResult> {
    let InstructionContext { interpreter, host } = context;
    let operand = interpreter.stack.data().last().copied().unwrap_or_default();
    if COPIES {
        host::extcodecopy(InstructionContext { interpreter, host })?;
    } else {
        host::extcodesize(InstructionContext { interpreter, host })?;
        if interpreter
            .stack
            .data()
            .last()
            .is_some_and(|size| *size <= EVM_CODE_SIZE)
        {
            return Ok(());
        }
    }
    let account = Address::from_word(operand.into());
    let loaded = host.journaled_state.state.get(&account);
    let code = loaded.and_then(|account| account.info.code.as_ref());
    let price = code.map_or(0, |code| load_gas(code.original_byte_slice()));
    let available = interpreter.gas.remaining();
    let due = take_due(host, account, price, available);
    match interpreter.gas.record_regular_cost(due) {
        true => Ok(()),
        false => Err(InstructionResult::OutOfGas),
    }
}

/// The gas to take from a call that is about to start. It is at most what the call has.
#[inline]
pub(super) fn due_from_callee<DB: Database>(
    context: &mut MainnetContext<DB>,
    call: &CallInputs,
) -> u64 {
    let price = load_gas(call.known_bytecode.1.original_byte_slice());
    take_due(context, call.bytecode_address, price, call.gas_limit).min(call.gas_limit)
}

/// After a child has ended, takes from its caller what frames have left unpaid and is not forgiven.
#[inline]
pub(super) fn collect_unpaid<DB: Database>(context: &mut MainnetContext<DB>, caller: &mut Gas) {
    let unpaid = Note::UnpaidGas.get(context);
    let collected = unpaid.saturating_sub(FORGIVEN_GAS).min(caller.remaining());
    if collected > 0 && caller.record_regular_cost(collected) {
        Note::UnpaidGas.set(context, unpaid - collected);
    }
}

#[inline]
fn load_gas(code: &[u8]) -> u64 {
    if code.len() <= EVM_CODE_SIZE {
        return 0;
    }
    Version::of_code(code).map_or(0, |version| version.rules().load_gas(code.len()))
}

/// `price`, unless the transaction has been charged for this account's code. A frame with so much
/// gas `available` must then be charged what this returns.
#[inline]
fn take_due<DB: Database>(
    context: &mut MainnetContext<DB>,
    account: Address,
    price: u64,
    available: u64,
) -> u64 {
    if price == 0 || Note::Loaded(account).get(context) != 0 {
        return 0;
    }
    Note::Loaded(account).set(context, 1);
    if price > available {
        Note::UnpaidGas.set(context, Note::UnpaidGas.get(context) + price - available);
    }
    price
}

impl<DB: Database> Tables<'_, DB> {
    /// The checked code of a part's account, for the gas that EXTCODESIZE of it would take.
    pub(super) fn read_part(&mut self, part: &Part, gas: &mut Gas) -> Result<Bytes, FaultReason> {
        let warm = self.instructions.gas_table()[usize::from(EXTCODESIZE)].into();
        let cold = self.context.cfg.gas_params.cold_account_additional_cost();
        if !gas.record_regular_cost(warm) {
            return Err(Trap::OutOfFuel.into());
        }
        let (address, is_poor) = (part.address.into(), gas.remaining() < cold);
        let account = match self
            .context
            .load_account_info_skip_cold_load(address, true, is_poor)
        {
            Ok(account) if !account.is_cold || gas.record_regular_cost(cold) => account,
            Ok(_) | Err(LoadError::ColdLoadSkipped) => return Err(Trap::OutOfFuel.into()),
            Err(_) => {
                let fatal = InstructionResult::FatalExternalError;
                return Err(FaultReason::Syscall(Syscall::ExtCodeCopy, fatal));
            }
        };
        let code = account.code.as_ref().map(|code| code.original_bytes());
        let code = code.unwrap_or_default();
        part.check(&code, &account.code_hash)?;
        // A constructor can destroy its account through DELEGATECALL, and still return the code.
        // That is then there until the transaction ends.
        let account = self.context.journaled_state.state.get(&address);
        if account.is_some_and(|account| account.is_selfdestructed_locally()) {
            return Err(ImageError::MissingPart(part.index).into());
        }
        Ok(code)
    }
}
