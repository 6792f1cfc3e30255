//! A panic reverts: with Solidity's code where it has one, and else with `Error(string)`.
//!
//! The builder points `core`'s functions for overflow, division, indexing and allocation at the
//! four below. They never reach the handler, so a contract that panics in no other way links no
//! formatting.

use alloc::string::String;
use core::fmt::Write;

use crate::error::{ContractError, Panic};

#[panic_handler]
fn revert_with_message(info: &core::panic::PanicInfo<'_>) -> ! {
    let mut message = String::new();
    // A `Display` that fails leaves what it wrote so far, which is the best message there is.
    let _ = write!(message, "{}", info.message());
    message.revert()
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
