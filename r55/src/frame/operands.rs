//! Reads a syscall's arguments out of the machine, onto revm's stack.

use alloc::vec::Vec;
use eth_riscv_vm::{Buffer, Machine, Reg, Trap};
use revm::primitives::{Address, U256};

use super::signature::{Argument, Output};

/// No syscall has more arguments than these.
const ARGUMENT_REGISTERS: [Reg; 5] = [Reg::A0, Reg::A1, Reg::A2, Reg::A3, Reg::A4];

/// The guest memory that an instruction needs beyond its operands, checked but not yet touched.
#[derive(Default)]
pub(super) struct Buffers {
    /// Bytes for the instruction to find at offset 0 of the EVM memory.
    pub(super) data: Option<Buffer>,
    /// Room for the bytes that it leaves there.
    pub(super) destination: Option<Buffer>,
    /// The length of whichever of those two there is.
    pub(super) len: usize,
    /// Room for a word or an address that it leaves on the stack.
    pub(super) result: Option<Buffer>,
}

/// Fills an empty `stack` with the operands. This can grow the guest's stack, and so use fuel.
///
/// The first operand is the top of the stack, so the registers are read from the last one down.
#[inline(always)]
pub(super) fn push_operands(
    machine: &mut Machine,
    (arguments, output): (&[Argument], Output),
    stack: &mut Vec<U256>,
) -> Result<Buffers, Trap> {
    let result_len = match output {
        Output::Word => Some(32),
        Output::Address => Some(20),
        Output::Nothing | Output::Number | Output::Created => None,
    };
    let registers = arguments.iter().map(|argument| argument.registers());
    let unread = registers.sum::<usize>() + usize::from(result_len.is_some());
    let mut reader = Reader { machine, unread };
    let mut buffers = Buffers::default();
    if let Some(len) = result_len {
        buffers.result = Some(reader.buffer(len)?);
    }
    for argument in arguments.iter().rev() {
        match *argument {
            Argument::Number => stack.push(U256::from(reader.number())),
            Argument::Word => stack.push(U256::from_le_slice(reader.bytes(32)?)),
            Argument::Address => {
                stack.push(Address::from_slice(reader.bytes(20)?).into_word().into());
            }
            Argument::Data => {
                let len = reader.number();
                (buffers.data, buffers.len) = (Some(reader.buffer(len)?), len as usize);
                stack.push(U256::from(len));
                stack.push(U256::ZERO);
            }
            Argument::Destination => {
                let (len, offset) = (reader.number(), reader.number());
                (buffers.destination, buffers.len) = (Some(reader.buffer(len)?), len as usize);
                stack.push(U256::from(len));
                stack.push(U256::from(offset));
                stack.push(U256::ZERO);
            }
            Argument::Topics(count) => {
                let (topics, _) = reader.bytes(32 * u64::from(count))?.as_chunks::<32>();
                stack.extend(topics.iter().rev().map(|topic| U256::from_be_bytes(*topic)));
            }
            Argument::EmptyWindow => stack.extend([U256::ZERO; 2]),
        }
    }
    Ok(buffers)
}

/// Takes the argument registers, last first.
struct Reader<'a> {
    machine: &'a mut Machine,
    unread: usize,
}

impl Reader<'_> {
    #[inline(always)]
    fn number(&mut self) -> u64 {
        self.unread -= 1;
        self.machine.register(ARGUMENT_REGISTERS[self.unread])
    }

    #[inline(always)]
    fn buffer(&mut self, len: u64) -> Result<Buffer, Trap> {
        let pointer = self.number();
        self.machine.buffer(pointer, len)
    }

    #[inline(always)]
    fn bytes(&mut self, len: u64) -> Result<&[u8], Trap> {
        let buffer = self.buffer(len)?;
        Ok(self.machine.bytes(buffer))
    }
}
