//! Overflow and bounds checks, and the blocks that they branch to when they fail.

use super::builder::{Builder, Inputs};
use super::instruction::Label;
use super::registers::RA;

/// As LLVM writes them. [`Inputs::Harmless`] passes each.
const CHECKS: &[&str] = &[
    "add s, a, b; bltu s, a|b, PANIC",
    "add s, a, b; sltu k, s, a; bne k, zero, PANIC; add r, s, k",
    "bltu a, b, PANIC; sub s, a, b",
    "addi s, a, 1; beq s, zero, PANIC",
    "add s, a, b; slt k, s, a; slti n, b, 0; bne k, n, PANIC",
    "add t, a, b; addw s, a, b; bne s, t, PANIC",
    "mulhu h, a, b; bne h, zero, PANIC; mul l, a, b",
    "mulh h, a, b; mul l, a, b; srai n, l, 63; bne h, n, PANIC",
    "beq b, zero, PANIC; divu|remu q, a, b",
    "bgeu b, a, PANIC; addi n, b, 1; bgeu n, a, PANIC; add r, n, b",
    // 128-bit sums and differences.
    "add l, a, b; sltu k, l, a; add t, ah, bh; add h, t, k; beq h, ah, .same; sltu k, h, ah; .same:
     bne k, zero, PANIC",
    "add l, a, b; sltu k, l, a; add t, ah, bh; add h, t, k; beq h, ah, .same; sltu r, h, ah; j .test;
     .same: sltu r, l, a; .test: bne r, zero, PANIC",
    "beq ah, bh, .same; sltu r, ah, bh; bne r, zero, PANIC; .done: sltu k, a, b; sub l, a, b;
     [ .same: sltu r, a, b; beq r, zero, .done; j PANIC; ]",
    "beq ah, bh, .same; sltu r, ah, bh; bne r, zero, PANIC; j .done; .same: sltu r, a, b;
     bne r, zero, PANIC; .done: sub h, ah, bh",
    "mul l, a, b; mulhu h, a, b; add s, l, d; sltu k, s, l; add g, h, k; beq g, h, .same;
     sltu k, g, h; .same: bne k, zero, PANIC",
];

/// Functions that look more or less as if they never returned, and what follows the call.
const RETURNING: &[(&str, &str)] = &[
    ("ecall; jalr zero, 0(ra)", ""),
    ("ecall; jalr zero, 4(ra)", "unimp;"),
    (
        "ecall; bne sp, zero, .back; unimp; .back: jalr zero, 0(ra)",
        "",
    ),
    (
        "bne sp, zero, .back; ecall; unimp; [ .back: jalr zero, 0(ra); ]",
        "",
    ),
    ("ecall; j .back; unimp; .back: jalr ra, 0(ra)", ""),
];

impl Builder {
    pub(super) fn check(&mut self) {
        let check = self.dice.pick(CHECKS);
        self.checked(check);
    }

    /// Code that would go wrong if a failing check made it run twice.
    pub(super) fn check_after_accesses(&mut self) {
        let (p, q, check) = (self.any_global(), self.any_global(), self.dice.pick(CHECKS));
        let before = match self.dice.below(3) {
            0 => format!("ld v, 0({p}); addi w, v, 1; sd w, 0({p})"),
            1 => format!("LOAD v, 0..8({p}); STORE y, 0..8({q}); xor y, y, v"),
            _ => format!("ld v, 8({p}); ld w, 0|8|16({q}); sd w, 8({p}); sd v, 0|8|16({q})"),
        };
        self.checked(&format!("{before}; {check}; sd y, 0|8({q})"));
    }

    fn checked(&mut self, check: &str) {
        let (panic, after, rounds) = (self.label(), self.label(), self.rounds);
        let check = check.replace("PANIC", &panic.to_string());
        if self.free.contains(RA) && !self.dice.one_in(3) {
            self.pattern(&check);
            let (function, padding) = self.dice.pick(RETURNING);
            return self.panic_block(panic, function, &format!("{padding} j {after}; ] {after}:"));
        }
        if self.dares() {
            self.pattern(&check);
        } else if self.free.len() >= 10 {
            // With fewer registers, variables share them, and a check may fail after all.
            let items = self.parse(&check, Inputs::Harmless);
            self.items.extend(items);
        }
        // This one fails in the last round, when everything before it has run warm.
        let round = if self.dares() || self.dice.one_in(16) {
            1
        } else {
            100
        };
        asm!(self, "li k, {round}; beq {rounds}, k, {panic}");
        self.panic_block(
            panic,
            "addi sp, sp, -16; sd ra, 8(sp); li t0, 253; ecall; unimp",
            "]",
        );
    }

    fn panic_block(&mut self, start: Label, function: &str, rest: &str) {
        let (callee, argument) = (self.label(), self.any_free());
        asm!(self, "[ {callee}: {function}; ] [ {start}:");
        if self.dice.one_in(2) {
            self.load_address(argument, start);
        }
        match self.dice.one_in(2) {
            true => asm!(self, "jal ra, {callee}; {rest}"),
            false => asm!(self, "auipc ra, {callee}; jalr ra, {callee}(ra); {rest}"),
        }
    }
}
