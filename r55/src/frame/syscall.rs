//! Executes a syscall. The three that only R55 has are implemented here, and the rest run revm's
//! instructions.

use core::ops::ControlFlow;

use eth_riscv_syscalls::{Syscall, memory_map::DATA_START};
use eth_riscv_vm::{Buffer, Reg, Trap, prices};
use revm::{
    context_interface::cfg::GasParams,
    interpreter::{
        InstructionResult, Interpreter, InterpreterAction, interpreter::num_words,
        interpreter_types::LoopControl,
    },
    primitives::{Address, hardfork::SpecId},
};

use super::{
    Host,
    operands::{Buffers, push_operands},
    riscv_frame::{Flow, RiscvFrame},
    signature::{Output, signature},
};
use crate::FaultReason;

impl RiscvFrame {
    /// Carries out the syscall that the machine has stopped at.
    #[inline]
    pub(super) fn syscall(&mut self, interpreter: &mut Interpreter, host: &mut impl Host) -> Flow {
        let number = self.machine.register(Reg::T0);
        let a0 = self.machine.register(Reg::A0);
        match Syscall::from_number(number).ok_or(FaultReason::UnknownSyscall(number))? {
            Syscall::GrowMemory => {
                let start = self.machine.grow_memory(a0)?;
                self.machine.set_register(Reg::A0, start);
            }
            Syscall::ReturnCreateAddress => {
                let buffer = self.machine.buffer(a0, 20)?;
                self.machine
                    .bytes_mut(buffer)
                    .copy_from_slice(self.created.as_slice());
            }
            Syscall::Deploy => return self.deploy(interpreter),
            syscall => return Self::runner(syscall)(self, syscall, interpreter, host),
        }
        Ok(ControlFlow::Continue(()))
    }

    /// What nearly every call uses gets a copy of `run_instruction` with its signature built in.
    #[inline(always)]
    fn runner<H: Host>(
        syscall: Syscall,
    ) -> fn(&mut Self, Syscall, &mut Interpreter, &mut H) -> Flow {
        macro_rules! specialised {
            ($($name:ident)*) => {
                match syscall {
                    $(Syscall::$name => |frame, _, interpreter, host| {
                        frame.run_instruction(Syscall::$name, interpreter, host)
                    },)*
                    _ => Self::run_instruction,
                }
            };
        }
        specialised!(CallDataSize CallDataLoad CallDataCopy CallValue Caller Keccak256 SLoad SStore Log3 Return)
    }

    fn deploy(&mut self, interpreter: &mut Interpreter) -> Flow {
        let deployable = self.deployable.take();
        let deployable = deployable.ok_or(FaultReason::DeployOutsideConstructor)?;
        (self.machine).charge(copy_fuel(Syscall::Deploy, deployable.image_len))?;
        let immutables = (self.machine).buffer(DATA_START, deployable.immutables.len() as u64)?;
        self.meter.settle(&mut interpreter.gas, &self.machine);
        let mut image = interpreter.bytecode.original_byte_slice()[..deployable.image_len].to_vec();
        image[deployable.immutables].copy_from_slice(self.machine.bytes(immutables));
        interpreter.return_with_output(image.into());
        Ok(ControlFlow::Break(()))
    }

    #[inline(always)]
    fn run_instruction(
        &mut self,
        syscall: Syscall,
        interpreter: &mut Interpreter,
        host: &mut impl Host,
    ) -> Flow {
        let signature @ (_, output) =
            signature(syscall).ok_or(FaultReason::UnknownSyscall(syscall as u64))?;
        let buffers = push_operands(&mut self.machine, signature, interpreter.stack.data_mut())?;

        host.begin_syscall(interpreter);
        if let Err(reason) = self.pay_for_length(syscall, &buffers, interpreter, host) {
            return match host.refuse(syscall as u8, interpreter) {
                ControlFlow::Continue(()) => Err(reason),
                ended => Ok(ended),
            };
        }
        grow_without_charge(interpreter, buffers.len);
        if let Some(data) = buffers.data {
            interpreter.memory.set(0, self.machine.bytes(data));
        }

        let gas_before = interpreter.gas.remaining();
        match host.execute(syscall as u8, interpreter) {
            Ok(()) => {
                if matches!(syscall, Syscall::SLoad | Syscall::SStore) {
                    let gas = gas_before.saturating_sub(interpreter.gas.remaining());
                    self.machine.credit_storage(gas);
                }
                if let Some(destination) = buffers.destination {
                    let staged = interpreter.memory.slice_len(0, buffers.len);
                    self.machine.bytes_mut(destination).copy_from_slice(&staged);
                }
                self.finish_syscall(interpreter, output, buffers.result);
                return Ok(ControlFlow::Continue(()));
            }
            // As in revm's loop, an instruction that ends the frame need not have set an action.
            Err(end) if end.is_ok_or_revert() || end == InstructionResult::Suspend => {
                match interpreter.bytecode.action() {
                    None => interpreter.halt(end),
                    Some(InterpreterAction::NewFrame(_)) => self.awaited = Some(output),
                    Some(InterpreterAction::Return(_)) => {}
                }
            }
            Err(halt) => return Err(FaultReason::Syscall(syscall, halt)),
        }
        Ok(ControlFlow::Break(()))
    }

