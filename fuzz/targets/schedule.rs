//! Fuzzes [`r55_fuzz::schedule`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    r55_fuzz::schedule::check(bytes);
});
