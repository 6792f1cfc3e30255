//! Tuples, arrays and vectors.

use alloc::vec::Vec;

use super::members::{Reader, Writer, member_size, read_length, write_length};
use super::{AbiType, Decode, Encode, Malformed, Type};
use crate::buffer::with_capacity;
use crate::word::WORD;

fn elements_size<T: Encode>(elements: &[T]) -> usize {
    elements.iter().map(member_size).sum()
}

fn write_elements<T: Encode>(elements: &[T], out: &mut [u8]) {
    let mut writer = Writer::new(out, elements.len() * const { T::TYPE.head_size() });
    elements.iter().for_each(|element| writer.push(element));
}

/// It allocates only after seeing that the input has a head for every element.
fn read_elements<T: Decode>(input: &[u8], len: usize) -> Result<Vec<T>, Malformed> {
    const {
        assert!(
            T::TYPE.head_size() > 0,
            "Solidity has no arrays of empty elements"
        )
    };
    let mut reader = Reader::new(input, len.saturating_mul(const { T::TYPE.head_size() }))?;
    let mut elements = with_capacity::<T>(len);
    for index in 0..len {
        // SAFETY: there is room for `len`, and each element is written before it is counted.
        unsafe {
            elements.as_mut_ptr().add(index).write(reader.take()?);
            elements.set_len(index.wrapping_add(1));
        }
    }
    Ok(elements)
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
    fn read(input: &[u8]) -> Result<Self, Malformed> {
        let (len, elements) = read_length(input, WORD as u64)?;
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
    fn read(input: &[u8]) -> Result<Self, Malformed> {
        let mut reader = Reader::of::<Self>(input)?;
        let mut outcome = Ok(());
        let elements: [Option<T>; N] = core::array::from_fn(|_| {
            outcome.ok()?;
            reader.take().map_err(|fault| outcome = Err(fault)).ok()
        });
        // SAFETY: an element is `None` only if the outcome is an error.
        outcome.map(|()| elements.map(|element| unsafe { element.unwrap_unchecked() }))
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
                let mut writer = Writer::of::<Self>(out);
                $(writer.push($member);)*
            }

            fn flatten(&self, out: &mut Vec<u8>) {
                let ($($member,)*) = self;
                $($member.flatten(out);)*
            }

            fn pack(&self, out: &mut Vec<u8>) {
                let ($($member,)*) = self;
                $($member.pack(out);)*
            }
        }

        #[allow(unused, reason = "`()` has no members")]
        impl<$($member: Decode),*> Decode for ($($member,)*) {
            #[inline(always)]
            fn read(input: &[u8]) -> Result<Self, Malformed> {
                let mut reader = Reader::of::<Self>(input)?;
                Ok(($(reader.take::<$member>()?,)*))
            }
        }
    };
}

tuples!(A B C D E F G H I J K L M N O P Q R S T U V W X);
