//! Small changes that make a pattern into something that only looks like it.

use super::builder::{Builder, Inputs};
use super::data;
use super::instruction::{Format, Instruction, Item};
use super::registers::{Registers, ZERO};

/// Instructions that an optimisation could take for one another.
const LOOK_ALIKES: &[&[&str]] = &[
    &["add", "addw", "sub", "or", "xor", "and", "add.uw"],
    &["sltu", "slt"],
    &["mul", "mulw", "mulh", "mulhu", "mulhsu"],
    &["srli", "srai", "srliw", "sraiw", "slli"],
    &["addi", "addiw", "sltiu", "slti"],
];

impl Builder {
    /// Writes a pattern or a near miss of it. Any jump in it must go forwards, and any address must
    /// come from a register that is not free, so that the program survives the change.
    pub(super) fn pattern(&mut self, text: &str) {
        let mut items = self.parse(text, Inputs::Edges);
        let (used, results) = registers_of(&items);
        for _ in 0..self.dice.pick(&[0, 0, 0, 0, 1, 1, 2]) {
            let index = self.dice.below(items.len());
            if let Item::Instruction(instruction) = &mut items[index] {
                self.mutate(instruction, used);
            }
        }
        for _ in 0..self.dice.pick(&[0, 0, 0, 1, 2, 5]) {
            let extra = self.interruption(used);
            let index = self.dice.below(items.len() + 1);
            items.splice(index..index, extra);
        }
        if self.dice.one_in(16) {
            self.jump_into(&mut items);
        }
        self.items.extend(items);
        // Results are lost unless something reads them, and some must be lost to be optimised away.
        let (global, sum) = (self.any_global(), self.any_free());
        for result in (results & self.free).iter() {
            match self.dice.below(12) {
                0 => asm!(self, "sd {result}, -64..64({global})"),
                1 => asm!(self, "add|xor {sum}, {sum}, {result}"),
                2 => asm!(self, "li {result}, ?"),
                _ => {}
            }
        }
    }

    /// Rarely, changes any instruction at all, such as a loop's test or a function's frame.
    pub(super) fn mutate_anywhere(&mut self) {
        while self.dice.one_in(8) {
            let index = self.dice.below(self.items.len());
            let Item::Instruction(mut instruction) = self.items[index] else {
                continue;
            };
            let any = Registers::ALL.pick(&mut self.dice);
            match self.dice.below(4) {
                0 => instruction.rd = any,
                1 => instruction.rs1 = any,
                2 => instruction.imm += self.dice.pick(&[-8, -4, -2, -1, 1, 2, 4, 8]),
                _ => self.mutate(&mut instruction, Registers::ALL),
            }
            self.items[index] = Item::Instruction(instruction);
        }
    }

    fn mutate(&mut self, instruction: &mut Instruction, used: Registers) {
        let format = instruction.format();
        let source = used.pick(&mut self.dice);
        let destination = ((used & self.free) + ZERO).pick(&mut self.dice);
        let computes = matches!(format, Format::TwoRegisters | Format::Immediate);
        let has_operands = computes || format == Format::Branch;
        let Instruction { rs1, rs2, .. } = *instruction;
        match self.dice.below(7) {
            0 if computes || format == Format::Load => instruction.rd = destination,
            1 if has_operands => instruction.rs1 = source,
            2 => instruction.rs2 = source,
            3 if has_operands => (instruction.rs1, instruction.rs2) = (rs2, rs1),
            4 if format == Format::Immediate => instruction.imm += self.dice.pick(&[-1, 1, 32]),
            5 if let Some(names) = LOOK_ALIKES
                .iter()
                .find(|it| it.contains(&instruction.name())) =>
            {
                instruction.encoding = Instruction::named(self.dice.pick(names)).encoding;
            }
            _ => instruction.encoding = self.any_of(format).encoding,
        }
    }

    /// Something unrelated to put inside a pattern, which on the host may overwrite the flags.
    fn interruption(&mut self, used: Registers) -> Vec<Item> {
        let spare = self.free - used;
        let rd = if spare.len() > 0 {
            spare.pick(&mut self.dice)
        } else {
            ZERO
        };
        let (source, global) = (used.pick(&mut self.dice), self.any_global());
        let text = match self.dice.below(16) {
            0 if self.dares() => format!("LOAD {rd}, 0({source})"),
            // A fault in the last round only.
            1 if self.dares() && rd != ZERO => format!(
                "sltiu {rd}, {}, 2; slli {rd}, {rd}, 24..63; add {rd}, {rd}, {global}; STORE {source}, 0({rd})",
                self.rounds
            ),
            2 if self.repeats < 8 => "ecall".into(),
            3 => format!("BRANCH {source}, {rd}, .next; .next:"),
            4..7 => format!("LOAD {rd}, 0..16({global})"),
            7..9 => format!("STORE {source}, 0..16({global})"),
            9 => format!("li {rd}, 0"),
            _ => format!("ALU|add|sub|sltu {rd}, {rd}, {source}"),
        };
        self.parse(&text, Inputs::Edges)
    }

    /// In some rounds, enters the pattern halfway.
    fn jump_into(&mut self, items: &mut Vec<Item>) {
        let (middle, start) = (self.label(), self.label());
        items.insert(self.dice.below(items.len() + 1), Item::Label(middle));
        let (target, rounds) = (self.any_free(), self.rounds);
        asm!(self, "andi {target}, {rounds}, 1");
        if self.dice.one_in(2) {
            return asm!(self, "beq {target}, zero, {middle}");
        }
        asm!(self, "beq {target}, zero, {start}");
        // Nothing in the code or the data says that this is a place to jump to.
        self.load_known(target, data::A_ZERO);
        let other = (self.free - target).pick(&mut self.dice);
        asm!(
            self,
            "auipc {other}, {middle}; add {target}, {target}, {other};
                    jalr zero, {middle}({target}); {start}:"
        );
    }
}

/// Those that are mentioned, and those that are written.
fn registers_of(items: &[Item]) -> (Registers, Registers) {
    let (mut used, mut written) = (Registers::from(ZERO), Registers::default());
    for item in items {
        if let Item::Instruction(it) = item {
            (used, written) = (used + it.rd + it.rs1 + it.rs2, written + it.rd);
        }
    }
    (used, written)
}
