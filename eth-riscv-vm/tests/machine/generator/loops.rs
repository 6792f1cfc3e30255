//! Loops, out of which checks and metering may be hoisted.

use super::builder::{Builder, Pointer};
use super::data;
use super::instruction::Label;
use super::registers::Register;
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, STACK_LIMIT};

/// No loop is nested in a place that runs more often than this.
const MOST_REPEATS: i64 = 40;

impl Builder {
    pub(super) fn counted_loop(&mut self) {
        self.holding(|this, [counter]| {
            let trips = this.trip_count(counter);
            this.repeat_down(counter, trips, |this, done| this.loop_body(done));
        });
    }

    /// A pointer that steps through the data, up to its very end, or down into new stack.
    pub(super) fn pointer_loop(&mut self) {
        self.holding(|this, [base, end, stride]| {
            let trips = this.trip_count(end);
            let (pointer, mut step) = this.start_walk(base, trips);
            if this.dares() {
                // It goes on until it faults.
                step = this
                    .dice
                    .pick(&[8, 24, 1000, -2048, -40_000, 1 << 32, i64::MIN]);
                asm!(this, "li {end}, 1001");
            }
            this.load_constant(stride, step as u64);
            this.pointers.push(pointer);
            let advance = match step {
                -2048..2048 if !this.dice.one_in(4) => format!("addi {base}, {base}, {step}"),
                _ => format!("add {base}, {base}, {stride}"),
            };
            let body = |this: &mut Self, done| {
                asm!(this, "ld|LOAD|STORE v, 0({base})");
                if this.dice.one_in(2) {
                    this.loop_body(done);
                }
                this.assemble(&advance);
            };
            if this.dice.one_in(3) {
                return this.repeat_down(end, trips, body);
            }
            let (top, done) = (this.label(), this.label());
            asm!(this, "mul {end}, {end}, {stride}; add {end}, {end}, {base}");
            asm!(this, "beq {base}, {end}, {done}; {top}:");
            this.repeated(trips, |this| body(this, done));
            match step > 0 {
                true => asm!(this, "bne|bltu|blt {base}, {end}, {top}; {done}:"),
                false => asm!(this, "bne|bltu|blt {end}, {base}, {top}; {done}:"),
            }
        });
    }

    /// Returns the pointer, and a step that keeps it valid for so many trips.
    fn start_walk(&mut self, base: Register, trips: i64) -> (Pointer, i64) {
        let (first, last) = (0, 0);
        match self.dice.below(4) {
            0 => {
                let step = self.dice.pick(&[1, 8, 16]);
                let beyond = i64::from(self.dares());
                let start = self.data.end() as i64 - 8 - step * (trips - 1) + beyond;
                let label = self.label_at(start as u64);
                self.load_address(base, label);
                (Pointer { base, first, last }, step)
            }
            1 => {
                // Below what a call in the body saves.
                asm!(self, "addi {base}, sp, -2048..-1500");
                let step = self.dice.pick(&[-8, -200, -1024]);
                (Pointer { base, first, last }, step)
            }
            _ => {
                let global = self.any_global();
                asm!(self, "mv {base}, {global}");
                (
                    Pointer::to_values(base),
                    self.dice.pick(&[1, 4, 8, 8, -1, -8]),
                )
            }
        }
    }

    /// A loop that has a bad pointer, but runs no times or skips the access.
    pub(super) fn guarded_bad_pointer(&mut self) {
        self.holding(|this, [bad, guard, counter]| {
            let (end, global) = (this.data.end(), this.any_global());
            // An access to untouched stack does not fault, but costs fuel.
            let untouched = DATA_START - 50_000;
            let addresses = [0, u64::MAX, CODE_START, STACK_LIMIT - 8, untouched, end];
            let address = this.dice.pick(&addresses);
            this.load_constant(bad, address);
            this.load_known(guard, data::A_ZERO);
            if this.dice.one_in(2) {
                asm!(this, "add {bad}, {bad}, {guard}");
            }
            if this.dares() {
                asm!(this, "sltiu {guard}, {}, 2", this.rounds);
            }
            if this.dice.one_in(2) {
                asm!(this, "mv {counter}, {guard}");
                return this
                    .repeat_down(counter, 1, |this, _| asm!(this, "LOAD|STORE v, 0({bad})"));
            }
            let trips = this.trip_count(counter);
            this.repeat_down(counter, trips, |this, _| {
                asm!(
                    this,
                    "addi n, n, 1; STORE n, 0({global}); bne {guard}, {counter}, .skip;
                            LOAD|STORE v, 0({bad}); .skip:"
                );
            });
        });
    }

    /// Sets `counter` to a constant, or to a value that may be zero. Returns the most that it is.
    fn trip_count(&mut self, counter: Register) -> i64 {
        let most = match self.repeats > MOST_REPEATS {
            true => 1,
            false => self.dice.pick(&[1, 3, 3, 7, 7, 15]),
        };
        match self.dice.below(3) {
            0 => asm!(self, "li {counter}, {most}"),
            1 => asm!(self, "andi {counter}, v, {most}"),
            _ => {
                self.load_known(counter, data::A_ZERO);
                asm!(self, "addi {counter}, {counter}, {most}");
            }
        }
        most
    }

    /// Counts down to zero, with the test at the top, at the bottom, or jumped to.
    fn repeat_down(&mut self, counter: Register, trips: i64, body: impl FnOnce(&mut Self, Label)) {
        let [top, test, done] = [(); 3].map(|()| self.label());
        let again = format!("{test}: bne|blt|bltu zero, {counter}, {top}");
        let (start, end) = match self.dice.below(4) {
            0 => (
                format!("{top}: beq {counter}, zero, {done}"),
                format!("j {top}"),
            ),
            1 => (format!("j {test}; {top}:"), again),
            _ => (format!("beq {counter}, zero, {done}; {top}:"), again),
        };
        self.assemble(&start);
        self.repeated(trips, |this| body(this, done));
        asm!(self, "addi|addiw {counter}, {counter}, -1; {end}; {done}:");
    }

    pub(super) fn repeated(&mut self, trips: i64, body: impl FnOnce(&mut Self)) {
        let repeats = self.repeats;
        self.repeats *= trips;
        body(self);
        self.repeats = repeats;
    }

    /// Often with few registers, so that each loop favours different ones.
    fn loop_body(&mut self, done: Label) {
        let free = self.free;
        self.free = free.subset(self.dice.pick(&[4, 7, 12, 32]), &mut self.dice);
        self.block(3);
        if self.dice.one_in(5) {
            asm!(self, "beq a, b, {done}");
            self.block(1);
        }
        self.free = free;
    }
}
