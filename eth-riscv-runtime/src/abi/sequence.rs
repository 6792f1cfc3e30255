//! Tuples, arrays and vectors: a head for each member, then the tails of the dynamic ones.

use alloc::vec::Vec;

use super::{AbiType, Decode, Encode, Type, Value};
use crate::buffer::{with_capacity, within};
use crate::word::WORD;

/// Writes a length or an offset into a zeroed word, and gives what follows it.
#[inline(always)]
pub(super) fn write_length(len: usize, out: &mut [u8]) -> &mut [u8] {
    let (word, rest) = within(out.split_at_mut_checked(WORD));
    *within(word.last_chunk_mut()) = (len as u64).to_be_bytes();
    rest
}

/// Reads a length or an offset, and gives what follows it.
pub(super) fn read_length(input: &[u8]) -> Option<(usize, &[u8])> {
    let (word, rest) = input.split_first_chunk()?;
    Some((u64::read_word(word)?.try_into().ok()?, rest))
}

/// The bytes that a member adds to its sequence.
#[inline(always)]
fn member_size<T: Encode>(member: &T) -> usize {
    member
        .size()
        .wrapping_add(if const { T::TYPE.is_dynamic() } {
            WORD
        } else {
            0
        })
}

/// Positions only advance by sizes of memory, and every use of one is checked, so none overflows.
struct Writer<'a> {
    out: &'a mut [u8],
    head: usize,
    tail: usize,
}

impl Writer<'_> {
    #[inline(always)]
    fn push<T: Encode>(&mut self, member: &T) {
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

/// Reads the member of a sequence whose head is at `head`.
#[inline(always)]
pub(crate) fn read_member<T: Decode>(input: &[u8], head: usize) -> Option<T> {
    let head = input.get(head..)?;
    T::read(if const { T::TYPE.is_dynamic() } {
        input.get(read_length(head)?.0..)?
    } else {
        head
    })
}

struct Reader<'a> {
    input: &'a [u8],
    head: usize,
}

impl Reader<'_> {
    #[inline(always)]
    fn next<T: Decode>(&mut self) -> Option<T> {
        let head = self.head;
        self.head = head.wrapping_add(const { T::TYPE.head_size() });
        read_member(self.input, head)
    }
}

fn elements_size<T: Encode>(elements: &[T]) -> usize {
    elements.iter().map(member_size).sum()
}

fn write_elements<T: Encode>(elements: &[T], out: &mut [u8]) {
    let mut writer = Writer {
        out,
        head: 0,
        tail: elements.len() * const { T::TYPE.head_size() },
    };
    elements.iter().for_each(|element| writer.push(element));
}

/// It allocates only after seeing that the input has a head for every element.
fn read_elements<T: Decode>(input: &[u8], len: usize) -> Option<Vec<T>> {
    const {
        assert!(
            T::TYPE.head_size() > 0,
            "Solidity has no arrays of empty elements"
        )
    };
    if len > input.len() / const { T::TYPE.head_size() } {
        return None;
    }
    let mut reader = Reader { input, head: 0 };
    let mut elements = with_capacity::<T>(len);
    for index in 0..len {
        // SAFETY: there is room for `len`, and each element is written before it is counted.
        unsafe {
            elements.as_mut_ptr().add(index).write(reader.next()?);
            elements.set_len(index.wrapping_add(1));
        }
    }
    Some(elements)
}

impl<T: AbiType> AbiType for [T] {
    const TYPE: Type = Type::Vector(&T::TYPE);
    type Owned = Vec<T::Owned>;
}

impl<T: Encode> Encode for [T] {
    fn size(&self) -> usize {
        WORD + elements_size(self)
    }

    fn write(&self, out: &mut [u8]) {
        write_elements(self, write_length(self.len(), out));
    }

    fn flatten(&self, out: &mut Vec<u8>) {
        self.iter().for_each(|element| element.flatten(out));
    }
}

impl<T: AbiType> AbiType for Vec<T> {
    const TYPE: Type = <[T]>::TYPE;
    type Owned = Vec<T::Owned>;
}

impl<T: Encode> Encode for Vec<T> {
    fn size(&self) -> usize {
        self.as_slice().size()
    }

    fn write(&self, out: &mut [u8]) {
        self.as_slice().write(out);
    }

    fn flatten(&self, out: &mut Vec<u8>) {
        self.as_slice().flatten(out);
    }
}

impl<T: Decode> Decode for Vec<T> {
    fn read(input: &[u8]) -> Option<Self> {
        let (len, elements) = read_length(input)?;
        read_elements(elements, len)
    }
}

impl<T: AbiType, const N: usize> AbiType for [T; N] {
    const TYPE: Type = Type::Array(&T::TYPE, N);
    type Owned = [T::Owned; N];
}

impl<T: Encode, const N: usize> Encode for [T; N] {
    #[inline(always)]
    fn size(&self) -> usize {
        if const { T::TYPE.is_dynamic() } {
            elements_size(self)
        } else {
            const { Self::TYPE.head_size() }
        }
    }

    fn write(&self, out: &mut [u8]) {
        write_elements(self, out);
    }

    fn flatten(&self, out: &mut Vec<u8>) {
        Encode::flatten(self.as_slice(), out);
    }
}

impl<T: Decode, const N: usize> Decode for [T; N] {
    fn read(input: &[u8]) -> Option<Self> {
        let mut reader = Reader { input, head: 0 };
        let elements: [Option<T>; N] = core::array::from_fn(|_| reader.next());
        // SAFETY: it unwraps only once all are known to be `Some`.
        let unwrap = |element: Option<T>| unsafe { element.unwrap_unchecked() };
        elements
            .iter()
            .all(Option::is_some)
            .then(|| elements.map(unwrap))
    }
}

/// Implements the ABI's traits for the tuple of these members, and for every shorter one.
macro_rules! tuples {
    () => { tuples!(@one); };
    ($first:ident $($rest:ident)*) => {
        tuples!(@one $first $($rest)*);
        tuples!($($rest)*);
    };
    (@one $($member:ident)*) => {
        impl<$($member: AbiType),*> AbiType for ($($member,)*) {
            const TYPE: Type = Type::Tuple(&[$($member::TYPE),*]);
            type Owned = ($($member::Owned,)*);
        }

        #[allow(non_snake_case, unused, reason = "members are named after types; `()` has none")]
        impl<$($member: Encode),*> Encode for ($($member,)*) {
            #[inline(always)]
            fn size(&self) -> usize {
                let ($($member,)*) = self;
                0usize $(.wrapping_add(member_size($member)))*
            }

            #[inline(always)]
            fn write(&self, out: &mut [u8]) {
                let ($($member,)*) = self;
                let tail = const { Self::TYPE.members_head_size() };
                let mut writer = Writer { out, head: 0, tail };
                $(writer.push($member);)*
            }

            fn flatten(&self, out: &mut Vec<u8>) {
                let ($($member,)*) = self;
                $($member.flatten(out);)*
            }
        }

        #[allow(unused, reason = "`()` has no members")]
        impl<$($member: Decode),*> Decode for ($($member,)*) {
            #[inline(always)]
            fn read(input: &[u8]) -> Option<Self> {
                let mut reader = Reader { input, head: 0 };
                Some(($(reader.next::<$member>()?,)*))
            }
        }
    };
}

tuples!(A B C D E F G H I J K L M N O P);
