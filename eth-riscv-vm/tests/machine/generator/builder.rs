//! A program under construction, and what is known at the place being written.

use super::Dice;
use super::data::{self, Data};
use super::functions::Function;
use super::instruction::{Item, Label};
use super::registers::{RA, Register, Registers, SP, T0, T1, ZERO};
use eth_riscv_syscalls::memory_map::DATA_START;

/// What a pattern's variables start as.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inputs {
    Edges,
    /// Values that pass every check: large if the name starts with `a`, and otherwise small.
    Harmless,
}

/// A register, and the offsets from it at which eight bytes can be overwritten.
#[derive(Clone, Copy)]
pub(super) struct Pointer {
    pub(super) base: Register,
    pub(super) first: i64,
    pub(super) last: i64,
}

pub(super) struct Builder {
    pub(super) dice: Dice,
    pub(super) items: Vec<Item>,
    /// The address of each label, or zero until it is linked.
    pub(super) labels: Vec<u64>,
    pub(super) data: Data,
    pub(super) functions: Vec<Function>,
    /// The `ecall`s at which the host may change these registers and do no harm.
    pub(super) syscalls: Vec<(Label, Registers)>,
    /// Registers that point to the data throughout. The host sets them, so they are not constants.
    pub(super) globals: Registers,
    /// It counts the main loop's rounds down to zero.
    pub(super) rounds: Register,
    /// The odds against each risk, or `None` in a program that takes none.
    risk: Option<usize>,

    /// Registers that a statement may overwrite.
    pub(super) free: Registers,
    /// Registers that an enclosing statement needs again.
    pub(super) held: Registers,
    /// Registers that this function, or one that it calls, may overwrite.
    pub(super) clobbered: Registers,
    pub(super) pointers: Vec<Pointer>,
    /// About how often this place runs in one call, and how many instructions a call runs so far.
    pub(super) repeats: i64,
    pub(super) cost: i64,
    /// How many more statements this function gets.
    pub(super) statements_left: i64,
}

impl Builder {
    pub(super) fn new(mut dice: Dice) -> Self {
        let ordinary = Registers::ALL - ZERO - RA - SP - T0 - T1;
        let rounds = ordinary.pick(&mut dice);
        let globals = (ordinary - rounds).subset(1 + dice.below(3), &mut dice);
        Self {
            items: Vec::new(),
            labels: Vec::new(),
            data: Data::new(&mut dice),
            functions: Vec::new(),
            syscalls: Vec::new(),
            globals,
            rounds,
            risk: dice.pick(&[None, None, None, Some(4), Some(16)]),
            free: Registers::default(),
            held: Registers::default(),
            clobbered: Registers::default(),
            pointers: Vec::new(),
            repeats: 1,
            cost: 0,
            statements_left: 0,
            dice,
        }
    }

    pub(super) fn first_values(&mut self) -> [u64; 32] {
        std::array::from_fn(|number| match Register(number as u8) {
            SP => DATA_START - 16 * self.dice.pick(&[0, 0, 1, 30, 56, 60, 63, 64]),
            it if it == self.rounds => self.dice.between(3, 12) as u64,
            it if self.globals.contains(it) => Data::pointer(&mut self.dice),
            _ => self.dice.edge_value(),
        })
    }

    /// Whether to write something that may well end the program.
    pub(super) fn dares(&mut self) -> bool {
        self.risk.is_some_and(|odds| self.dice.one_in(odds))
    }

    pub(super) fn label(&mut self) -> Label {
        self.label_at(0)
    }

    pub(super) fn label_at(&mut self, address: u64) -> Label {
        self.labels.push(address);
        Label(self.labels.len() - 1)
    }

    pub(super) fn any_free(&mut self) -> Register {
        self.free.pick(&mut self.dice)
    }

    pub(super) fn any_global(&mut self) -> Register {
        self.globals.pick(&mut self.dice)
    }

    /// Writes `statement` with registers of its own, or something simple if too few are free.
    pub(super) fn holding<const N: usize>(
        &mut self,
        statement: impl FnOnce(&mut Self, [Register; N]),
    ) {
        if self.free.len() < N + 3 {
            return self.arithmetic_idiom();
        }
        let before = (self.free, self.held, self.pointers.len());
        let registers = [(); N].map(|()| {
            let register = self.any_free();
            (self.free, self.held) = (self.free - register, self.held + register);
            register
        });
        statement(self, registers);
        (self.free, self.held) = (before.0, before.1);
        self.pointers.truncate(before.2);
    }

    pub(super) fn give_value(&mut self, to: Register, name: &str, inputs: Inputs) {
        if inputs == Inputs::Harmless {
            let is_large = name.starts_with('a');
            let table = if is_large { data::LARGE } else { data::SMALL };
            let offset = table + 8 * self.dice.between(0, 7);
            return self.load_known(to, offset);
        }
        let (global, offset) = (self.any_global(), 8 * self.dice.between(16, 120));
        match self.dice.below(16) {
            // A name that starts with `c` is a carry, but not always 0 or 1, nor known to be.
            0..6 if name.starts_with('c') => {
                asm!(
                    self,
                    "ld {to}, {offset}({global}); sltu {to}, {global}, {to}"
                )
            }
            6..12 if name.starts_with('c') => {
                asm!(
                    self,
                    "ld {to}, {offset}({global}); andi {to}, {to}, 1|1|1|1|3"
                )
            }
            0..8 => asm!(self, "ld {to}, {offset}({global})"),
            8 => asm!(self, "LOAD {to}, {offset}({global})"),
            9 => asm!(self, "li {to}, ?"),
            10 => {
                let value = self.dice.edge_value();
                self.load_constant(to, value);
            }
            // It keeps what an earlier statement left.
            _ => {}
        }
    }

    /// Loads one of the numbers that `data.rs` lists.
    pub(super) fn load_known(&mut self, to: Register, offset: i64) {
        asm!(
            self,
            "lui {to}, {}; ld {to}, {offset}({to})",
            DATA_START >> 12
        );
    }

    pub(super) fn load_constant(&mut self, to: Register, value: u64) {
        let (value, low) = (value as i64, (value as i64) << 52 >> 52);
        let high = value.wrapping_sub(low) >> 12;
        if high == 0 {
            asm!(self, "li {to}, {low}");
        } else if i32::try_from(value).is_ok() {
            asm!(self, "lui {to}, {high}; addiw {to}, {to}, {low}");
        } else {
            let zeros = high.trailing_zeros();
            self.load_constant(to, (high >> zeros) as u64);
            asm!(
                self,
                "slli {to}, {to}, {}; addi {to}, {to}, {low}",
                zeros + 12
            );
        }
    }

    pub(super) fn load_address(&mut self, to: Register, label: Label) {
        asm!(self, "lui|auipc {to}, {label}; addi {to}, {to}, {label}");
    }

    pub(super) fn syscall(&mut self) {
        let label = self.label();
        self.syscalls.push((label, self.free));
        asm!(self, "{label}: ecall");
    }
}
