//! The source of every choice.

use std::vec;

/// SplitMix64, so that a seed means the same program on every machine.
pub(crate) struct Dice {
    state: u64,
    /// Each byte changes one roll and no other, so that a fuzzer's small edit is a small change.
    nudges: vec::IntoIter<u8>,
}

impl Dice {
    pub(crate) fn new(seed: u64, nudges: &[u8]) -> Self {
        Self {
            state: mix(seed),
            nudges: Vec::from(nudges).into_iter(),
        }
    }

    pub(super) fn roll(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        mix(self.state ^ u64::from(self.nudges.next().unwrap_or(0)))
    }

    /// From `low` to `high`, both included.
    pub(crate) fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (self.roll() % (high - low + 1) as u64) as i64
    }

    pub(super) fn below(&mut self, len: usize) -> usize {
        (self.roll() % len as u64) as usize
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub(super) fn pick_weighted<T: Copy>(&mut self, choices: &[(usize, T)]) -> T {
        let mut left = self.below(choices.iter().map(|(weight, _)| weight).sum());
        for &(weight, choice) in choices {
            match left.checked_sub(weight) {
                Some(rest) => left = rest,
                None => return choice,
            }
        }
        unreachable!("the roll is less than the sum of the weights")
    }

    /// Mostly values at which sums carry, signs flip and comparisons tie.
    pub(super) fn edge_value(&mut self) -> u64 {
        match self.below(10) {
            0..4 => self.pick(&[0, 1, u64::MAX, u64::MAX, 1 << 63]),
            4 => self.pick(&[2, u64::MAX - 1, u64::MAX >> 1, (1 << 63) + 1]),
            5 => self.pick(&[1 << 31, (1 << 31) - 1, (1 << 32) - 1, 1 << 32, !0 << 31]),
            6 => (1u64 << self.below(64)).wrapping_add_signed(self.between(-1, 1)),
            _ => self.roll(),
        }
    }

    /// Twelve bits, often at an edge of their own or of a shift.
    pub(super) fn immediate(&mut self) -> i64 {
        match self.below(3) {
            0 => self.between(-2048, 2047),
            _ => self.pick(&[0, 0, 1, 1, -1, -1, 2, 8, 31, 32, 33, 63, 255, 2047, -2048]),
        }
    }
}

fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}
