//! A panic reverts: with Solidity's code where it has one, and else with `Error(string)`.
//!
//! The builder points `core`'s functions for overflow, division, indexing, allocation, `expect` and
//! `unwrap` at the exported ones below. If a contract's own code has nothing to format, it also
//! replaces [`revert_formatted`], so that no formatting code is linked.

use alloc::string::String;
use core::fmt::Write;
use core::hint::black_box;
use core::panic::{PanicInfo, PanicMessage};

use crate::error::{ContractError, Panic};

/// What alloy's signed integers say when divided by zero.
const DIVISION_BY_ZERO: &str = "attempt to divide by zero";

/// What a library's panic says on chain, in place of a message with arguments.
const LIBRARY_PANIC: &str = "a library panicked";

#[panic_handler]
fn revert_with_message(info: &PanicInfo<'_>) -> ! {
    let message = info.message();
    match message.as_str() {
        Some(DIVISION_BY_ZERO) => Panic::DivisionByZero.raise(),
        // SAFETY: they are the parts of a string.
        Some(text) => unsafe { r55_panic_text(text.as_ptr(), text.len()) },
        // Hidden from the optimiser, each argument's `fmt` stays a function for the builder to see.
        None => revert_formatted(black_box(&message)),
    }
}

#[inline(never)]
fn revert_formatted(message: &PanicMessage<'_>) -> ! {
    let mut text = String::new();
    // A `Display` that fails leaves what it wrote so far, which is the best message there is.
    let _ = write!(text, "{message}");
    text.as_str().revert()
}

/// Stands in for [`revert_formatted`], and for each `fmt` that only the panics of libraries use.
#[unsafe(no_mangle)]
extern "C" fn r55_panic_unformatted() -> ! {
    // SAFETY: they are the parts of a string.
    unsafe { r55_panic_text(LIBRARY_PANIC.as_ptr(), LIBRARY_PANIC.len()) }
}

/// # Safety
/// `text` and `len` must be the parts of a string.
#[unsafe(no_mangle)]
#[inline(never)]
unsafe extern "C" fn r55_panic_text(text: *const u8, len: usize) -> ! {
    // SAFETY: the caller's promise.
    unsafe { core::str::from_utf8_unchecked(core::slice::from_raw_parts(text, len)) }.revert()
}

/// Never linked. With a caller whose text is unknown, the optimiser must leave the failures of
/// `expect` and `unwrap` their first two parameters, which [`r55_panic_text`] takes over.
#[unsafe(no_mangle)]
fn r55_keep_expect_parameters(option: Option<()>, result: Result<(), u8>, text: &str) {
    option.expect(text);
    result.expect(text);
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_overflow() -> ! {
    Panic::Overflow.raise()
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_division() -> ! {
    Panic::DivisionByZero.raise()
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_index() -> ! {
    Panic::IndexOutOfBounds.raise()
}

#[unsafe(no_mangle)]
extern "C" fn r55_panic_memory() -> ! {
    Panic::OutOfMemory.raise()
}
