//! How often each kind of statement is written.

use super::builder::Builder;

type Statement = fn(&mut Builder);

/// Those without a branch.
const STRAIGHT: &[(usize, Statement)] = &[
    (10, Builder::arithmetic_idiom),
    (6, Builder::known_bits),
    (5, Builder::random_arithmetic),
    (10, Builder::carry_idiom),
    (3, Builder::carry_chain),
    (6, Builder::neighbouring_accesses),
    (4, Builder::repeated_access),
    (3, Builder::indexed_access),
    (2, Builder::access_at_an_edge),
    (1, Builder::wrapped_access),
    (1, Builder::atomic_access),
];

const BRANCHING: &[(usize, Statement)] = &[
    (10, Builder::short_branch),
    (5, Builder::branching_idiom),
    (8, Builder::check),
    (3, Builder::check_after_accesses),
    (4, Builder::if_else),
    (2, Builder::switch),
    (5, Builder::counted_loop),
    (4, Builder::pointer_loop),
    (2, Builder::guarded_bad_pointer),
    (4, Builder::with_local_pointer),
    (8, Builder::call),
    (2, Builder::recursion),
    (2, Builder::unpaired_call),
    (1, Builder::long_run),
];

impl Builder {
    /// Up to `most` statements, and at least one.
    pub(super) fn block(&mut self, most: i64) {
        for _ in 0..self.dice.between(1, most).min(self.statements_left).max(1) {
            self.statement();
        }
    }

    pub(super) fn statement(&mut self) {
        self.statements_left -= 1;
        let is_straight = self.statements_left < 0 || self.dice.one_in(2);
        let kinds = if is_straight { STRAIGHT } else { BRANCHING };
        self.dice.pick_weighted(kinds)(self);
        // A syscall shows the registers before they are overwritten, but ends what is optimised.
        if self.dice.one_in(4 + self.repeats as usize) {
            self.syscall();
        }
    }

    /// Hundreds of instructions, across pages, with more values live than the host has registers.
    fn long_run(&mut self) {
        for _ in 0..self.dice.between(10, 50).min(4 * self.statements_left) {
            self.dice.pick_weighted(STRAIGHT)(self);
        }
        self.syscall();
    }
}
