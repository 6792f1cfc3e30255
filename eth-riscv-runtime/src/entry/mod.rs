//! What `#[contract]` builds on, and the symbols through which the builder finds a contract.
//!
//! With ID standing for `<module path>::<Name>-<package version>`:
//!
//! | Symbol or section | Is |
//! |---|---|
//! | `r55_call.ID` | The entry of a call |
//! | `r55_construct.ID` | The entry of the constructor, in section `.r55.constructor.ID` |
//! | `r55_describe.ID` | An entry that returns the name, ABI and storage layout as JSON |
//! | Section `.r55.child.ID` | Eight bytes, kept only in contracts that deploy this one, which the builder sets to the offset and length of its creation code |
//! | Section `.r55.immutables.ID` | A word for each of its immutables |
//! | Sections `.r55.abi.*` | Markers for events and errors, which the builder keeps only for `r55_describe` |

// The linker script, `r55.ld`, puts this module's functions among the code that most calls run. So
// moving one to another module changes contracts' size and gas.

mod arguments;
mod calldata;
mod component;
mod describe;
mod dispatch;
mod function;
mod getter;
mod hook;
mod json;
mod lock;
mod storage_layout;
mod surface;

pub use alloc::vec;

use alloy_primitives::U256;
pub use arguments::Arguments;
pub use calldata::Calldata;
pub use component::{Component, Embedders, Embeds, Target, is_overridden};
pub use describe::describe;
pub use dispatch::{Outcome, finish, finish_raw, reject_value, reject_value_in, settle};
pub use function::{Function, Kind, Mutability};
pub use getter::{AsResults, Getter};
pub use hook::{
    AnyContract, Embedded, Hook, MethodId, Override, Overrides, Within, assert_embeds,
    outline_within, part_of,
};
pub use keccak_const::Keccak256;
pub use lock::Lock;
pub use surface::Surface;

pub use crate::const_text::Complaint;
pub use crate::mention::Mention;

use crate::error::refuse;
use crate::frame_data::Data;
use crate::storage::{Position, Storage};
use crate::sys::{self, Syscall};

/// The code of a `#[contract]` or `#[component]` block. Each function returns if neither the block nor
/// its components have anything for it, so that the next in line can try.
pub trait Methods: Storage {
    /// Everything that can be called from outside, the constructor included.
    const SURFACE: Surface;

    /// The block's overrides of hooks, and its components'.
    const OVERRIDES: Overrides;

    /// The doc comment of the struct.
    const DOCS: &'static str;

    /// Runs the method with this call's selector, and ends the call.
    fn dispatch<Outer: Embedders>(&mut self, calldata: Calldata<'_>);

    /// Runs the `#[receive]` method, and ends the call.
    fn receive(&mut self);

    /// Runs the `#[fallback]` method, and ends the call.
    fn fallback(&mut self);

    /// Runs the constructor, whose arguments are at this offset in the creation data.
    #[inline(always)]
    fn construct(&mut self, _arguments: usize) {
        reject_value();
    }
}

/// Serves a call.
///
/// # Safety
/// It makes a writable handle, so only the contract's entry may call it.
#[inline(always)]
pub unsafe fn call<C: Methods>() -> ! {
    if const { !C::SURFACE.takes_ether() } {
        dispatch::reject_value_here();
    }
    // SAFETY: the caller's promise.
    let mut contract = unsafe { C::bind(Position::new(U256::ZERO)) };
    let size = Data::Call.size();
    if size >= calldata::SELECTOR_SIZE {
        Calldata::dispatch(size, &mut contract);
    } else if size == 0 {
        contract.receive();
    }
    contract.fallback();
    refuse()
}

/// Runs the constructor, and deploys the image.
///
/// # Safety
/// As for [`call`].
#[inline(always)]
pub unsafe fn construct<C: Methods>(arguments: usize) -> ! {
    if const { C::IMMUTABLES > 0 } {
        crate::storage::begin_construction();
    }
    // SAFETY: the caller's promise.
    unsafe { C::bind(Position::new(U256::ZERO)) }.construct(arguments);
    sys::exit(Syscall::Deploy, &[])
}

/// Returns the description of a contract to the builder.
#[cfg(target_os = "none")]
pub fn return_description<C: Methods>(name: &str) -> ! {
    sys::exit(
        Syscall::Return,
        describe::<C>(name, &Mention::all()).as_bytes(),
    )
}

/// `$prefix` followed by the ID of the contract `$name`.
#[doc(hidden)]
#[macro_export]
macro_rules! __symbol {
    ($prefix:literal, $name:literal) => {
        ::core::concat!(
            $prefix,
            ::core::module_path!(),
            "::",
            $name,
            "-",
            ::core::env!("CARGO_PKG_VERSION"),
        )
    };
}

/// Exports a contract's entries, and implements `Contract` for it.
#[doc(hidden)]
#[macro_export]
macro_rules! __export_contract {
    ($contract:ty, $name:literal, $handle:ty) => {
        #[cfg(target_os = "none")]
        const _: () = {
            const COUNT: usize = <$contract as $crate::storage::Storage>::IMMUTABLES;

            #[unsafe(link_section = $crate::__symbol!(".r55.immutables.", $name))]
            static mut IMMUTABLES: [[u64; 4]; COUNT] = [[0; 4]; COUNT];

            #[unsafe(export_name = $crate::__symbol!("r55_call.", $name))]
            extern "C" fn call() -> ! {
                // SAFETY: this is the entry.
                unsafe { $crate::entry::call::<$contract>() }
            }

            #[unsafe(export_name = $crate::__symbol!("r55_construct.", $name))]
            #[unsafe(link_section = $crate::__symbol!(".r55.constructor.", $name))]
            extern "C" fn construct(arguments: usize) -> ! {
                if const { COUNT > 0 } {
                    // SAFETY: it has no instruction. It makes the linker keep the immutables, which
                    // are reached by their address.
                    unsafe { ::core::arch::asm!(".reloc ., R_RISCV_NONE, {}", sym IMMUTABLES, options(nostack)) };
                }
                // SAFETY: this is the entry.
                unsafe { $crate::entry::construct::<$contract>(arguments) }
            }

            #[unsafe(export_name = $crate::__symbol!("r55_describe.", $name))]
            extern "C" fn describe() -> ! {
                $crate::entry::return_description::<$contract>($name)
            }
        };

        impl $crate::call::Contract for $contract {
            type Handle = $handle;
            const ARTIFACT: &'static str = $name;
            const STORAGE: $crate::storage::Outline = <Self as $crate::storage::Fields>::OUTLINE;
            const OVERRIDES: $crate::entry::Overrides = <Self as $crate::entry::Methods>::OVERRIDES;

            #[inline]
            fn creation_code() -> [u32; 2] {
                #[cfg_attr(
                                    target_os = "none",
                                    unsafe(link_section = $crate::__symbol!(".r55.child.", $name))
                                )]
                static LOCATION: [u32; 2] = [0; 2];
                // SAFETY: it is a static. The read is volatile because the builder patches it.
                unsafe { (&raw const LOCATION).read_volatile() }
            }
        }
    };
}
