//! The assembly in which patterns are written.
//!
//! Statements end with `;`. Besides RISC-V's own operands, and `mv`, `li` and `j`, there are:
//!
//! | Written | Means |
//! |---|---|
//! | `add\|or`, `a\|b` | One of them, at random |
//! | `1..63`, `?` | A number in that range, or any immediate |
//! | `ALU`, `ALUI`, `BRANCH`, `LOAD`, `STORE`, `AMO` | Any instruction of that kind |
//! | `.done:`, `.done`, `@7` | A label of this text, or one from [`Builder::label`] |
//! | `[`, `]` | The code between these is placed out of line |
//! | Any other name | A variable. It gets a free register, and a value if it is read first |
//!
//! The operands of a commutative instruction come in either order.

use super::builder::{Builder, Inputs};
use super::encodings::{ARITHMETIC, JUMPS, MEMORY};
use super::instruction::{Format, Instruction, Item, Label};
use super::registers::{Register, Registers};

const COMMUTATIVE: [&str; 11] = [
    "add", "addw", "and", "or", "xor", "mul", "mulw", "mulh", "mulhu", "beq", "bne",
];

#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Rd,
    Rs1,
    Rs2,
    Imm,
}

/// What the names of one text stand for.
#[derive(Default)]
struct Names<'a> {
    labels: Vec<(&'a str, Label)>,
    variables: Vec<(&'a str, Register)>,
    /// Registers that a variable has had, and those of them whose variable is not mentioned again.
    taken: Registers,
    finished: Registers,
}

impl Builder {
    pub(super) fn assemble(&mut self, text: &str) {
        let items = self.parse(text, Inputs::Edges);
        self.items.extend(items);
    }

    /// Appends the code that gives the text's inputs their values, and returns the text's own.
    pub(super) fn parse(&mut self, text: &str, inputs: Inputs) -> Vec<Item> {
        let mut statements = Vec::new();
        for statement in text.split_inclusive([';', ':', '[', ']']) {
            let words = statement.split([' ', '\n', ',', '(', ')', ';']);
            let words = words.filter(|word| !word.is_empty());
            statements.push(Vec::from_iter(words.map(|word| self.choose(word))));
        }
        let (mut names, mut items) = (Names::default(), Vec::new());
        for (index, words) in statements.iter().enumerate() {
            items.push(match words[..] {
                [] => continue,
                ["["] => Item::ColdStart,
                ["]"] => Item::ColdEnd,
                [label] if label.ends_with(':') => {
                    Item::Label(self.label_named(label.trim_end_matches(':'), &mut names))
                }
                _ => {
                    let later = &statements[index + 1..];
                    Item::Instruction(self.instruction(words, later, &mut names, inputs))
                }
            });
        }
        self.cost += self.repeats * items.len() as i64;
        items
    }

    fn choose<'a>(&mut self, word: &'a str) -> &'a str {
        if word.contains('|') {
            return self.dice.pick(&Vec::from_iter(word.split('|')));
        }
        word
    }

    fn instruction<'a>(
        &mut self,
        words: &[&'a str],
        later: &[Vec<&str>],
        names: &mut Names<'a>,
        inputs: Inputs,
    ) -> Instruction {
        let (mut instruction, slots) = self.mnemonic(words[0]);
        // Backwards, so that the result can take the register of a source.
        for (&word, &slot) in words[1..].iter().zip(slots).rev() {
            if slot == Slot::Imm {
                match word.starts_with(['.', '@']) {
                    true => instruction.target = Some(self.label_named(word, names)),
                    false => instruction.imm = self.number(word),
                }
                continue;
            }
            let register = Register::parse(word).unwrap_or_else(|| {
                let register = self.variable(word, slot, names, inputs);
                if slot != Slot::Rd && !later.iter().any(|words| words.contains(&word)) {
                    names.finished = names.finished + register;
                } else {
                    names.finished = names.finished - register;
                }
                register
            });
            match slot {
                Slot::Rd => instruction.rd = register,
                Slot::Rs1 => instruction.rs1 = register,
                _ => instruction.rs2 = register,
            }
        }
        if COMMUTATIVE.contains(&instruction.name()) && self.dice.one_in(2) {
            (instruction.rs1, instruction.rs2) = (instruction.rs2, instruction.rs1);
        }
        instruction
    }

    fn mnemonic(&mut self, word: &str) -> (Instruction, &'static [Slot]) {
        use Slot::*;
        let name = match word {
            "mv" => return (Instruction::named("addi"), &[Rd, Rs1]),
            "li" => return (Instruction::named("addi"), &[Rd, Imm]),
            "j" => return (Instruction::named("jal"), &[Imm]),
            "ALU" => self.any_of(Format::TwoRegisters).name(),
            "ALUI" => self.any_of(Format::Immediate).name(),
            "BRANCH" => self.any_of(Format::Branch).name(),
            "LOAD" => self.any_of(Format::Load).name(),
            "STORE" => self.any_of(Format::Store).name(),
            "AMO" => self.any_of(Format::Atomic).name(),
            name => name,
        };
        let instruction = Instruction::named(name);
        let slots: &[Slot] = match instruction.format() {
            Format::TwoRegisters => &[Rd, Rs1, Rs2],
            Format::Immediate => &[Rd, Rs1, Imm],
            Format::Upper | Format::Jal => &[Rd, Imm],
            Format::Load | Format::Jalr => &[Rd, Imm, Rs1],
            Format::Store => &[Rs2, Imm, Rs1],
            Format::Atomic => &[Rd, Rs2, Rs1],
            Format::Branch => &[Rs1, Rs2, Imm],
            Format::System => &[],
        };
        (instruction, slots)
    }

    pub(super) fn any_of(&mut self, format: Format) -> Instruction {
        let encodings = match format {
            Format::Load | Format::Store | Format::Atomic => MEMORY,
            Format::Branch | Format::Jal | Format::Jalr => JUMPS,
            Format::System => return Instruction::named("ecall"),
            _ => ARITHMETIC,
        };
        loop {
            let instruction = Instruction::named(self.dice.pick(encodings).0);
            if instruction.format() == format {
                return instruction;
            }
        }
    }

    fn number(&mut self, word: &str) -> i64 {
        let parse = |word: &str| {
            word.parse()
                .unwrap_or_else(|_| panic!("no number `{word}`"))
        };
        match word.split_once("..") {
            Some((low, high)) => self.dice.between(parse(low), parse(high)),
            None if word == "?" => self.dice.immediate(),
            None => parse(word),
        }
    }

    fn label_named<'a>(&mut self, name: &'a str, names: &mut Names<'a>) -> Label {
        if let Some(number) = name.strip_prefix('@') {
            return Label(number.parse().expect("a label's number"));
        }
        let known = names.labels.iter().find(|(it, _)| *it == name).copied();
        let (_, label) = known.unwrap_or_else(|| (name, self.label()));
        names.labels.push((name, label));
        label
    }

    /// With too few free registers, two variables share one. That is a near miss like any other.
    fn variable<'a>(
        &mut self,
        name: &'a str,
        slot: Slot,
        names: &mut Names<'a>,
        inputs: Inputs,
    ) -> Register {
        if let Some(&(_, register)) = names.variables.iter().find(|(it, _)| *it == name) {
            return register;
        }
        let unused = self.free - names.taken;
        let can_reuse = slot == Slot::Rd && names.finished.len() > 0;
        let choices = match unused.len() {
            len if can_reuse && (len < 4 || self.dice.one_in(2)) => names.finished,
            0 => self.free,
            _ => unused,
        };
        let register = choices.pick(&mut self.dice);
        if slot != Slot::Rd {
            self.give_value(register, name, inputs);
        }
        names.taken = names.taken + register;
        names.variables.push((name, register));
        register
    }
}
