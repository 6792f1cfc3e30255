//! Loads and stores whose checks may be merged or dropped, and whose values may be forwarded.

use super::builder::{Builder, Pointer};
use super::data::{self, Data};
use super::registers::Register;
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, PAGE_SIZE, STACK_LIMIT};

const SIZES: [(u64, &str); 4] = [
    (1, "lb|lbu|sb"),
    (2, "lh|lhu|sh"),
    (4, "lw|lwu|sw"),
    (8, "ld|sd"),
];

/// Ways to make an index `I` from a value `v`, with the largest that each gives.
const INDICES: &[(&str, u64)] = &[
    ("andi I, v, 7", 7),
    ("andi I, v, 248", 248),
    ("srli I, v, 56", 255),
    ("srliw I, v, 27", 31),
    ("slli t, v, 58; srli I, t, 57", 126),
    ("sltu I, zero, v", 1),
    ("li k, 100; minu I, v, k", 100),
    ("li k, 16; remu I, v, k", 15),
    ("cpop|clz I, v", 64),
    ("andi t, v, 15; andi u, w, 48; add|or|xor I, t, u", 63),
    ("sd v, 0(P); lbu I, 0..7(P)", 255),
];

/// Those that look bounded, and are not.
const UNBOUNDED_INDICES: &[&str] = &[
    "andi I, v, -8",
    "srai I, v, 56",
    "sraiw I, v, 24",
    "srliw I, v, 0",
    "li k, 100; min|remw I, v, k",
    "remu I, v, zero",
    "andi t, v, 15; addi I, t, -2048",
    "sd v, 0(P); lb|lhu I, 0..6(P)",
];

impl Builder {
    fn any_pointer(&mut self) -> Pointer {
        // The newest belongs to the innermost statement.
        match self.dice.one_in(3) {
            true => self.pointers[self.pointers.len() - 1],
            false => self.dice.pick(&self.pointers),
        }
    }

    /// An operand such as `8(x9)`, from few enough that they often overlap.
    fn any_place(&mut self, Pointer { base, first, last }: Pointer) -> String {
        let offset = match self.dice.below(8) {
            _ if self.dares() && self.dice.one_in(4) => self.dice.pick(&[-2048, 2040, 2047]),
            0 => self.dice.pick(&[first, last]),
            1 | 2 => self.dice.between(0, 23).clamp(first, last),
            _ => (8 * self.dice.between(-1, 3)).clamp(first, last),
        };
        format!("{offset}({base})")
    }

    pub(super) fn neighbouring_accesses(&mut self) {
        let (mut pointer, mut text) = (self.any_pointer(), String::new());
        for _ in 0..self.dice.between(1, 8) {
            if self.dice.one_in(4) {
                pointer = self.any_pointer();
            }
            let (place, value) = (self.any_place(pointer), self.any_free());
            text += &format!("LOAD|STORE|ld|sd {value}, {place};");
        }
        self.pattern(&text);
    }

    pub(super) fn repeated_access(&mut self) {
        let [one, other] = [(); 2].map(|()| self.any_pointer());
        let (p, q) = (self.any_place(one), self.any_place(other));
        let near = self.any_place(one);
        let text = match self.dice.below(7) {
            0 => format!("STORE v, {p}; LOAD r, {p}"),
            1 => format!("sd v, {p}; STORE w, {q}; ld|LOAD r, {p}"),
            2 => format!("LOAD r, {p}; LOAD s, {p}; ld t, {p}; STORE v, {q}; ld u, {p}"),
            3 => format!("STORE v, {p}; LOAD r, {q}; STORE w, {p}; LOAD s, {near}"),
            4 => format!("LOAD r, {p}; STORE v, {q}; STORE r, {p}; LOAD zero, {near}"),
            5 => format!("ld r, {p}; STORE v, {q}; add|xor|mul|sltu s, w, r; sd s, {p}"),
            _ => format!("LOAD r, {p}; addiw|sext.b|sext.h|zext.h s, r, 0; STORE s|zero, {q}"),
        };
        self.pattern(&text);
    }

