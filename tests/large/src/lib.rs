//! Contracts in parts: one that is large by its code, one by its data, and a factory.

#![no_std]

use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::U8;

/// Doubles the rounds for each `*`. Every round has its own constant, so none shares its code.
macro_rules! rounds {
    ($state:ident, $index:expr;) => {
        $state = ($state ^ const { $index * 1_003 }).wrapping_mul($state | 1).rotate_left(7);
    };
    ($state:ident, $index:expr; * $($rest:tt)*) => {
        rounds!($state, 2 * $index; $($rest)*);
        rounds!($state, 2 * $index + 1; $($rest)*);
    };
}

/// What `Maze`'s method for this room returns, as a loop.
pub fn expected_of_room(room: u64, seed: u64) -> u64 {
    (room << 8..(room + 1) << 8).fold(seed, |state, index| {
        (state ^ (index * 1_003))
            .wrapping_mul(state | 1)
            .rotate_left(7)
    })
}

#[storage]
pub struct Maze;

/// An immutable, which the constructor sets.
#[cfg_attr(target_os = "none", unsafe(link_section = ".r55.immutables"))]
static ENTRANCE: AtomicU64 = AtomicU64::new(0);

/// The optimiser inlines these methods, so the dispatcher itself is larger than an image.
macro_rules! maze {
    ($($name:ident $room:literal)*) => {
        #[contract]
        impl Maze {
            #[constructor]
            pub fn init(&mut self, seed: u64) {
                ENTRANCE.store(cellar(seed), Relaxed);
            }

            #[receive]
            pub fn on_ether(&mut self) {}

            pub fn entrance(&self) -> u64 {
                debug_print!("the entrance is {}", ENTRANCE.load(Relaxed));
                ENTRANCE.load(Relaxed)
            }

            pub fn descend(&self, seed: u64) -> u64 {
                cellar(seed)
            }

            $(pub fn $name(&self, seed: u64) -> u64 {
                let mut state = seed;
                rounds!(state, $room; * * * * * * * *);
                state
            })*
        }
    };
}

maze!(
    room1 1 room2 2 room3 3 room4 4 room5 5 room6 6 room7 7 room8 8 room9 9 room10 10
    room11 11 room12 12 room13 13 room14 14 room15 15 room16 16 room17 17 room18 18
);

/// Room 0. It is cold, so it lies in the last part.
#[cold]
#[inline(never)]
fn cellar(seed: u64) -> u64 {
    debug_print!("in the cellar with {seed}");
    let mut state = U8::from(seed).to::<u64>(); // narrow
    rounds!(state, 0; * * * * * * * *);
    state
}

/// How many entries `Atlas` has.
pub const ATLAS_LEN: usize = 12_000;

/// The entry of `Atlas` at this index.
pub const fn atlas_entry(index: u64) -> u64 {
    (index + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

static TABLE: [u64; ATLAS_LEN] = {
    let (mut table, mut index) = ([0; ATLAS_LEN], 0);
    while index < ATLAS_LEN {
        table[index] = atlas_entry(index as u64);
        index += 1;
    }
    table
};

#[storage]
pub struct Atlas;

#[contract]
impl Atlas {
    #[receive]
    pub fn on_ether(&mut self) {}

    pub fn entry(&self, index: u32) -> u64 {
        TABLE[index as usize]
    }

    /// Reads a constant that is not in the table.
    pub fn letter(&self, index: u8) -> u8 {
        b"a small constant"[usize::from(index)]
    }
}

#[storage]
pub struct AtlasPress;

#[contract]
impl AtlasPress {
    pub fn print(&mut self) -> Address {
        Atlas::deploy().with_ctx(self).unwrap().address()
    }
}
