//! Fuzzes [`r55_fuzz::abi`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    r55_fuzz::abi::check(bytes);
});
