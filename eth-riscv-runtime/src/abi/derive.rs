//! What the derive macros build on.

pub use alloc::vec::Vec;

pub use super::members::{Reader, Writer, member_size};
use super::{AbiType, Encode, Malformed, Type};
use crate::buffer::within;

/// A field of a struct, event or error. The macros use a field through this trait alone, so that
/// rustc reports a type without an ABI once.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no Solidity type",
    label = "this field cannot be ABI-encoded",
    note = "if it is your own struct or enum, add `#[derive(Abi)]` to it; for a number, use an \
            integer of fixed width"
)]
pub trait Field {
    /// Its Solidity type.
    const TYPE: Type;

    /// What it is decoded as.
    type Owned;

    /// Itself.
    fn encodable(&self) -> &impl Encode;

    /// Reads it as the next member.
    fn take(reader: &mut Reader<'_>) -> Result<Self::Owned, Malformed>;
}

#[diagnostic::do_not_recommend]
impl<T: Encode> Field for T {
    const TYPE: Type = <T as AbiType>::TYPE;
    type Owned = <T as AbiType>::Owned;

    #[inline(always)]
    fn encodable(&self) -> &impl Encode {
        self
    }

    #[inline(always)]
    fn take(reader: &mut Reader<'_>) -> Result<Self::Owned, Malformed> {
        reader.take()
    }
}

/// The first word of a buffer that was sized to have one.
#[inline(always)]
pub fn first_word(out: &mut [u8]) -> &mut [u8; 32] {
    within(out.first_chunk_mut())
}
