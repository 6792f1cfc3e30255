//! Fuzzes [`r55_fuzz::engines`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    r55_fuzz::engines::check(bytes);
});
