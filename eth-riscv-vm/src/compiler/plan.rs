//! What a back end needs to know of each instruction: entries, prices and range checks.

use crate::decode::decode;
use crate::instruction::{Instruction, Opcode};
use crate::program::page_number;
use crate::{Program, prices};
use eth_riscv_syscalls::memory_map::CODE_START;

const TIGHT_LOOP_LEN: usize = 24;

/// Loops are aligned no closer than this many steps, which bounds the padding.
const ALIGNED_LOOP_GAP: usize = 4;

pub(super) struct Step {
    pub(super) instruction: Instruction,
    pub(super) address: u32,
    pub(super) next_address: u32,
    /// The step that a branch or `jal` goes to, if an instruction starts there.
    pub(super) target: Option<u32>,
    /// Whether native code can be entered here. A segment runs from one entry to the next.
    pub(super) is_entry: bool,
    /// Whether a branch, a `jal` or the step before can come here from another page.
    pub(super) is_far_entry: bool,
    /// Whether a branch not far ahead comes back here.
    pub(super) heads_tight_loop: bool,
    /// The fuel from here to the end of the segment.
    pub(super) cost: u32,
    pub(super) guard: Option<Guard>,
}

/// A range of offsets from a step's base register. It spans that step's access, and every later
/// one in the segment whose address differs from it by a constant.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    pub(super) start: i32,
    pub(super) end: i32,
}

impl Step {
    pub(super) fn page(&self) -> usize {
        page_number(self.address.into())
    }

    /// Where a branch or `jal` goes.
    pub(super) fn target_address(&self) -> u64 {
        u64::from(self.address).wrapping_add_signed(self.instruction.imm.into())
    }
}

pub(super) fn plan(program: &Program) -> Vec<Step> {
    let mut steps = read(&program.code);
    find_entries(&mut steps, program);
    for segment in steps.chunk_by_mut(|_, next| !next.is_entry) {
        let mut cost = 0;
        for step in segment.iter_mut().rev() {
            cost += prices::instruction(step.instruction.opcode) as u32;
            step.cost = cost;
        }
        place_guards(segment);
    }
    steps
}

fn read(mut code: &[u8]) -> Vec<Step> {
    let mut steps = Vec::<Step>::with_capacity(code.len() / 2);
    let mut address = CODE_START as u32;
    while let Some((instruction, len)) = decode(code) {
        let before = steps.last();
        let starts_page = before.is_none_or(|step| step.page() != page_number(address.into()));
        steps.push(Step {
            instruction,
            address,
            next_address: address + len as u32,
            target: None,
            is_entry: starts_page
                || before.is_some_and(|step| step.instruction.opcode.ends_block()),
            is_far_entry: starts_page,
            heads_tight_loop: false,
            cost: 0,
            guard: None,
        });
        (code, address) = (&code[len..], address + len as u32);
    }
    steps
}

fn find_entries(steps: &mut [Step], program: &Program) {
    let mut indices = vec![None; program.code.len() / 2];
    for (index, step) in (0u32..).zip(&*steps) {
        indices[(step.address - CODE_START as u32) as usize / 2] = Some(index);
    }
    let index_of =
        |address: u64| *indices.get(usize::try_from(address.wrapping_sub(CODE_START) / 2).ok()?)?;

    for index in 0..steps.len() {
        let (step, opcode) = (&steps[index], steps[index].instruction.opcode);
        if (opcode.is_branch() || opcode == Opcode::Jal)
            && let Some(target) = index_of(step.target_address())
        {
            let page = step.page();
            steps[index].target = Some(target);
            let is_tight =
                opcode.is_branch() && index.wrapping_sub(target as usize) < TIGHT_LOOP_LEN;
            let target = &mut steps[target as usize];
            target.is_entry = true;
            target.heads_tight_loop |= is_tight;
            target.is_far_entry |= target.page() != page;
        }
    }
    for head in 0..steps.len() {
        if steps[head].heads_tight_loop {
            let close = &mut steps[head.saturating_sub(ALIGNED_LOOP_GAP - 1)..head];
            close
                .iter_mut()
                .for_each(|step| step.heads_tight_loop = false);
        }
    }
    // Jump tables are in the data. A wrong guess here, or a miss, costs only speed.
    let words = program
        .data
        .as_chunks()
        .0
        .iter()
        .map(|word| u32::from_le_bytes(*word).into());
    for index in words.chain([program.entry]).filter_map(index_of) {
        steps[index as usize].is_entry = true;
    }
}

/// A segment runs to its end or traps, so a guard fails only if one of its accesses would.
fn place_guards(segment: &mut [Step]) {
    // For each register: a guarded step, and the register's distance from that step's base.
    let mut known: [Option<(usize, i32)>; 32] = [None; 32];
    for index in 0..segment.len() {
        let Instruction {
            opcode,
            rd,
            rs1,
            imm,
            ..
        } = segment[index].instruction;
        let (base, size) = (usize::from(rs1.0), i32::from(opcode.access_size()));
        if size > 0 {
            let (guarded, distance) = *known[base].get_or_insert((index, 0));
            let start = distance + if opcode.is_atomic() { 0 } else { imm };
            let end = start + size;
            let guard = segment[guarded].guard.get_or_insert(Guard { start, end });
            (guard.start, guard.end) = (guard.start.min(start), guard.end.max(end));
        }
        if opcode.writes_register() && rd.0 != 0 {
            let moved = known[base].filter(|_| opcode == Opcode::Addi);
            known[usize::from(rd.0)] = moved.map(|(guarded, distance)| (guarded, distance + imm));
        }
    }
}
