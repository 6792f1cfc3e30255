//! One page of code, decoded into ops.

use super::{Op, pairs};
use crate::decode::decode;
use crate::instruction::{Instruction, Opcode};
use crate::rules::{PageContents, Rules};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START};

const PAGE_LEN: usize = CODE_PAGE_SIZE as usize;
const MOST_INSTRUCTIONS: usize = PAGE_LEN / 2;

/// Stands in `CodePage::indices` where no instruction starts.
const NO_INSTRUCTION: u16 = u16::MAX;

/// Where a branch or a `jal` goes.
#[derive(Clone, Copy)]
pub(crate) enum Target {
    /// To the op of its own page that has this index.
    Near(usize),
    /// To this address.
    Far(u64),
}

pub(crate) struct CodePage {
    /// One for each instruction that starts on the page, then an `EndOfPage`.
    ops: Vec<Op>,
    start: u64,
    pub(crate) contents: PageContents,
    /// Each op's distance from `start`. `EndOfPage` has that of the instruction after it.
    offsets: [u16; MOST_INSTRUCTIONS + 1],
    /// For each two bytes, the index of the op that starts there.
    indices: [u16; MOST_INSTRUCTIONS],
    /// A bit for each branch or `jal` whose target is not an instruction of this page.
    far_jumps: [u64; MOST_INSTRUCTIONS / 64],
}

impl CodePage {
    pub(crate) const HOST_BYTES: usize =
        size_of::<Self>() + (MOST_INSTRUCTIONS + 1) * size_of::<Op>();

    /// `code` starts with the page, and goes on past it where it can.
    ///
    /// A contract could make each branch on its bytes a misprediction. So a pass treats all ops
    /// alike, and lists the special ones for another.
    pub(crate) fn decode(
        rules: &Rules,
        code: &[u8],
        number: usize,
        starts_midway: bool,
    ) -> Box<Self> {
        let mut page = Box::new(Self {
            ops: Vec::new(),
            start: CODE_START + (number * PAGE_LEN) as u64,
            offsets: [0; _],
            indices: [NO_INSTRUCTION; _],
            far_jumps: [0; _],
            contents: PageContents::default(),
        });
        let halves = code[..code.len().min(PAGE_LEN)].as_chunks().0;
        let (mut ops, mut long) = (Vec::with_capacity(MOST_INSTRUCTIONS + 1), Chosen::new());
        let mut at = usize::from(starts_midway);
        while let Some(half) = halves.get(at).copied().map(u16::from_le_bytes) {
            (page.indices[at], page.offsets[ops.len()]) = (ops.len() as u16, 2 * at as u16);
            long.add_if(half & 3 == 3, ops.len());
            ops.push(Op::compressed(half));
            at += 1 + usize::from(half & 3 == 3);
        }
        for index in long.iter() {
            let offset = usize::from(page.offsets[index]);
            if let Some((instruction, _)) = decode(&code[offset..]) {
                ops[index] = Op::new(instruction, page.address_of(index) as u32);
            }
        }
        page.offsets[ops.len()] = (2 * at).min(code.len()) as u16;
        ops.push(Op::new(Instruction::bare(Opcode::EndOfPage), 0));
        page.link(rules, &mut ops);
        page.ops = ops;
        page
    }

    /// A page with only the instruction at `address`. Every way out of it is a jump to a real page.
    /// `code` starts with that instruction.
    pub(crate) fn alone(rules: &Rules, code: &[u8], address: u64) -> Self {
        let offset = (address % CODE_PAGE_SIZE) as u16;
        let (instruction, len) = decode(code).unwrap_or((Instruction::ILLEGAL, 2));
        let mut page = Self {
            ops: Vec::new(),
            start: address - u64::from(offset),
            offsets: [offset + len as u16; _],
            indices: [NO_INSTRUCTION; _],
            far_jumps: [0; _],
            contents: PageContents::default(),
        };
        page.offsets[0] = offset;
        let end = Instruction::bare(Opcode::EndOfPage);
        let mut ops = vec![Op::new(instruction, address as u32), Op::new(end, 0)];
        page.link(rules, &mut ops);
        page.ops = ops;
        page
    }

    /// Gives each op its price to the end of its block, its handler and its target.
    fn link(&mut self, rules: &Rules, ops: &mut [Op]) {
        let (mut cost, mut following, mut jumps) = (0, Opcode::EndOfPage, Chosen::new());
        let (mut accesses, mut all_jumps) = (0, 0);
        for (index, op) in ops.iter_mut().enumerate().rev() {
            accesses += u64::from(op.opcode.is_access());
            all_jumps += u64::from(op.opcode.is_jump());
            cost = select_unpredictable(op.opcode.ends_block(), 0, cost) + rules.price(op.opcode);
            (op.cost, op.handler) = (cost, pairs::handler(op.opcode, following));
            following = op.opcode;
            jumps.add_if(op.opcode.is_branch() | (op.opcode == Opcode::Jal), index);
        }
        self.contents = PageContents {
            instructions: ops.len() as u64 - 1,
            accesses,
            jumps: all_jumps,
        };
        let mut far = Chosen::new();
        for index in jumps.iter() {
            let bytes = ops[index].jump_distance();
            let offset = (i64::from(self.offsets[index]) + bytes) as usize;
            let target = self.indices[offset % PAGE_LEN / 2];
            let is_far = (offset >= PAGE_LEN) | (target == NO_INSTRUCTION);
            ops[index].set_jump_distance(select_unpredictable(
                is_far,
                bytes,
                i64::from(target) - index as i64,
            ));
            far.add_if(is_far, index);
        }
        for index in far.iter() {
            // The op before must not run this one as the second of a pair. If that is a far jump
            // too, its turn is still to come.
            let before = &mut ops[index.saturating_sub(1)];
            before.handler = pairs::handler(before.opcode, Opcode::Illegal);
            ops[index].handler = pairs::far_handler(ops[index].opcode);
            self.far_jumps[index / 64] |= 1 << (index % 64);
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

    /// Where the branch or `jal` with this index goes.
    #[inline]
    pub(crate) fn target_of(&self, index: usize) -> Target {
        let distance = self.ops[index].jump_distance();
        match self.far_jumps[index / 64] >> (index % 64) & 1 {
            0 => Target::Near(index.wrapping_add_signed(distance as isize)),
            _ => Target::Far(self.address_of(index).wrapping_add_signed(distance)),
        }
    }

    /// The op of the instruction that starts at `address`, which is even and on this page.
    #[inline(always)]
    pub(crate) fn index_within(&self, address: u64) -> Option<usize> {
        const { assert!(CODE_START.is_multiple_of(CODE_PAGE_SIZE)) };
        let index = self.indices[(address % CODE_PAGE_SIZE / 2) as usize];
        (index != NO_INSTRUCTION).then_some(index.into())
    }
}

/// Some of a page's ops, by index.
struct Chosen {
    indices: [u16; MOST_INSTRUCTIONS + 1],
    len: usize,
}

impl Chosen {
    fn new() -> Self {
        Self {
            indices: [0; _],
            len: 0,
        }
    }

    #[inline(always)]
    fn add_if(&mut self, is_chosen: bool, index: usize) {
        self.indices[self.len] = index as u16;
        self.len += usize::from(is_chosen);
    }

    fn iter(&self) -> impl Iterator<Item = usize> {
        self.indices[..self.len].iter().map(|&index| index.into())
    }
}
