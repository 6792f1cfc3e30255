//! How the members of a tuple, struct or array are laid out: a head for each, then the tails of
//! the dynamic ones.

use super::{AbiType, Decode, Encode, Malformed, Value};
use crate::buffer::within;
use crate::word::{self, WORD};

/// Where solc's free memory starts.
const SOLC_FIRST_FREE_BYTE: u64 = 0x80;

/// Writes a length or an offset, and gives what follows it.
#[inline(always)]
pub(super) fn write_length(len: usize, out: &mut [u8]) -> &mut [u8] {
    let (word, rest) = within(out.split_first_chunk_mut());
    word::write_small(word, len as u64);
    rest
}

/// Reads the length of something whose items take `item_size` bytes each in solc's memory, and
/// gives what follows it.
pub(super) fn read_length(input: &[u8], item_size: u64) -> Result<(usize, &[u8]), Malformed> {
    const ROOM: u64 = u64::MAX - SOLC_FIRST_FREE_BYTE - (2 * WORD as u64 - 1);
    let (word, rest) = input.split_first_chunk().ok_or(Malformed::Invalid)?;
    let fits = |len: &u64| len.saturating_mul(item_size) <= ROOM;
    let len = u64::read_word(word).filter(fits);
    let len = len.ok_or(Malformed::TooLong)?.try_into();
    Ok((len.or(Err(Malformed::Invalid))?, rest))
}

/// Where the offset in `head` leads.
fn follow<'a>(input: &'a [u8], head: &[u8]) -> Option<&'a [u8]> {
    input.get(u64::read_word(head.first_chunk()?)?.try_into().ok()?..)
}

/// The bytes that a member adds to its sequence.
#[inline(always)]
pub fn member_size<T: Encode>(member: &T) -> usize {
    let offset = const { if T::TYPE.is_dynamic() { WORD } else { 0 } };
    member.size().wrapping_add(offset)
}

/// Writes members in order.
///
/// Positions only advance by sizes of memory, and every use of one is checked, so none overflows.
pub struct Writer<'a> {
    out: &'a mut [u8],
    head: usize,
    tail: usize,
}

impl<'a> Writer<'a> {
    /// For the members of a `T`.
    #[inline(always)]
    pub fn of<T: AbiType>(out: &'a mut [u8]) -> Self {
        Self::new(out, const { T::TYPE.members_head_size() })
    }

    #[inline(always)]
    pub(super) fn new(out: &'a mut [u8], tail: usize) -> Self {
        Self { out, head: 0, tail }
    }

    /// Writes the next member.
    #[inline(always)]
    pub fn push<T: Encode>(&mut self, member: &T) {
        let head = within(self.out.get_mut(self.head..));
        self.head = self.head.wrapping_add(const { T::TYPE.head_size() });
        if const { T::TYPE.is_dynamic() } {
            write_length(self.tail, head);
            member.write(within(self.out.get_mut(self.tail..)));
            self.tail = self.tail.wrapping_add(member.size());
        } else {
            member.write(head);
        }
    }
}

/// The data from the start of the member of a sequence whose head is at `head`.
#[inline(always)]
pub(crate) fn find_member<T: AbiType>(input: &[u8], head: usize) -> Result<&[u8], Malformed> {
    let mut start = input.get(head..);
    if const { T::TYPE.is_dynamic() } {
        start = start.and_then(|head| follow(input, head));
    }
    start.ok_or(Malformed::Invalid)
}

/// Reads members in order.
pub struct Reader<'a> {
    input: &'a [u8],
    head: usize,
}

impl<'a> Reader<'a> {
    /// For the members of a `T`.
    ///
    /// # Errors
    /// If the input is too short for the members' heads.
    #[inline(always)]
    pub fn of<T: AbiType>(input: &'a [u8]) -> Result<Self, Malformed> {
        Self::new(input, const { T::TYPE.members_head_size() })
    }

    /// Like solc, it refuses missing heads before it looks at any member.
    #[inline(always)]
    pub(crate) fn new(input: &'a [u8], heads_size: usize) -> Result<Self, Malformed> {
        if input.len() < heads_size {
            return Err(Malformed::Invalid);
        }
        Ok(Self { input, head: 0 })
    }

    /// Reads the next member.
    ///
    /// # Errors
    /// If the member's offset or value is malformed.
    #[inline(always)]
    pub fn take<T: Decode>(&mut self) -> Result<T, Malformed> {
        let head = self.head;
        self.head = head.wrapping_add(const { T::TYPE.head_size() });
        T::read(find_member::<T>(self.input, head)?)
    }
}
