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
    interpreter::{CallInputs, Gas, InstructionResult, Interpreter},
    primitives::{Address, AddressSet, Bytes},
};

use super::{R55Context, tables::Tables};
use crate::{FaultReason, terms::Terms};

/// The size of code is known only once it has been read, so a frame may be too poor to pay for it.
/// This much of that is let go in a transaction. Past it, the poor frame's caller pays.
const FORGIVEN_GAS: u64 = 1 << 15;

/// What a transaction has been charged for large images. A revert changes none of it.
#[derive(Default)]
pub(super) struct Loads {
    charged: AddressSet,
    /// The gas for loading that frames have not had.
    unpaid: u64,
}

impl Loads {
    #[inline]
    pub(super) fn clear(&mut self) {
        if !self.charged.is_empty() {
            *self = Self::default();
        }
    }

    /// The gas to take from a call that is about to start. It is at most what the call has.
    #[inline]
    pub(super) fn due_from_callee(&mut self, call: &CallInputs, terms: &Terms) -> u64 {
        let price = terms.load_gas(call.known_bytecode.1.original_byte_slice());
        let due = self.take_due(call.bytecode_address, price, call.gas_limit);
        due.min(call.gas_limit)
    }

    /// After a child has ended, takes from its caller what frames have left unpaid and is not forgiven.
    #[inline]
    pub(super) fn collect_unpaid(&mut self, caller: &mut Gas) {
        let owed = self.unpaid.saturating_sub(FORGIVEN_GAS);
        let collected = owed.min(caller.remaining());
        if collected > 0 && caller.record_regular_cost(collected) {
            self.unpaid -= collected;
        }
    }

    /// `price`, unless the transaction has been charged for this account's code. A frame with so much
    /// gas `available` must then be charged what this returns.
    #[inline]
    fn take_due(&mut self, account: Address, price: u64, available: u64) -> u64 {
        if price == 0 || !self.charged.insert(account) {
            return 0;
        }
        self.unpaid = self.unpaid.saturating_add(price.saturating_sub(available));
        price
    }
}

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
