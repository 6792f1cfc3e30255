//! Gives instructions and labels their addresses.

use super::instruction::{Format, Instruction, Item, Label};
use eth_riscv_syscalls::memory_map::CODE_START;

const BRANCH_REACH: i64 = 4096;

/// The bit of a branch's encoding that negates its condition.
const NEGATED: u32 = 1 << 12;

pub(super) struct Linked {
    pub(super) code: Vec<u8>,
    addresses: Vec<u64>,
}

impl Linked {
    pub(super) fn address_of(&self, label: Label) -> u64 {
        self.addresses[label.0]
    }

    pub(super) fn offset_of(&self, label: Label) -> u32 {
        (self.address_of(label) - CODE_START) as u32
    }
}

/// `addresses` has a place for each label, already filled for those that are not in the code.
pub(super) fn link(items: &[Item], mut addresses: Vec<u64>, is_compressed: bool) -> Linked {
    let mut lens = Vec::from_iter(items.iter().map(|item| match item {
        Item::Instruction(it) if is_compressed && it.compressed().is_some() => 2,
        Item::Instruction(_) => 4,
        _ => 0,
    }));
    place_labels(items, &lens, &mut addresses);
    while lengthen_far_branches(items, &mut lens, &addresses) {
        place_labels(items, &lens, &mut addresses);
    }

    let mut code = Vec::new();
    // What the latest `lui` or `auipc` of a label added its bits to.
    let mut origin = 0;
    for (item, len) in items.iter().zip(lens) {
        let Item::Instruction(mut instruction) = *item else {
            continue;
        };
        let pc = (CODE_START as usize + code.len()) as i64;
        if let Some(target) = instruction.target {
            let target = addresses[target.0] as i64;
            instruction.imm += match instruction.format() {
                Format::Branch | Format::Jal => target - pc,
                Format::Upper => {
                    origin = if instruction.name() == "lui" { 0 } else { pc };
                    (target - origin + 0x800) >> 12
                }
                _ => target - origin,
            };
        }
        match (len, instruction.compressed()) {
            (2, Some(half)) => code.extend(half.to_le_bytes()),
            (8, _) => code.extend(far_branch(instruction).map(u32::to_le_bytes).concat()),
            _ => code.extend(instruction.word().to_le_bytes()),
        }
    }
    Linked { code, addresses }
}

fn place_labels(items: &[Item], lens: &[u64], addresses: &mut [u64]) {
    let mut pc = CODE_START;
    for (item, len) in items.iter().zip(lens) {
        if let Item::Label(label) = item {
            addresses[label.0] = pc;
        }
        pc += len;
    }
}

/// Returns whether there were any.
fn lengthen_far_branches(items: &[Item], lens: &mut [u64], addresses: &[u64]) -> bool {
    let (mut pc, mut has_changed) = (CODE_START, false);
    for (item, len) in items.iter().zip(lens) {
        let next = pc + *len;
        if let Item::Instruction(it) = item
            && let (Format::Branch, Some(target), 4) = (it.format(), it.target, *len)
            && !(-BRANCH_REACH..BRANCH_REACH).contains(&(addresses[target.0] as i64 - pc as i64))
        {
            (*len, has_changed) = (8, true);
        }
        pc = next;
    }
    has_changed
}

/// The opposite branch over a jump, as LLVM writes it.
fn far_branch(branch: Instruction) -> [u32; 2] {
    let skip = Instruction { imm: 8, ..branch };
    let jump = Instruction {
        imm: branch.imm - 4,
        ..Instruction::named("jal")
    };
    [skip.word() ^ NEGATED, jump.word()]
}
