//! The `ecall`s of a debug print. They are no syscalls: a chain halts on them, and only the
//! second build of a contract that prints has them.

/// `()`: a print begins. What follows costs nothing, until [`END`].
pub const BEGIN: u64 = 0x200;

/// `(text, len)`: the next piece of its text.
pub const TEXT: u64 = 0x201;

/// `()`: the print is complete.
pub const END: u64 = 0x202;
