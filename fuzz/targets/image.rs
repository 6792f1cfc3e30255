//! Fuzzes [`r55_fuzz::image`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    r55_fuzz::image::check(bytes);
});
