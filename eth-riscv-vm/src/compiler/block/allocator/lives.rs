//! Live ranges: when each of a block's values is used, and where it should end up.

use super::{Host, mask_of};
use crate::compiler::back_end;
use crate::compiler::block::ir::{Body, Ending};
use crate::compiler::block::operation::Operation;
use crate::compiler::plan::Pinning;

/// A position after every operation.
pub(super) const NEVER: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(super) struct Life {
    pub(super) host: Option<Host>,
    pub(super) slot: Option<u8>,
    /// The position of the next operation that reads it. They count from 1.
    pub(super) next_read: u32,
    /// The last position at which an operation or an exit needs it.
    pub(super) last_use: u32,
    /// Where it, or a result that could replace it, should be after the block.
    pub(super) wanted_host: Option<Host>,
    pub(super) wanted_slot: Option<u8>,
}

/// Kept between blocks for its allocations.
#[derive(Default)]
pub(in crate::compiler::block) struct Scratch {
    pub(super) lives: Vec<Life>,
    /// For each operation's operands, the position of the next read after it.
    pub(super) later_reads: Vec<[u32; 2]>,
    is_state_seen: Vec<bool>,
}

impl Scratch {
    pub(super) fn find_lives(&mut self, body: &Body, operations: &[Operation], at_end: &Pinning) {
        let unread = Life {
            next_read: NEVER,
            ..Life::default()
        };
        self.lives.clear();
        self.lives.resize(body.nodes.len(), unread);
        let (end, pinned) = (operations.len() as u32 + 1, mask_of(at_end));
        for register in 1..32 {
            let life = &mut self.lives[body.last[usize::from(register)].index()];
            life.last_use = NEVER;
            if pinned & 1 << register == 0 {
                life.wanted_slot = Some(register);
            }
        }
        let target = match body.ending {
            Ending::Target(target) => Some((back_end::TARGET, target)),
            _ => None,
        };
        let pinned = at_end
            .iter()
            .map(|register| body.last[usize::from(register.0)]);
        for (host, value) in target.into_iter().chain((0..).map(Host).zip(pinned)) {
            let life = &mut self.lives[value.index()];
            (life.wanted_host, life.next_read, life.last_use) = (Some(host), end, NEVER);
        }

        self.is_state_seen.clear();
        self.is_state_seen.resize(body.states.len(), false);
        self.later_reads.clear();
        self.later_reads.resize(operations.len(), [NEVER; 2]);
        for (index, operation) in operations.iter().enumerate().rev() {
            let (position, operands) = (index as u32 + 1, operation.operands());
            self.later_reads[index] = operands.map(|it| self.lives[it.index()].next_read);
            let mut wanted = operation
                .result()
                .and_then(|it| self.lives[it.index()].wanted_host);
            for operand in operands {
                let life = &mut self.lives[operand.index()];
                if life.last_use == 0 && operand.index() >= 32 && body.constant(operand).is_none() {
                    life.wanted_host = wanted.take();
                }
                (life.next_read, life.last_use) = (position, life.last_use.max(position));
            }
            if let Some(exit) = operation.exit() {
                let state = body.exits[usize::from(exit)].state;
                if !std::mem::replace(&mut self.is_state_seen[state], true) {
                    for value in body.states[state] {
                        let life = &mut self.lives[value.index()];
                        life.last_use = life.last_use.max(position);
                    }
                }
            }
        }
    }
}
