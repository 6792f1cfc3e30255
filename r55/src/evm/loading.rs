//! Reading R55 code from the database: the price of a large image, and the parts of a contract.
//!
//! The EVM's price for touching an account covers 24 KiB of code. A larger image costs more, once
//! in a transaction. A call takes that from the callee's gas, so it stays within the caller's cap.

use eth_riscv_syscalls::Syscall;
use eth_riscv_vm::{ImageError, Part, Trap, rules::EVM_CODE_SIZE};
use revm::{
    bytecode::opcode::EXTCODESIZE,
    context::JournalTr,
    context_interface::host::LoadError,
    interpreter::{Gas, InstructionResult, Interpreter},
    primitives::{Address, Bytes},
};

use super::{R55Context, tables::Tables};
use crate::FaultReason;

impl<CTX: R55Context> Tables<'_, CTX> {
    /// The chain's EXTCODESIZE or EXTCODECOPY, and then the price of a large image.
    pub(super) fn read_code(
        &mut self,
        opcode: u8,
        interpreter: &mut Interpreter,
    ) -> Result<(), InstructionResult> {
        let top = |interpreter: &Interpreter| interpreter.stack.data().last().copied();
        let address = Address::from_word(top(interpreter).unwrap_or_default().into());
        self.execute_unamended(opcode, interpreter)?;
        if opcode == EXTCODESIZE && top(interpreter).is_some_and(|size| size <= EVM_CODE_SIZE) {
            return Ok(());
        }
        let loaded = self
            .context
            .load_account_info_skip_cold_load(address, true, true);
        let account = match loaded {
            Ok(account) => account,
            // The chain's own instruction has not read it.
            Err(LoadError::ColdLoadSkipped) => return Ok(()),
            Err(_) => return Err(InstructionResult::FatalExternalError),
        };
        let code = account.code.as_ref().map(|code| code.original_byte_slice());
        let price = self.terms.load_gas(code.unwrap_or_default());
        let available = interpreter.gas.remaining();
        let due = self.loads.take_due(address, price, available);
        match interpreter.gas.record_regular_cost(due) {
            true => Ok(()),
            false => Err(InstructionResult::OutOfGas),
        }
    }

    /// The checked code of a part's account, for the gas that EXTCODESIZE of it would take.
    pub(super) fn read_part(&mut self, part: &Part, gas: &mut Gas) -> Result<Bytes, FaultReason> {
        let warm = self.gas[usize::from(EXTCODESIZE)].into();
        let cold = self.context.gas_params().cold_account_additional_cost();
        if !gas.record_regular_cost(warm) {
            return Err(Trap::OutOfFuel.into());
        }
        let address = part.address.into();
        let skip_if_cold = gas.remaining() < cold;
        let loaded = self
            .context
            .load_account_info_skip_cold_load(address, true, skip_if_cold);
        let account = match loaded {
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
        // That is then there until the transaction ends. The account is loaded, so this reads no database.
        let account = self.context.journal_mut().load_account(address);
        if account.is_ok_and(|account| account.is_selfdestructed_locally()) {
            return Err(ImageError::MissingPart(part.index).into());
        }
        Ok(code)
    }
}
