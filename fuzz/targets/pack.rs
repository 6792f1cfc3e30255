//! Fuzzes [`r55_fuzz::pack`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    r55_fuzz::pack::check(bytes);
});
