//! All that the program has in place of `std`: an entry point, a heap, and Linux's `write` and `exit`.

use core::arch::asm;
use core::fmt::{self, Write};
use core::mem::MaybeUninit;
use core::panic::PanicInfo;

use linked_list_allocator::LockedHeap;

const WRITE: usize = 64;
const EXIT: usize = 93;
const STDOUT: usize = 1;
const STDERR: usize = 2;
const HEAP_SIZE: usize = 256 << 20;

static mut HEAP: MaybeUninit<[u8; HEAP_SIZE]> = MaybeUninit::uninit();

#[global_allocator]
static ALLOCATOR: LockedHeap = LockedHeap::empty();

/// The loader has set up the stack.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    // SAFETY: this runs once, before any allocation, and nothing else refers to `HEAP`.
    unsafe { ALLOCATOR.lock().init((&raw mut HEAP).cast(), HEAP_SIZE) };
    crate::main();
    exit(0)
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    _ = writeln!(File(STDERR), "{info}");
    exit(101)
}

fn exit(status: usize) -> ! {
    // SAFETY: `exit` touches no memory, and does not return.
    unsafe { asm!("ecall", in("a7") EXIT, in("a0") status, options(noreturn, nostack)) }
}

macro_rules! println {
    ($($arguments:tt)*) => {
        $crate::runtime::print_line(format_args!($($arguments)*))
    };
}
pub(crate) use println;

pub(crate) fn print_line(line: fmt::Arguments) {
    writeln!(File(STDOUT), "{line}").unwrap();
}

struct File(usize);

impl Write for File {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut rest = text.as_bytes();
        while !rest.is_empty() {
            let written: isize;
            // SAFETY: `write` only reads the bytes of `rest`, and changes no register but `a0`.
            unsafe {
                asm!(
                    "ecall",
                    in("a7") WRITE,
                    inlateout("a0") self.0 => written,
                    in("a1") rest.as_ptr(),
                    in("a2") rest.len(),
                    options(nostack),
                );
            }
            rest = &rest[usize::try_from(written).map_err(|_| fmt::Error)?..];
        }
        Ok(())
    }
}
