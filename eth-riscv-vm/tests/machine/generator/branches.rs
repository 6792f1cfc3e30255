//! Branches that may become conditional moves, longer ones, and jump tables.

use super::builder::Builder;
use super::data::Entry;

const IDIOMS: &[&str] = &[
    // Minimum, absolute value, saturation, and a modular reduction.
    "mv r, a; BRANCH a, b, .done; mv r, b; .done:",
    "bge a, zero, .done; sub a, zero, a; .done:",
    "add s, a, b; bgeu s, a|b, .done; li s, -1; .done:",
    "add s, a, b; bltu s, m, .done; sub s, s, m; .done:",
    // Carries that branches use.
    "add s, a, b; sltu k, s, a; beq|bne k, zero, .done; addi h, h, 1; .done: add r, d, k",
    "add t, a, b; sltu k, t, a; add s, t, c; sltu l, s, t; or m, k, l; beq m, zero, .done;
     sub s, s, d; .done:",
    "addi l, l, 1; bne l, zero, .done; addi h, h, 1; .done:",
    // 128-bit comparisons.
    "beq ah, bh, .low; sltu|slt r, ah, bh; j .done; .low: sltu r, a, b; .done:",
    "beq ah, bh, .low; sltu|slt r, ah, bh; .done: [ .low: sltu r, a, b; j .done; ]",
    "sltu r, a, b; beq ah, bh, .done; sltu|slt r, ah, bh; .done: sub q, d, r",
    "add l, a, b; sltu k, l, a; add t, ah, bh; add h, t, k; beq h, ah, .done; sltu k, h, ah; .done:
     add r, d, k",
    "beq ah, bh, .low; sltu r, ah, bh; bne r, zero, .less; .more: mv d, e; .less:
     [ .low: sltu r, a, b; beq r, zero, .more; j .less; ]",
    // One condition twice, nested conditions, and arms that cannot always run.
    "bltu a, b, .next; addi r, r, 1; .next: bltu|bgeu|blt a, b, .done; xor q, q, r; .done:",
    "BRANCH a, b, .done; BRANCH d, e, .done; ALU r, r, a; .done:",
    "BRANCH a, b, .else; BRANCH d, e, .inner; li r, ?; .inner: addi r, r, 1; j .done; .else:
     mv r, d; .done:",
    "beq b, zero, .done; div|divu|rem|remuw r, r, b; .done:",
    "BRANCH a, a|zero, .done; .done: BRANCH zero, zero, .next; addi r, r, 1; .next:",
    "li k, ?; li l, ?; BRANCH k, l|a, .done; ALU r, r, k; .done:",
    // What a branch tells of its operands holds on one side only.
    "li k, 1|64|256; bltu|bgeu|blt|beq|bne a, k, .done; andi r, a, 63|255; sltu q, a, k; .done:
     sltu p, a, k",
];

impl Builder {
    pub(super) fn branching_idiom(&mut self) {
        let idiom = self.dice.pick(IDIOMS);
        self.pattern(idiom);
    }

    /// A triangle or a diamond.
    pub(super) fn short_branch(&mut self) {
        // With few registers, the arms write the same ones, and those of the condition.
        let free = self.free;
        self.free = free.subset(2 + self.dice.below(5), &mut self.dice);
        let [one, other] = [(); 2].map(|()| self.short_arm());
        let shape = match self.dice.below(5) {
            0 | 1 => format!(".taken; {one} .taken:"),
            2 => format!(".taken; {one} j .done; .taken: {other} .done:"),
            3 => format!(".taken; .done: [ .taken: {one} j .done; ]"),
            _ => format!(".taken; {one} .done: [ .taken: {other} j .done; ]"),
        };
        self.pattern(&format!("BRANCH a, b|b|zero, {shape}"));
        self.free = free;
    }

    fn short_arm(&mut self) -> String {
        let len = self.dice.between(1, 4);
        let mut arm = self.random_operations(len);
        if self.dice.one_in(8) {
            let (value, pointer) = (self.any_free(), self.any_global());
            arm += &format!("LOAD|STORE {value}, 0..16({pointer});");
        }
        arm
    }

    pub(super) fn if_else(&mut self) {
        let (otherwise, done) = (self.label(), self.label());
        let (is_cold, rounds) = (self.dice.one_in(3), self.rounds);
        match self.dice.one_in(2) {
            true => asm!(self, "BRANCH a, b, {otherwise}"),
            false => asm!(self, "andi t, {rounds}, 1|2; beq|bne t, zero, {otherwise}"),
        }
        self.block(3);
        match is_cold {
            true => asm!(self, "[ {otherwise}:"),
            false => asm!(self, "j {done}; {otherwise}:"),
        }
        if !self.dice.one_in(3) {
            self.block(3);
        }
        if is_cold {
            asm!(self, "j {done}; ]");
        }
        asm!(self, "{done}:");
    }

    pub(super) fn switch(&mut self) {
        let (cases, done) = ([(); 4].map(|()| self.label()), self.label());
        let entry = (self.dice).pick(&[Entry::Word, Entry::DoubleWord, Entry::Relative]);
        let Some(table) = self.data.add_table(entry, &cases) else {
            return;
        };
        let (table, rounds) = (self.label_at(table), self.rounds);
        let base = self.any_free();
        let index = (self.free - base).pick(&mut self.dice);
        asm!(self, "add {index}, {index}, {rounds}");
        match (self.dares(), self.dice.one_in(2)) {
            (true, _) => asm!(self, "andi {index}, {index}, 7"),
            (_, true) => asm!(self, "andi {index}, {index}, 3"),
            _ => asm!(
                self,
                "andi {index}, {index}, 7; li {base}, 3; bltu {base}, {index}, {done}"
            ),
        }
        self.load_address(base, table);
        match entry {
            Entry::DoubleWord => asm!(
                self,
                "sh3add {index}, {index}, {base}; ld {index}, 0({index})"
            ),
            _ => asm!(
                self,
                "sh2add {index}, {index}, {base}; lw {index}, 0({index})"
            ),
        }
        if let Entry::Relative = entry {
            asm!(self, "add {index}, {index}, {base}");
        }
        asm!(self, "jalr zero, 0|0|1({index})");
        for case in cases {
            asm!(self, "{case}:");
            self.block(1);
            if !self.dice.one_in(3) {
                asm!(self, "j {done}");
            }
        }
        asm!(self, "{done}:");
    }
}
