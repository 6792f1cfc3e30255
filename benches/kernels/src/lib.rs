//! The programs that the benchmark runs on every engine. Each turns a seed into a checksum.

#![no_std]
#![forbid(unsafe_code)]

use ruint::aliases::U256;
use sha2::{Digest, Sha256};

/// A name, and a function of the seed.
pub type Kernel = (&'static str, fn(u64) -> u64);

/// Every kernel. A guest is told which to run by its index here.
pub const KERNELS: [Kernel; 5] = [
    ("xorshift", xorshift),
    ("sieve", sieve),
    ("SHA-256", sha256),
    ("sort", sort),
    ("mulmod", mulmod),
];

fn next_random(state: &mut u64) -> u64 {
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    *state
}

/// 100,000 rounds of xorshift64.
fn xorshift(mut seed: u64) -> u64 {
    for _ in 0..100_000 {
        next_random(&mut seed);
    }
    seed
}

/// The seed plus the number of primes below 50,000, by a sieve of bytes.
fn sieve(seed: u64) -> u64 {
    const LIMIT: usize = 50_000;
    let mut composite = [false; LIMIT];
    let mut count = seed;
    for number in 2..LIMIT {
        if !composite[number] {
            count = count.wrapping_add(1);
            let mut multiple = number * number;
            while multiple < LIMIT {
                composite[multiple] = true;
                multiple += number;
            }
        }
    }
    count
}

/// 500 chained hashes.
fn sha256(seed: u64) -> u64 {
    let mut digest = [0; 32];
    digest[..8].copy_from_slice(&seed.to_le_bytes());
    for _ in 0..500 {
        digest = Sha256::digest(digest).into();
    }
    checksum(digest.map(u64::from))
}

/// `sort_unstable` of 4,096 random words.
fn sort(mut seed: u64) -> u64 {
    let mut words = [0; 4096];
    words.fill_with(|| next_random(&mut seed));
    words.sort_unstable();
    checksum(words.iter().copied())
}

/// 2,000 modular multiplications of 256-bit numbers.
fn mulmod(mut seed: u64) -> u64 {
    let mut random = || U256::from_limbs([(); 4].map(|()| next_random(&mut seed)));
    let (mut product, factor, modulus) = (random(), random(), random() | U256::ONE);
    for _ in 0..2000 {
        product = product.mul_mod(factor, modulus);
    }
    checksum(product.into_limbs())
}

fn checksum(words: impl IntoIterator<Item = u64>) -> u64 {
    words
        .into_iter()
        .fold(0, |sum, word| sum.rotate_left(5) ^ word)
}
