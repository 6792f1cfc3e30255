//! Decoding a method's or a constructor's arguments.

use core::marker::PhantomData;

use crate::abi::{self, AbiType, Decode, Malformed};
use crate::buffer::zeroed;
use crate::env::Data;
use crate::error::{Panic, refuse};

/// The arguments `A`, a tuple, to be taken in order. It reverts if they are malformed.
///
/// They are decoded one by one, so that a contract has one decoder for each type that it takes,
/// and not one for each list of types.
pub struct Arguments<A> {
    source: Data,
    start: usize,
    /// The offset of the next argument's head, from `start`.
    head: usize,
    /// Everything from `start` on, if any argument is dynamic. It lasts until the call ends.
    copy: &'static [u8],
    types: PhantomData<A>,
}

impl<A: AbiType> Arguments<A> {
    /// Those in the calldata.
    #[inline(always)]
    pub fn of_call() -> Self {
        Self::new(Data::Call, 4)
    }

    /// Those at `start` in the creation data.
    #[inline(always)]
    pub fn of_constructor(start: usize) -> Self {
        Self::new(Data::Code, start)
    }

    #[inline(always)]
    fn new(source: Data, start: usize) -> Self {
        let mut copy: &mut [u8] = &mut [];
        if const { A::TYPE.is_dynamic() } {
            copy = zeroed(source.size().saturating_sub(start)).leak();
            source.copy(start, copy);
            if copy.len() < const { A::TYPE.members_head_size() } {
                refuse();
            }
        } else if const { A::TYPE.members_head_size() > 0 }
            && source.size() < start.saturating_add(const { A::TYPE.members_head_size() })
        {
            refuse();
        }
        Self {
            source,
            start,
            head: 0,
            copy,
            types: PhantomData,
        }
    }

    /// The next argument.
    #[inline(always)]
    pub fn take<T: Decode>(&mut self) -> T {
        let head = self.head;
        self.head = head.wrapping_add(const { T::TYPE.head_size() });
        if const { A::TYPE.is_dynamic() } {
            match abi::read_member(self.copy, head) {
                Ok(argument) => argument,
                Err(fault) => reject(fault),
            }
        } else if matches!(self.source, Data::Call) {
            from_calldata(self.start.wrapping_add(head))
        } else {
            fetch(self.source, self.start.wrapping_add(head))
        }
    }
}

#[inline(never)]
fn from_calldata<T: Decode>(offset: usize) -> T {
    fetch(Data::Call, offset)
}

#[inline(always)]
fn fetch<T: Decode>(source: Data, offset: usize) -> T {
    // `Arguments::new` has seen that the bytes are there.
    match abi::decode_from(usize::MAX, |out| source.copy(offset, out)) {
        Some(argument) => argument,
        None => refuse(),
    }
}

#[cold]
fn reject(fault: Malformed) -> ! {
    match fault {
        Malformed::Invalid => refuse(),
        Malformed::TooLong => Panic::OutOfMemory.raise(),
    }
}
