//! The `ecall` numbers of `debug_print!`. They are not syscalls: a chain halts on them, and they
//! appear only in a contract's separate debug build.

/// `()`: a print begins. What follows costs nothing, until [`END`].
pub const BEGIN: u64 = 0x200;

/// `(text, len)`: the next piece of its text.
pub const TEXT: u64 = 0x201;

/// `()`: the print is complete.
pub const END: u64 = 0x202;
