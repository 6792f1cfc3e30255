//! The program as a whole: functions with their frames, and the main loop.

use super::builder::{Builder, Pointer};
use super::instruction::{Item, Label};
use super::registers::{RA, Register, Registers, SP, T0, T1, ZERO};
use std::mem;

/// The bytes at the bottom of a frame that statements may overwrite.
const SCRATCH: i64 = 48;

#[derive(Clone, Copy)]
pub(super) struct Function {
    pub(super) entry: Label,
    pub(super) link: Register,
    pub(super) clobbered: Registers,
    /// About how many instructions a call runs.
    pub(super) cost: i64,
    pub(super) quirk: Option<Quirk>,
}

/// How a function breaks the calling convention. Its callers make up for it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quirk {
    SkipsAnInstruction,
    LowersTheStack,
}

impl Builder {
    /// Returns the entry. A function calls only those written before it.
    pub(super) fn program(&mut self, statements: i64) -> Label {
        let functions = self.dice.between(0, (statements / 3).min(6));
        let mut pieces = Vec::new();
        let mut far = Vec::new();
        for _ in 0..functions {
            self.function(statements / 2 / functions);
            pieces.push(self.take_function(&mut far));
        }
        let entry = self.main(if functions > 0 {
            statements / 2
        } else {
            statements
        });
        pieces.push(self.take_function(&mut far));
        pieces.push(far);
        while !pieces.is_empty() {
            let piece = pieces.swap_remove(self.dice.below(pieces.len()));
            self.items.extend(piece);
        }
        self.mutate_anywhere();
        entry
    }

    fn start_function(&mut self, registers: usize, statements: i64) {
        let usable = Registers::ALL - ZERO - SP - self.globals - self.rounds;
        self.free = usable.subset(registers, &mut self.dice) + RA;
        (self.held, self.clobbered) = (Registers::default(), self.free + T1);
        self.pointers = self.globals.iter().map(Pointer::to_values).collect();
        (self.cost, self.statements_left) = (0, statements);
    }

    fn body(&mut self) {
        while self.statements_left > 0 {
            self.statement();
        }
    }

    fn main(&mut self, statements: i64) -> Label {
        let registers = self.dice.pick(&[8, 14, 32, 32]);
        self.start_function(registers, statements);
        let (entry, top, rounds) = (self.label(), self.label(), self.rounds);
        asm!(self, "{entry}:");
        self.open_frame(Registers::default());
        asm!(self, "{top}:");
        self.body();
        self.syscall();
        // Each round has other values, and with a long step a bad pointer in the end.
        for global in self.globals.iter() {
            let step = if self.dares() {
                "1000|2040|-2048"
            } else {
                "8|16"
            };
            asm!(self, "addi {global}, {global}, {step}");
        }
        asm!(
            self,
            "addi {rounds}, {rounds}, -1; blt zero, {rounds}, {top}; ebreak"
        );
        entry
    }

    fn function(&mut self, statements: i64) {
        let registers = self.dice.pick(&[5, 8, 14, 32]);
        self.start_function(registers, statements);
        let (entry, link) = (self.label(), self.dice.pick(&[RA, RA, RA, T0]));
        let quirks = [Quirk::SkipsAnInstruction, Quirk::LowersTheStack];
        let quirk = self.dice.one_in(6).then(|| self.dice.pick(&quirks));
        asm!(self, "{entry}:");
        let mut saved = Registers::default();
        let exit = self.label();
        if self.dice.one_in(5) {
            // An early return, before there is a frame.
            asm!(self, "andi t1, {}, 1; beq t1, zero, {exit}", self.rounds);
        }
        if self.dice.one_in(3) {
            (self.free, self.held) = (self.free - link, link.into());
            self.body();
        } else {
            saved = (self.free - T1).subset(self.dice.below(13), &mut self.dice) + link;
            let size = self.open_frame(saved);
            self.body();
            self.close_frame(saved, size);
        }
        self.clobbered = self.clobbered - saved + link;
        asm!(self, "{exit}:");
        self.leave(link, quirk);
        self.functions.push(Function {
            entry,
            link,
            clobbered: self.clobbered,
            cost: self.cost,
            quirk,
        });
    }

    /// Returns the frame's size.
    fn open_frame(&mut self, saved: Registers) -> i64 {
        let room = self.dice.pick(&[0, 0, 0, 16, 200, 900, 1024, 1800]);
        let size = SCRATCH + room + 8 * saved.len() as i64;
        asm!(self, "addi sp, sp, -{size}");
        for (slot, register) in (1..).zip(saved.iter()) {
            asm!(self, "sd {register}, {}(sp)", size - 8 * slot);
        }
        let (base, first, last) = (SP, 0, SCRATCH - 8);
        self.pointers.push(Pointer { base, first, last });
        size
    }

    fn close_frame(&mut self, saved: Registers, size: i64) {
        for (slot, register) in (1..).zip(saved.iter()) {
            asm!(self, "ld {register}, {}(sp)", size - 8 * slot);
        }
        asm!(self, "addi sp, sp, {size}");
    }

    fn leave(&mut self, link: Register, quirk: Option<Quirk>) {
        let mut earlier = self.functions.iter().rev().copied();
        let alike = earlier.find(|it| it.link == link && it.quirk == quirk);
        if let Some(callee) = alike.filter(|_| self.dice.one_in(3)) {
            self.clobbered = self.clobbered + callee.clobbered;
            self.cost += callee.cost;
            return match self.dice.one_in(2) {
                true => asm!(self, "j {}", callee.entry),
                false => asm!(self, "auipc t1, {0}; jalr zero, {0}(t1)", callee.entry),
            };
        }
        match quirk {
            Some(Quirk::SkipsAnInstruction) => asm!(self, "addi {link}, {link}, 4"),
            Some(Quirk::LowersTheStack) => asm!(self, "addi sp, sp, -16"),
            None if self.dares() => asm!(self, "addi|xori {link}, {link}, 1|2|4|-4|512"),
            None => {}
        }
        match self.dice.one_in(8) {
            true => asm!(self, "mv t1, {link}; jalr zero, 0(t1)"),
            false => asm!(self, "jalr zero, 0({link})"),
        }
    }

    /// Takes what has been written. Its cold parts go to its end, or to `far`.
    fn take_function(&mut self, far: &mut Vec<Item>) -> Vec<Item> {
        let (mut current, mut outer, mut near) = (Vec::new(), Vec::new(), Vec::new());
        for item in mem::take(&mut self.items) {
            match item {
                Item::ColdStart => outer.push(mem::take(&mut current)),
                Item::ColdEnd => {
                    let cold = mem::replace(&mut current, outer.pop().expect("a `[` came first"));
                    match self.dice.one_in(4) {
                        true => far.extend(cold),
                        false => near.extend(cold),
                    }
                }
                _ => current.push(item),
            }
        }
        [current, near].concat()
    }
}
