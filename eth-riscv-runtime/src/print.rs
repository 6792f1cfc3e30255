//! What [`debug_print!`](crate::debug_print!) expands to.

use core::fmt::{self, Write};

use eth_riscv_syscalls::debug_print::{BEGIN, END, TEXT};

use crate::sys::ecall;

/// Prints a line, as `println!` does, in tests and in `r55 run`.
///
/// Deployed code is the same with and without it, so its arguments must change nothing.
///
/// ```
/// # use eth_riscv_runtime::prelude::*;
/// let fee = U256::from(3);
/// debug_print!("the fee is {fee}");
/// ```
#[macro_export]
macro_rules! debug_print {
    ($($format:tt)+) => {{
        // Tells the builder to make the build that prints. The linker drops all notes.
        #[cfg(target_os = "none")]
        const _: () = {
            #[used]
            #[unsafe(link_section = ".note.r55.prints")]
            static PRINTS: [u8; 0] = [];
        };
        if $crate::print::IS_ON {
            $crate::print::begin();
            $crate::print::finish(::core::format_args!(
                "[{}:{}] {}",
                ::core::file!(),
                ::core::line!(),
                ::core::format_args!($($format)+),
            ));
        }
    }};
}

/// The builder sets this for a second build, which is never deployed.
pub const IS_ON: bool = cfg!(r55_prints);

/// Comes before the arguments are worked out, so that their gas does not count either.
#[inline]
pub fn begin() {
    // SAFETY: it touches no memory.
    unsafe { ecall!(BEGIN) };
}

/// Sends the line piece by piece, which leaves the heap as it is in the deployed build.
#[inline]
pub fn finish(line: fmt::Arguments<'_>) {
    // A `Display` that fails leaves what it wrote so far.
    let _ = Console.write_fmt(line);
    // SAFETY: it touches no memory.
    unsafe { ecall!(END) };
}

struct Console;

impl Write for Console {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: it reads `text`.
        unsafe { ecall!(TEXT, text.as_ptr(), text.len()) };
        Ok(())
    }
}
