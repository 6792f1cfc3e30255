//! One page of code, decoded into ops.

use super::{Op, pairs};
use crate::decode::decode;
use crate::instruction::{Instruction, Opcode};
use crate::prices;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START};

const PAGE_LEN: usize = CODE_PAGE_SIZE as usize;
const MOST_INSTRUCTIONS: usize = PAGE_LEN / 2;

/// Stands in `CodePage::indices` where no instruction starts.
const NO_INSTRUCTION: u16 = u16::MAX;

const PRICES: [u16; Opcode::ALL.len()] = {
    let mut table = [0; Opcode::ALL.len()];
    let mut index = 0;
    while index < table.len() {
        let price = prices::instruction(Opcode::ALL[index]);
        assert!(price * MOST_INSTRUCTIONS as u64 <= u16::MAX as u64);
        table[index] = price as u16;
        index += 1;
    }
    table
};

pub(crate) struct CodePage {
    /// One for each instruction that starts on the page, then an `EndOfPage`.
    ops: Vec<Op>,
    start: u64,
    /// Each op's distance from `start`. `EndOfPage` has that of the instruction after it.
    offsets: [u16; MOST_INSTRUCTIONS + 1],
    /// For each two bytes, the index of the op that starts there.
    indices: [u16; MOST_INSTRUCTIONS],
}

impl CodePage {
    pub(crate) const HOST_BYTES: usize =
        size_of::<Self>() + (MOST_INSTRUCTIONS + 1) * size_of::<Op>();

    pub(crate) fn decode(code: &[u8], number: usize, starts_midway: bool) -> Box<Self> {
        let mut page = Box::new(Self {
            ops: Vec::with_capacity(MOST_INSTRUCTIONS + 1),
            start: CODE_START + (number * PAGE_LEN) as u64,
            offsets: [0; _],
            indices: [NO_INSTRUCTION; _],
        });
        let code = &code[number * PAGE_LEN..];
        let mut offset = if starts_midway { 2 } else { 0 };
        while offset < PAGE_LEN
            && let Some((instruction, len)) = decode(&code[offset..])
        {
            page.indices[offset / 2] = page.ops.len() as u16;
            page.push(instruction, offset);
            offset += len;
        }
        page.push(Instruction::bare(Opcode::EndOfPage), offset);
        page.link();
        page
    }

    #[inline]
    fn push(&mut self, instruction: Instruction, offset: usize) {
        self.offsets[self.ops.len()] = offset as u16;
        self.ops
            .push(Op::new(instruction, self.start as u32 + offset as u32));
    }

    /// Gives each op its price to the end of its block, its target and its handler.
    fn link(&mut self) {
        let (mut cost, mut following) = (0, Opcode::EndOfPage);
        for index in (0..self.ops.len()).rev() {
            let mut op = self.ops[index];
            let rest_of_block = if op.opcode.ends_block() { 0 } else { cost };
            cost = rest_of_block + PRICES[op.opcode as usize];
            op.cost = cost;
            op.handler = pairs::handler(op.opcode, following);
            following = op.opcode;
            if op.opcode.is_branch() || op.opcode == Opcode::Jal {
                let target = self
                    .address_of(index)
                    .wrapping_add_signed(op.jump_distance());
                let is_near = target.wrapping_sub(self.start) < CODE_PAGE_SIZE;
                match self.index_within(target).filter(|_| is_near) {
                    Some(target) => op.set_jump_distance(target as isize - index as isize),
                    None => {
                        op.handler = pairs::far_handler(op.opcode);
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
    pub(crate) fn start(&self) -> u64 {
        self.start
    }

    #[inline(always)]
    pub(crate) fn address_of(&self, index: usize) -> u64 {
        self.start + u64::from(self.offsets[index])
    }

    /// The op of the instruction that starts at `address`, which is even and on this page.
    #[inline(always)]
    pub(crate) fn index_within(&self, address: u64) -> Option<usize> {
        const { assert!(CODE_START.is_multiple_of(CODE_PAGE_SIZE)) };
        let index = self.indices[(address % CODE_PAGE_SIZE / 2) as usize];
        (index != NO_INSTRUCTION).then_some(index.into())
    }
}
