//! Logs.

use alloc::vec::Vec;

use alloy_primitives::B256;

use crate::abi::{self, AbiType, Encode, Type};
#[doc(hidden)]
pub use crate::mention::EventAbi;
use crate::mention::{Mention, mark};
use crate::sys::{Syscall, ecall};
use crate::word::WORD;

/// A struct that can be logged. `#[derive(Event)]` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an event",
    note = "add `#[derive(Event)]` to it"
)]
pub trait Event {
    /// Its entry in the JSON ABI.
    #[doc(hidden)]
    const ABI: EventAbi;

    /// Calls `body` with the log's topics and data.
    #[doc(hidden)]
    fn with_log<R>(&self, body: impl FnOnce(&[[u8; 32]], &[u8]) -> R) -> R;
}

/// Logs an event. Under a static call, that halts.
#[inline(always)]
pub fn emit<E: Event>(event: E) {
    declare::<E>();
    event.with_log(write_log);
}

/// Lists an event that is never emitted in the ABI of each contract that can reach this call.
#[inline(always)]
pub fn declare<E: Event>() {
    mark!(mention::<E>);
}

fn mention<E: Event>() -> Mention {
    Mention::Event(E::ABI)
}

/// Logs `data` under up to four topics.
///
/// Under a static call, this halts. With more than four topics, it does not build.
pub fn log<const TOPICS: usize>(topics: [B256; TOPICS], data: &[u8]) {
    const { assert!(TOPICS <= 4, "a log has four topics at most") };
    write_log(&topics.map(|topic| topic.0), data);
}

#[inline(always)]
fn write_log(topics: &[[u8; 32]], data: &[u8]) {
    // A larger count would give the number of another syscall.
    assert!(topics.len() <= 4, "a log has four topics at most");
    let number = Syscall::Log0 as usize + topics.len();
    // SAFETY: the syscall only reads the data, and as many topics as its number says.
    unsafe { ecall!(number, data.as_ptr(), data.len(), topics.as_ptr()) };
}

/// Encodes a value as the one word that it is in a log's topics.
#[doc(hidden)]
pub struct Topic<'a, T>(pub &'a T);

impl<T> AbiType for Topic<'_, T> {
    const TYPE: Type = B256::TYPE;
    type Owned = B256;
}

impl<T: Encode> Encode for Topic<'_, T> {
    #[inline(always)]
    fn write(&self, out: &mut [u8]) {
        self.0.write_topic(abi::first_word(out));
    }

    fn flatten(&self, out: &mut Vec<u8>) {
        out.extend(abi::encode(self));
    }
}

/// Calls `body` with a log's topics and data, given a tuple of [`Topic`]s and one of the other
/// fields.
#[doc(hidden)]
#[inline(always)]
pub fn with_log<R>(
    topics: impl Encode,
    fields: impl Encode,
    body: impl FnOnce(&[[u8; 32]], &[u8]) -> R,
) -> R {
    abi::with_encoded(
        None,
        &topics,
        #[inline(always)]
        |topics| {
            abi::with_encoded(
                None,
                &fields,
                #[inline(always)]
                |data| body(topics.as_chunks::<WORD>().0, data),
            )
        },
    )
}