    /// Settles the fuel, with R55's price for the length, or checks that the instruction's can be paid.
    #[inline(always)]
    fn pay_for_length(
        &mut self,
        syscall: Syscall,
        buffers: &Buffers,
        interpreter: &mut Interpreter,
        host: &impl Host,
    ) -> Result<(), FaultReason> {
        let (len, mut price, mut charged) = (buffers.len, 0, Ok(()));
        if len > 0 {
            let spec = interpreter.runtime_flag.spec_id;
            match price_by_length(syscall, len, spec, host.gas_params()) {
                Some(gas) => price = gas,
                None => charged = self.machine.charge(copy_fuel(syscall, len)),
            }
            if buffers.data.is_some() && syscall != Syscall::Keccak256 {
                charged = charged.and_then(|()| self.pay_for_sending(len, host.gas_params()));
            }
        }
        // The 63/64 rule, the SSTORE sentry and GAS all read the gas meter.
        self.meter.settle(&mut interpreter.gas, &self.machine);
        charged?;
        // The instruction would find this out only after the bytes had been staged.
        if interpreter.gas.remaining() < price {
            return Err(FaultReason::Syscall(syscall, InstructionResult::OutOfGas));
        }
        Ok(())
    }

    /// Data that leaves the frame pays what EVM memory to hold it would cost. So for its gas, a
    /// frame can send another no more than EVM code could.
    #[inline(always)]
    fn pay_for_sending(&mut self, len: usize, prices: &GasParams) -> Result<(), Trap> {
        let words = num_words(len);
        if words <= self.sent_words || !self.machine.rules().prices_output_as_evm {
            return Ok(());
        }
        let paid = prices.memory_cost(core::mem::replace(&mut self.sent_words, words));
        let gas = prices.memory_cost(words) - paid;
        self.machine
            .charge(gas.saturating_mul(prices::FUEL_PER_GAS))
    }

    /// Hands the machine what an instruction or a child frame left on the stack, and its fuel.
    #[inline(always)]
    pub(super) fn finish_syscall(
        &mut self,
        interpreter: &mut Interpreter,
        output: Output,
        buffer: Option<Buffer>,
    ) {
        let stack = interpreter.stack.data_mut();
        let result = stack.pop().unwrap_or_default();
        // A chain's own instruction may leave more, which would pile up past the stack's limit.
        stack.clear();
        let address = || Address::from_word(result.into());
        match (output, buffer) {
            (Output::Word, Some(buffer)) => {
                self.machine
                    .bytes_mut(buffer)
                    .copy_from_slice(&result.to_le_bytes::<32>());
            }
            (Output::Address, Some(buffer)) => {
                self.machine
                    .bytes_mut(buffer)
                    .copy_from_slice(address().as_slice());
            }
            (Output::Number, _) => self.machine.set_register(Reg::A0, result.saturating_to()),
            (Output::Created, _) => {
                self.created = address();
                self.machine
                    .set_register(Reg::A0, u64::from(!result.is_zero()));
            }
            _ => {}
        }
        self.meter.lend(&interpreter.gas, &mut self.machine);
    }
}

/// The gas that an instruction will charge for the length of its buffer, if it charges for that.
#[inline(always)]
fn price_by_length(syscall: Syscall, len: usize, spec: SpecId, prices: &GasParams) -> Option<u64> {
    use Syscall as S;
    Some(match syscall {
        S::Keccak256 => prices.keccak256_cost(len),
        S::CallDataCopy | S::CodeCopy | S::ReturnDataCopy => prices.copy_cost(len),
        S::ExtCodeCopy => prices.extcodecopy(len),
        S::Log0 | S::Log1 | S::Log2 | S::Log3 | S::Log4 => prices.log_cost(0, len as u64),
        S::Create | S::Create2 if spec.is_enabled_in(SpecId::SHANGHAI) => prices.initcode_cost(len),
        S::Create2 => prices.create2_cost(len),
        _ => return None,
    })
}

#[inline]
fn copy_fuel(syscall: Syscall, len: usize) -> u64 {
    let per_word = match syscall {
        Syscall::Create => prices::CREATE_PER_WORD,
        _ => prices::COPY_PER_WORD,
    };
    num_words(len) as u64 * per_word
}

/// Makes room in the EVM memory. The guest has paid for memory of its own, so this is free: revm
/// charges for expansion only beyond the word count in its gas meter.
#[inline]
fn grow_without_charge(interpreter: &mut Interpreter, len: usize) {
    let words = num_words(len);
    if words > interpreter.gas.memory().words_num {
        interpreter.gas.memory_mut().words_num = words;
        interpreter.memory.resize(words * 32);
    }
}
