//! Integers of any width. Each is drawn as a distance from the number in range that is nearest
//! zero, and shrinks by halving that distance.

use std::fmt::Debug;

use eth_riscv_runtime::num::Integer;
use eth_riscv_runtime::primitives::U256;
use proptest::prelude::RngExt;
use proptest::strategy::{BoxedStrategy, NewTree, Strategy, ValueTree};
use proptest::test_runner::{TestRng, TestRunner};

/// The integers from `least` to `most`, both included. It favours the ends, those nearest zero,
/// and those next to powers of 2 and 10.
///
/// # Panics
/// If `least` is greater than `most`.
#[track_caller]
pub fn between<T: Integer + Debug + 'static>(least: T, most: T) -> BoxedStrategy<T> {
    // With the sign bit flipped, signed numbers are in the order of unsigned ones.
    let zero = U256::from(T::IS_SIGNED) << 255;
    let [low, high]: [U256; 2] = [least, most].map(|end| end.to_twos_complement() ^ zero);
    assert!(low <= high, "no number is between {least:?} and {most:?}");
    let origin = U256::clamp(zero, low, high);
    let number = move |bits: U256| T::from_twos_complement(&(bits ^ zero)).expect("it is in range");
    Around { origin, low, high }.prop_map(number).boxed()
}

#[derive(Debug)]
struct Around {
    origin: U256,
    low: U256,
    high: U256,
}

impl Strategy for Around {
    type Tree = Bisection;
    type Value = U256;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (below, above) = (self.origin - self.low, self.high - self.origin);
        let is_below = above.is_zero() || !below.is_zero() && runner.rng().random();
        let distance = distance(runner.rng(), if is_below { below } else { above });
        Ok(Bisection {
            origin: self.origin,
            is_below,
            least: U256::ZERO,
            distance,
            failing: distance,
        })
    }
}

fn distance(rng: &mut TestRng, most: U256) -> U256 {
    let bits = rng.random_range(0..=most.bit_len());
    let noise = U256::from_limbs(rng.random());
    let nudge = U256::from(rng.random_range(0..3u8));
    let next_to = |number: U256| number.saturating_add(nudge).saturating_sub(U256::ONE);
    let distance = match rng.random_range(0..16u8) {
        0 | 1 => U256::ZERO,
        2 => U256::ONE,
        3 | 4 => most,
        5 => most.saturating_sub(U256::ONE),
        6..=8 => U256::from(rng.random_range(2..=100u8)),
        9 | 10 => next_to(U256::ONE << bits),
        11 => next_to(U256::from(10).pow(U256::from(bits * 3 / 10))),
        12 | 13 => noise >> (256 - bits),
        _ => noise,
    };
    (most.checked_add(U256::ONE)).map_or(distance, |count| distance % count)
}

/// The smallest distance that fails is from `least` to `failing`.
#[derive(Debug)]
struct Bisection {
    origin: U256,
    is_below: bool,
    least: U256,
    distance: U256,
    failing: U256,
}

impl Bisection {
    fn middle(&self) -> U256 {
        self.least + ((self.failing - self.least) >> 1)
    }
}

impl ValueTree for Bisection {
    type Value = U256;

    fn current(&self) -> U256 {
        if self.is_below {
            self.origin - self.distance
        } else {
            self.origin + self.distance
        }
    }

    fn simplify(&mut self) -> bool {
        if self.distance == self.least {
            return false;
        }
        self.failing = self.distance;
        // Most numbers have no part in a failure, and zero shows that in one step.
        self.distance = if self.least.is_zero() {
            U256::ZERO
        } else {
            self.middle()
        };
        true
    }

    fn complicate(&mut self) -> bool {
        if self.distance == self.failing {
            return false;
        }
        self.least = self.distance + U256::ONE;
        self.distance = self.middle();
        true
    }
}
