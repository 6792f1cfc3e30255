//! A method with no `self` also runs on the host, which gives the answer to expect.

#![no_std]
#![forbid(unsafe_code)]

pub mod memory;

use renamed_sdk::call::RawCall;
use renamed_sdk::prelude::*;
use renamed_sdk::storage::raw;
use renamed_sdk::{env, math};

#[storage]
pub struct Probe {
    text: Slot<SolString>,
    level: Slot<i8>,
    count: Slot<u8>,
    by_name: Mapping<String, Mapping<i16, Slot<U256>>>,
}

#[contract]
impl Probe {
    #[constructor]
    pub fn init(&mut self, text: SolString, level: i8) {
        self.text.set(text);
        self.level.set(level);
        self.count.increase(7);
    }

    pub fn replace_text(&mut self, text: SolString) -> SolString {
        let old = self.text.get();
        self.text.set(text);
        old
    }

    pub fn file(&mut self, name: String, key: i16, value: U256) {
        self.by_name.entry_mut(name).set(key, value);
    }

    /// Uses `memcpy`, `memcmp`, `memmove` and `memset`.
    pub fn shuffle(data: Bytes, from: u8, to: u8, len: u8) -> (Bytes, i8) {
        let (from, to, len) = (usize::from(from), usize::from(to), usize::from(len));
        let mut bytes = [&data[..], &data[..]].concat();
        let order = bytes[from..from + len].cmp(&bytes[to..to + len]);
        bytes.copy_within(from..from + len, to);
        bytes[data.len() + from..][..len].fill(data[0]);
        (bytes.into(), order as i8)
    }

    pub fn calculate(a: I256, b: I256) -> ([I256; 3], [U256; 6]) {
        let (x, y) = (a.unsigned_abs(), b.unsigned_abs());
        let unsigned = [
            x.times(y),
            x.divided_by(y),
            x.modulo(y),
            math::add_mod(U256::MAX, x, y),
            math::mul_mod(U256::MAX, x, y),
            math::wrapping_pow(x, y),
        ];
        ([a.times(b), a.divided_by(b), a.modulo(b)], unsigned)
    }

    pub fn reverse(mut rows: Vec<(u32, Vec<String>)>) -> Vec<(u32, Vec<String>)> {
        rows.reverse();
        rows
    }

    pub fn fail(how: u8, number: u64) -> u64 {
        match how {
            0 => number + 1,
            1 => 1 / !number,
            2 => [1, 2, 3][number as usize],
            3 => core::hint::black_box(vec![0u8; number as usize >> 8]).len() as u64,
            _ => panic!("failed at {number}"),
        }
    }

    pub fn inspect(&self, account: Address) -> (Bytes, B256, U256, Bytes) {
        let (code, data) = (env::code(account), env::msg_data());
        (
            code.into(),
            env::code_hash(account),
            env::balance(account),
            data.into(),
        )
    }

    /// Writes transient storage, and has a second frame read it back.
    pub fn relay(&mut self, value: U256) -> Result<Bytes, CallError> {
        raw::store_transient(self, U256::ONE, value);
        Ok(RawCall::new(this_address(), b"?").static_call(self)?.into())
    }

    #[receive]
    pub fn on_ether(&mut self) {}

    #[fallback]
    pub fn on_unknown(&mut self) -> Result<(), String> {
        Err(format!(
            "{}",
            raw::load_transient(self, U256::ONE).as_limbs()[0]
        ))
    }
}
