//! Calls and returns, which do not always come in pairs.

use super::builder::Builder;
use super::data::Entry;
use super::functions::Quirk;
use super::registers::{RA, Registers, T0, T1};

/// About the most instructions that one statement adds to a call of its function.
const BUDGET: i64 = 8000;

/// `N` holds a count. Each may overwrite `ra` and `t0`.
const UNPAIRED: &[&str] = &[
    // Calls that never return.
    ".top: addi N, N, -1; beq N, zero, .done; jal ra|t0, .top; .done:",
    ".top: jal ra, .callee; unimp; .done: [ .callee: addi N, N, -1; bne N, zero, .top; j .done; ]",
    // Returns without a call.
    ".top: auipc ra, .next; addi ra, ra, .next; jalr zero, 0(ra); unimp; .next: addi N, N, -1;
     bne N, zero, .top",
    "jal ra, .callee; addi N, N, -1; bne N, zero, .callee; [ .callee: jalr zero, 0(ra); ]",
    // A return past one caller.
    ".top: jal ra, .outer; addi N, N, -1; bne N, zero, .top;
     [ .outer: mv t0, ra; jal ra, .inner; unimp; .inner: mv ra, t0; jalr zero, 0(ra); ]",
    // Coroutines.
    "jal ra, .other; .top: addi N, N, -1; beq N, zero, .done; jalr ra, 0(t0); j .top; .done:
     [ .other: jalr t0, 0(ra); j .other; ]",
    // A call only to read the pc, and a function that the code before it falls into.
    ".top: jal ra, .next; .next: addi N, N, -1; bne N, zero, .top",
    "jal ra, .callee; auipc ra, .done; addi ra, ra, .done; .callee: addi N, N, 1; jalr zero, 0(ra);
     .done:",
];

impl Builder {
    pub(super) fn call(&mut self) {
        let is_affordable = |cost| cost * self.repeats <= BUDGET;
        let callees = self.functions.iter().filter(|it| is_affordable(it.cost));
        let callees = Vec::from_iter(callees.copied());
        if callees.is_empty() {
            return self.carry_idiom();
        }
        let callee = self.dice.pick(&callees);
        let (entry, link) = (callee.entry, callee.link);
        self.cost += callee.cost * self.repeats;
        self.clobbering(callee.clobbered, |this| {
            match this.dice.below(6) {
                0 | 1 => asm!(this, "auipc {link}, {entry}; jalr {link}, {entry}({link})"),
                2 if let Some(table) = this.data.add_table(Entry::DoubleWord, &[entry]) => {
                    let table = this.label_at(table);
                    asm!(
                        this,
                        "lui t1, {table}; ld t1, {table}(t1); jalr {link}, 0(t1)"
                    );
                }
                _ => asm!(this, "jal {link}, {entry}"),
            }
            match callee.quirk {
                Some(Quirk::SkipsAnInstruction) => asm!(this, "xori t1, t1, 1"),
                Some(Quirk::LowersTheStack) => asm!(this, "addi sp, sp, 16"),
                None => {}
            }
        });
    }

    /// A function that calls itself, up to thousands deep.
    pub(super) fn recursion(&mut self) {
        self.clobbering(RA.into(), |this| {
            this.free = this.free - RA;
            this.holding(|this, [depth]| {
                let most = this.deep_count();
                this.load_constant(depth, most as u64);
                let (callee, bottom) = (this.label(), this.label());
                let size = this.dice.pick(&[16, 16, 48]);
                asm!(
                    this,
                    "jal ra, {callee}; [ {callee}: beq {depth}, zero, {bottom};
                            addi sp, sp, -{size}; sd ra, 8(sp); addi {depth}, {depth}, -1"
                );
                this.repeated(most, Self::random_arithmetic);
                asm!(this, "jal ra, {callee}");
                if most < 8 && this.dice.one_in(2) {
                    asm!(this, "jal ra, {callee}");
                }
                asm!(
                    this,
                    "addi {depth}, {depth}, 1; ld ra, 8(sp); addi sp, sp, {size};
                            jalr zero, 0(ra); {bottom}:"
                );
                if this.dice.one_in(2) {
                    this.syscall();
                }
                asm!(this, "jalr zero, 0(ra); ]");
            });
        });
    }

    pub(super) fn unpaired_call(&mut self) {
        self.clobbering(Registers::from(RA) + T0 + T1, |this| {
            let (text, count) = (this.dice.pick(UNPAIRED), this.deep_count());
            this.load_constant(T1, count as u64);
            this.repeated(count, |this| this.assemble(&text.replace('N', "t1")));
        });
    }

    /// Sometimes more than a host stack of any sensible size has room for.
    fn deep_count(&mut self) -> i64 {
        let most = self
            .dice
            .pick_weighted(&[(6, 6), (3, 80), (1, 600), (1, 5000)]);
        (self.dice.between(most / 2, most) / self.repeats).max(1)
    }

    /// Saves the held registers among these around `statement`, which must leave the frame alone.
    fn clobbering(&mut self, registers: Registers, statement: impl FnOnce(&mut Self)) {
        let (saved, free) = (registers & self.held, self.free);
        let size = 8 * saved.len();
        self.clobbered = self.clobbered + registers;
        if size > 0 {
            asm!(self, "addi sp, sp, -{size}");
        }
        for (slot, register) in saved.iter().enumerate() {
            asm!(self, "sd {register}, {}(sp)", 8 * slot);
        }
        statement(self);
        for (slot, register) in saved.iter().enumerate() {
            asm!(self, "ld {register}, {}(sp)", 8 * slot);
        }
        if size > 0 {
            asm!(self, "addi sp, sp, {size}");
        }
        self.free = free;
    }
}
