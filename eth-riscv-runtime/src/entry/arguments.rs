//! Decoding a method's or a constructor's arguments.

use core::marker::PhantomData;

use super::calldata::{Calldata, MOST_PREFETCHED, SELECTOR_SIZE};
use crate::abi::{self, AbiType, Decode, with_room};
use crate::buffer::scratch;
use crate::error::refuse;
use crate::frame_data::Data;

/// The arguments `A`, a tuple, to be taken in order. It reverts if they are malformed.
///
/// They are decoded one by one, so that a contract has one decoder for each type that it takes,
/// and not one for each list of types.
pub struct Arguments<'a, A> {
    /// Their heads, if they are few and static.
    heads: &'a [u8],
    /// All the data from their start, if not. It lasts until the call ends.
    copy: &'static [u8],
    /// The offset of the next argument's head.
    head: usize,
    types: PhantomData<A>,
}

impl<'a, A: AbiType> Arguments<'a, A> {
    const HEADS_SIZE: usize = A::TYPE.members_head_size();
    const ARE_FEW: bool = !A::TYPE.is_dynamic() && Self::HEADS_SIZE <= MOST_PREFETCHED;

    /// Those in the calldata.
    #[inline(always)]
    pub fn of_call(calldata: Calldata<'a>) -> Self {
        let heads = &calldata.start[SELECTOR_SIZE..];
        Self::new(Data::Call, SELECTOR_SIZE, calldata.size, heads)
    }

    /// Lends those at `start` in the creation data.
    #[inline(always)]
    pub fn of_constructor(start: usize, body: impl FnOnce(Arguments<'_, A>)) {
        if const { Self::ARE_FEW && Self::HEADS_SIZE > 0 } {
            with_room::<A, _>(
                Self::HEADS_SIZE,
                #[inline(always)]
                |heads| {
                    Data::Code.copy(start, heads);
                    body(Arguments::new(Data::Code, start, Data::Code.size(), heads));
                },
            );
        } else {
            body(Arguments::new(Data::Code, start, Data::Code.size(), &[]));
        }
    }

    /// They are at `start` among the `size` bytes of `source`.
    #[inline(always)]
    fn new(source: Data, start: usize, size: usize, heads: &'a [u8]) -> Self {
        if const { Self::HEADS_SIZE > 0 } && size < start.saturating_add(Self::HEADS_SIZE) {
            refuse();
        }
        let copy = if const { Self::ARE_FEW } {
            &[]
        } else if const { A::TYPE.is_dynamic() } {
            lasting_copy(source, start, size.wrapping_sub(start))
        } else {
            lasting_copy(source, start, Self::HEADS_SIZE)
        };
        Self {
            heads,
            copy,
            head: 0,
            types: PhantomData,
        }
    }

    /// The next argument.
    #[inline(always)]
    pub fn take<T: Decode>(&mut self) -> T {
        let head = self.head;
        self.head = head.wrapping_add(const { T::TYPE.head_size() });
        if const { T::TYPE.is_dynamic() } {
            decode_dynamic(self.copy, head)
        } else {
            let heads = if const { Self::ARE_FEW } {
                self.heads
            } else {
                self.copy
            };
            let Some(bytes) = heads.get(head..self.head) else {
                refuse()
            };
            // SAFETY: they are as many as a `T` has.
            unsafe { decode_static(bytes.as_ptr()) }
        }
    }
}

#[inline(always)]
fn lasting_copy(source: Data, start: usize, len: usize) -> &'static [u8] {
    let copy = scratch(len).leak();
    source.copy(start, copy);
    // SAFETY: it has that many. The optimiser cannot see it, and would check each head.
    unsafe { core::hint::assert_unchecked(copy.len() == len) };
    copy
}

/// It takes no length, which each call would have to pass.
///
/// # Safety
/// `head` must point to as many bytes as the head of a `T` has.
#[inline(never)]
unsafe fn decode_static<T: Decode>(head: *const u8) -> T {
    // SAFETY: the caller's promise.
    T::read_or_revert(unsafe { core::slice::from_raw_parts(head, const { T::TYPE.head_size() }) })
}

#[inline(never)]
fn decode_dynamic<T: Decode>(input: &'static [u8], head: usize) -> T {
    match abi::find_member::<T>(input, head).and_then(T::read_lasting) {
        Ok(argument) => argument,
        Err(fault) => fault.reject(),
    }
}
