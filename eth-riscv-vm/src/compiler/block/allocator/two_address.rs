//! Allocation for x86-64's constraints: instructions that overwrite an operand, or need fixed
//! registers.

use super::{Allocator, Host, Place};
use crate::compiler::block::ir::Value;

impl Allocator<'_> {
    /// A register for the operation's own use.
    pub(crate) fn temporary(&mut self) -> Host {
        let host = self.take(None, self.read | self.written, self.position);
        self.written |= host.bit();
        host
    }

    /// Empties a certain register for the operation's own use. Call it before asking for operands.
    pub(crate) fn vacate(&mut self, host: Host) {
        if let Some(value) = self.hosts[host.index()].filter(|&value| self.is_needed(value))
            && let Some(free) = self.find_free(self.read | self.written, self.position)
        {
            self.relocate(value, host, free);
        }
        self.evict(host, self.position);
        self.written |= host.bit();
    }

    /// A register for a result, which starts as a copy of `first`. Ask for the other operand before.
    pub(crate) fn define_over(&mut self, result: Value, first: Value) -> Host {
        let place = self.find(first);
        let own = match place {
            Place::Host(host) => Some(host),
            _ => None,
        };
        let others = self.read & !own.map_or(0, Host::bit);
        self.place(first);
        let host = self.define_avoiding(result, self.written | others, own);
        self.code().load(host, place);
        host
    }

    /// The operation reads this register, and a result may replace it.
    pub(crate) fn only_read(&mut self, host: Host) {
        self.read |= host.bit();
        self.written &= !host.bit();
    }

    /// Whether the operation's operand `a` is read again before its other one, `b`.
    pub(crate) fn is_read_sooner(&self, a: Value, b: Value) -> bool {
        let [first, second] = self.scratch.later_reads[self.position as usize - 1];
        match self.operands == Some([a, b]) {
            true => first < second,
            false => second < first,
        }
    }

    /// Notes a result that is in a register which the operation vacated.
    pub(crate) fn assign(&mut self, result: Value, host: Host) {
        self.put(result, host);
    }

    /// How well it suits to overwrite `operand` with `result`: more is better.
    pub(crate) fn fitness(&self, operand: Value, result: Value) -> u8 {
        let life = self.life(operand);
        match life.host {
            Some(_) if life.last_use > self.position => 0,
            Some(host) if self.life(result).wanted_host == Some(host) => 3,
            Some(_) => 2,
            // It has to be loaded anyway.
            None => u8::from(self.constant(operand).is_none()),
        }
    }
}
