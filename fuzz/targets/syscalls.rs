//! Fuzzes [`r55_fuzz::syscalls`].

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    r55_fuzz::syscalls::check_sampling_jits(bytes);
});