    /// A base plus a bounded index, whose largest value may reach the very end of memory.
    pub(super) fn indexed_access(&mut self) {
        self.holding(|this, [index, base]| {
            let (mut text, largest) = this.dice.pick(INDICES);
            if this.dares() {
                text = this.dice.pick(UNBOUNDED_INDICES);
            }
            let (global, (size, access)) = (this.any_global(), this.dice.pick(&SIZES));
            let (shift, offset) = (this.dice.below(4), this.dice.between(0, 16));
            if this.dice.one_in(2) {
                let last = this.data.end() - size + u64::from(this.dares());
                let table = this.label_at(last - (largest << shift) - offset as u64);
                this.load_address(base, table);
            } else {
                asm!(this, "mv {base}, {global}");
            }
            let text = text.replace('I', &index.to_string());
            this.assemble(&text.replace('P', &global.to_string()));
            match (shift, this.dice.one_in(2)) {
                (1.., true) => asm!(
                    this,
                    "sh{shift}add|sh{shift}add.uw {index}, {index}, {base}"
                ),
                _ => asm!(
                    this,
                    "slli {index}, {index}, {shift}; add {index}, {index}, {base}"
                ),
            }
            let value = this.any_free();
            asm!(this, "{access} {value}, {offset}({index})");
        });
    }

    /// A constant address, just inside or outside the data or the stack.
    pub(super) fn access_at_an_edge(&mut self) {
        let (size, mut access) = self.dice.pick(&SIZES);
        let address = if self.dares() {
            let edges = [self.data.end(), self.data.end(), STACK_LIMIT, CODE_START, 0];
            let step = self.dice.between(-(size as i64), 1);
            self.dice.pick(&edges).wrapping_add_signed(step)
        } else if self.dice.one_in(2) {
            self.data.end() - size
        } else {
            // A store here could hit a saved register.
            access = "LOAD";
            DATA_START - PAGE_SIZE * self.dice.below(4) as u64 - self.dice.below(9) as u64
        };
        let (label, base, value) = (self.label_at(address), self.any_free(), self.any_free());
        asm!(
            self,
            "lui|auipc {base}, {label}; {access} {value}, {label}({base})"
        );
    }

    /// A valid address as the sum of two that are far from it, or one with only its low half right.
    pub(super) fn wrapped_access(&mut self) {
        self.holding(|this, [far, address]| {
            let global = this.any_global();
            asm!(
                this,
                "li {far}, 1|-1; slli {far}, {far}, 31|32|33|63; add {address}, {global}, {far}"
            );
            match this.dares() {
                true => asm!(
                    this,
                    "LOAD r, 0({global}); addiw|add.uw|mv {address}, {address}"
                ),
                false => asm!(this, "sub {address}, {address}, {far}"),
            }
            asm!(this, "LOAD|STORE v, -8..8({address})");
        });
    }

    pub(super) fn atomic_access(&mut self) {
        self.holding(|this, [p]| {
            let (global, mask) = (this.any_global(), if this.dares() { -2 } else { -8 });
            asm!(this, "andi {p}, {global}, {mask}; sd v, 0({p})");
            match this.dice.one_in(2) {
                true => asm!(this, "AMO r, w, ({p}); ld s, 0({p})"),
                false => asm!(
                    this,
                    "lr.d|lr.w r, zero, ({p}); sc.d|sc.w k, w, ({p}); ld s, 0({p})"
                ),
            }
        });
    }

    /// Statements with another pointer, which aliases one that they have already.
    pub(super) fn with_local_pointer(&mut self) {
        self.holding(|this, [base]| {
            let pointer = this.alias(base);
            this.pointers.push(pointer);
            this.neighbouring_accesses();
            this.block(4);
            if this.dares() {
                // What was known of the pointer must be forgotten where the paths join.
                let rounds = this.rounds;
                asm!(
                    this,
                    "li k, 1; bne {rounds}, k, .join; ALU {base}, {base}, v; .join:"
                );
            }
            this.neighbouring_accesses();
        });
    }

    fn alias(&mut self, base: Register) -> Pointer {
        let (original, step) = (self.any_pointer(), self.dice.pick(&[0, 1, 4, 8, -8, 16]));
        let from = original.base;
        match self.dice.below(3) {
            0 => asm!(self, "addi {base}, {from}, {step}"),
            1 => {
                self.load_known(base, data::A_ZERO);
                asm!(
                    self,
                    "add {base}, {base}, {from}; addi {base}, {base}, {step}"
                );
            }
            _ => {
                let address = Data::pointer(&mut self.dice);
                let label = self.label_at(address);
                self.load_address(base, label);
                return Pointer::to_values(base);
            }
        }
        Pointer {
            base,
            first: original.first - step,
            last: original.last - step,
        }
    }
}

impl Pointer {
    pub(super) fn to_values(base: Register) -> Self {
        let (first, last) = (-64, 64);
        Self { base, first, last }
    }
}
