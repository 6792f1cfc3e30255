//! `memcpy` and similar routines, in a small version and a fast one. The builder chooses.
//!
//! The compiler's own versions spend hundreds of bytes on alignment, which this machine does not
//! need. Each routine has its own section, so a contract keeps only those that it calls.

/// Assembles these lines, in which `r55_routine NAME` and `r55_end NAME` enclose each routine.
macro_rules! routines {
    ($($line:literal,)*) => {
        core::arch::global_asm!(
            ".option push",
            ".option arch, +c, +zbb",
            ".macro r55_routine name",
            ".pushsection .text.\\name, \"ax\", @progbits",
            ".globl \\name",
            ".type \\name, @function",
            ".p2align 1",
            "\\name:",
            ".endm",
            ".macro r55_end name",
            ".size \\name, . - \\name",
            ".popsection",
            ".endm",
            $($line,)*
            ".option pop",
        );
    };
}

#[cfg(r55_fast)]
mod fast;
#[cfg(not(r55_fast))]
mod small;
