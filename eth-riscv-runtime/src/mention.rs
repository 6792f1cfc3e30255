//! How the JSON ABI comes to list events and errors that appear in no method's signature.
//!
//! Code that emits or reverts leaves a marker: a section `.r55.abi.*` with the address of a
//! function that returns the ABI entry. The code refers to the marker by a no-op relocation, which
//! costs no instruction, but makes the linker keep the marker if it keeps the code. The builder
//! reads the remaining markers when it generates the ABI, and removes them all from the deployed
//! program.

use crate::abi::Signature;

/// A part of an error type's ABI.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub enum ErrorAbi {
    /// One custom error, and its doc comment.
    Custom(Signature, &'static str),
    /// All those of a wrapped type.
    Transparent(&'static [ErrorAbi]),
}

/// An event's entry in the JSON ABI.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct EventAbi {
    /// Its name and fields.
    pub signature: Signature,
    /// For each field, whether it is a topic.
    pub indexed: &'static [bool],
    /// Whether the hash of the signature is left out of the topics.
    pub anonymous: bool,
    /// Its doc comment.
    pub docs: &'static str,
}

/// What a marker says.
#[derive(Clone, Copy)]
pub enum Mention {
    /// The code emits this.
    Event(EventAbi),
    /// The code reverts with one of these.
    Errors(&'static [ErrorAbi]),
}

/// Leaves a marker for `$entry`, a `fn() -> Mention`.
macro_rules! mark {
    ($entry:path) => {
        #[cfg(target_os = "none")]
        // SAFETY: it has no instruction.
        unsafe {
            core::arch::asm!(
                ".pushsection .r55.abi.{0},\"a\"",
                ".p2align 3",
                "2: .8byte {0}",
                ".popsection",
                ".reloc ., R_RISCV_NONE, 2b",
                sym $entry,
                options(nomem, nostack, preserves_flags),
            );
        }
        #[cfg(not(target_os = "none"))]
        let _: fn() -> $crate::mention::Mention = $entry;
    };
}
pub(crate) use mark;

impl Mention {
    /// What the markers of this program say.
    #[cfg(target_os = "none")]
    pub(crate) fn all() -> alloc::vec::Vec<Self> {
        type Marker = fn() -> Mention;
        unsafe extern "Rust" {
            static r55_abi_start: [Marker; 0];
            static r55_abi_end: [Marker; 0];
        }
        let (start, end) = (&raw const r55_abi_start, &raw const r55_abi_end);
        let addresses = (start.expose_provenance()..end.addr()).step_by(size_of::<Marker>());
        // SAFETY: the linker script puts the markers, and nothing else, between these symbols.
        let read = |at| unsafe { core::ptr::with_exposed_provenance::<Marker>(at).read() };
        addresses.map(|at| read(at)()).collect()
    }
}
