//! The twin of `solidity/Compute.sol`.

#![no_std]
#![forbid(unsafe_code)]

use eth_riscv_runtime::prelude::*;

#[storage]
pub struct Compute;

#[contract]
impl Compute {
    pub fn xorshift(mut state: u64, rounds: u64) -> u64 {
        for _ in 0..rounds {
            state ^= state << 13;
            state ^= state >> 7;
            state ^= state << 17;
        }
        state
    }

    /// How many primes are below `limit`.
    pub fn sieve(limit: u32) -> u64 {
        let limit = limit as usize;
        let mut composite = vec![false; limit];
        let mut count = 0;
        for number in 2..limit {
            if !composite[number] {
                count += 1;
                let mut multiple = number * number;
                while multiple < limit {
                    composite[multiple] = true;
                    multiple += number;
                }
            }
        }
        count
    }
}
