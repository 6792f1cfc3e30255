//! An image, decoded for running.

use crate::decode::decode;
use crate::instruction::{Instruction, Opcode};
use crate::interpreter::{self, Op};
use crate::{CreationCode, Image, ImageError, prices};
use eth_riscv_syscalls::memory_map::CODE_START;
use std::fmt;

/// A block ends after this many instructions at the latest, which bounds the price of a block.
const MAX_BLOCK_LEN: usize = 256;

/// Stands in `Program::indices` where no instruction starts.
const NO_INSTRUCTION: u32 = u32::MAX;

const PRICES: [u16; Opcode::ALL.len()] = {
    let mut table = [0; Opcode::ALL.len()];
    let mut index = 0;
    while index < table.len() {
        let price = prices::instruction(Opcode::ALL[index]);
        assert!(price * MAX_BLOCK_LEN as u64 <= u16::MAX as u64);
        table[index] = price as u16;
        index += 1;
    }
    table
};

/// A contract's decoded code and initial memory, which any number of machines can share.
pub struct Program {
    /// One for each instruction, in order, with the markers that end long blocks and the code.
    ops: Vec<Op>,
    /// The address of each op. A marker has the address of what follows it.
    addresses: Vec<u32>,
    /// For each two bytes of code, the index of the op that starts there.
    indices: Vec<u32>,
    pub(crate) entry: u64,
    /// What `a0` holds at the start.
    pub(crate) argument: u64,
    pub(crate) data: Box<[u8]>,
    pub(crate) zeroed_len: u32,
}

impl Program {
    /// Decodes a deployed contract, in time linear in its size. [`Image::load_fuel`] pays for that.
    pub fn new(image: &Image<'_>) -> Result<Self, ImageError> {
        image.validate()?;
        Ok(Self::decode(image, image.code, image.entry, 0))
    }

    /// Decodes a contract to run its constructor. [`CreationCode::load_fuel`] pays for that.
    pub fn constructor(creation: &CreationCode<'_>) -> Result<Self, ImageError> {
        creation.validate()?;
        let code = [creation.image.code, creation.constructor_code].concat();
        let arguments_offset = creation.encoded_len() as u64;
        Ok(Self::decode(
            &creation.image,
            &code,
            creation.constructor_entry,
            arguments_offset,
        ))
    }

    fn decode(image: &Image<'_>, code: &[u8], entry: u32, argument: u64) -> Self {
        let most_ops = code.len() / 2 + code.len() / 2 / MAX_BLOCK_LEN + 1;
        let mut program = Self {
            ops: Vec::with_capacity(most_ops),
            addresses: Vec::with_capacity(most_ops),
            indices: vec![NO_INSTRUCTION; code.len() / 2],
            entry: CODE_START + u64::from(entry),
            argument,
            data: image.data.into(),
            zeroed_len: image.zeroed_len,
        };
        program.read_instructions(code);
        program.link();
        program
    }

    fn read_instructions(&mut self, code: &[u8]) {
        let (mut offset, mut block_len) = (0, 0);
        while let Some((instruction, len)) = decode(&code[offset..]) {
            self.indices[offset / 2] = self.ops.len() as u32;
            self.push(instruction, offset);
            offset += len;
            block_len = if instruction.opcode.ends_block() {
                0
            } else {
                block_len + 1
            };
            if block_len == MAX_BLOCK_LEN {
                self.push(Instruction::bare(Opcode::NextBlock), offset);
                block_len = 0;
            }
        }
        self.push(Instruction::bare(Opcode::EndOfCode), offset);
    }

    #[inline]
    fn push(&mut self, instruction: Instruction, offset: usize) {
        let address = CODE_START as u32 + offset as u32;
        self.ops.push(Op::new(instruction, address));
        self.addresses.push(address);
    }

    /// Gives each op its price to the end of its block, its target and its handler.
    fn link(&mut self) {
        let (mut cost, mut following) = (0, Opcode::EndOfCode);
        for index in (0..self.ops.len()).rev() {
            let mut op = self.ops[index];
            let rest_of_block = if op.opcode.ends_block() { 0 } else { cost };
            cost = rest_of_block + PRICES[op.opcode as usize];
            op.cost = cost;
            op.handler = interpreter::handler(op.opcode, following);
            following = op.opcode;
            if op.opcode.is_branch() || op.opcode == Opcode::Jal {
                let target = self
                    .address_of(index)
                    .wrapping_add_signed(op.jump_distance() as i64);
                match self.index_of(target) {
                    Some(target) => op.set_jump_distance(target as isize - index as isize),
                    None => {
                        op.handler = interpreter::jump_to_nowhere;
                        // Keeps the op before from running this one as the second of a pair.
                        following = Opcode::Illegal;
                    }
                }
            }
            self.ops[index] = op;
        }
    }

    #[inline(always)]
    pub(crate) fn ops(&self) -> &[Op] {
        &self.ops
    }

    #[inline(always)]
    pub(crate) fn address_of(&self, index: usize) -> u64 {
        self.addresses[index].into()
    }

    /// The op of the instruction that starts at `address`, which must be even.
    #[inline(always)]
    pub(crate) fn index_of(&self, address: u64) -> Option<usize> {
        let half = usize::try_from(address.wrapping_sub(CODE_START) / 2).ok()?;
        let index = *self.indices.get(half)?;
        (index != NO_INSTRUCTION).then_some(index as usize)
    }

    /// How much of the host's memory this takes.
    pub(crate) fn host_bytes(&self) -> usize {
        size_of::<Self>()
            + self.ops.capacity() * size_of::<Op>()
            + (self.addresses.capacity() + self.indices.capacity()) * size_of::<u32>()
            + self.data.len()
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("ops", &self.ops.len())
            .finish_non_exhaustive()
    }
}
