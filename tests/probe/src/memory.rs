//! Exercises for the memory routines and the allocator. Each gives a hash of all that it saw.

use core::hint::black_box;

use renamed_sdk::prelude::*;

/// Either side of each size at which a routine changes its method.
const OFFSETS: [usize; 10] = [0, 1, 3, 7, 8, 17, 31, 32, 33, 65];
const MARGIN: usize = 80;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Aligned(u8);

#[storage]
pub struct MemoryProbe;

#[contract]
impl MemoryProbe {
    /// What copying, moving, filling and comparing `len` bytes give, at many offsets.
    pub fn sweep(len: u16) -> [B256; 4] {
        let len = usize::from(len);
        let pattern: Vec<_> = (0..len + MARGIN).map(|at| (at * 37 % 251) as u8).collect();
        let [mut copied, mut moved, mut filled] = [const { Vec::new() }; 3];
        for to in OFFSETS {
            for from in OFFSETS {
                append(&mut copied, &pattern)[to..][..len].copy_from_slice(&pattern[from..][..len]);
                append(&mut moved, &pattern).copy_within(from..from + len, to);
            }
            for byte in [0, 0x5A, 0xFF] {
                append(&mut filled, &pattern)[to..][..len].fill(black_box(byte));
            }
        }
        [copied, moved, filled, comparisons(&pattern, len)].map(keccak256)
    }

    /// What vectors hold after they grow, shrink and are dropped in a random order.
    pub fn churn(mut seed: u64) -> B256 {
        let mut below = |bound: usize| {
            seed = seed.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
            (seed >> 32) as usize % bound
        };
        let mut plain = [const { Vec::<u8>::new() }; 6];
        let mut aligned = [const { Vec::<Aligned>::new() }; 2];
        let mut seen = Vec::new();
        for round in 0..=u8::MAX {
            let (bytes, values) = (&mut plain[below(6)], &mut aligned[below(2)]);
            match below(6) {
                0 => seen.extend(keccak256(core::mem::take(bytes))),
                1 => *bytes = vec![0; below(600)],
                2 => values.resize(below(20), Aligned(round)),
                3 => {
                    bytes.truncate(below(100));
                    bytes.shrink_to_fit();
                    values.shrink_to_fit();
                }
                _ => (0..below(300)).for_each(|at| bytes.push(round ^ at as u8)),
            }
            seen.extend(keccak256(bytes));
            seen.extend(values.iter().map(|value| value.0));
            seen.push((black_box(values.as_ptr()).addr() % align_of::<Aligned>()) as u8);
        }
        keccak256(seen)
    }
}

/// Adds a copy of `pattern` to `all`, and lends that copy.
fn append<'a>(all: &'a mut Vec<u8>, pattern: &[u8]) -> &'a mut [u8] {
    let start = all.len();
    all.extend_from_slice(pattern);
    &mut all[start..]
}

/// How runs of `len` bytes compare, for each place of their first difference, and for none.
fn comparisons(pattern: &[u8], len: usize) -> Vec<u8> {
    let (mut results, left) = (Vec::new(), &pattern[1..]);
    for at in 0..=len {
        let mut right = left.to_vec();
        // The later byte must not decide the order, whichever way it differs.
        right[at] ^= 0x80;
        right[at + 1] ^= 0xFF;
        let (left, right) = (&left[..len], &right[..len]);
        for (a, b) in [(left, right), (right, left)] {
            results.push(black_box(a).cmp(b) as u8);
            results.push(u8::from(black_box(a) == b));
        }
    }
    results
}
