//! Fetches the selector and the first arguments of the calldata with a single syscall.

use super::{Methods, Surface};
use crate::buffer::on_stack;
use crate::frame_data::Data;
use crate::word::WORD;

pub(super) const SELECTOR_SIZE: usize = 4;

/// The most bytes of static arguments that are fetched with the selector.
pub(super) const MOST_PREFETCHED: usize = 8 * WORD;

/// Room for the arguments of most contracts, which keeps their stack frames small.
const FEW_PREFETCHED: usize = 3 * WORD;

/// A call that has a selector.
#[derive(Clone, Copy)]
pub struct Calldata<'a> {
    /// Its first four bytes.
    pub selector: u32,
    pub(super) size: usize,
    /// Its first `size` bytes, or as many as any method wants. What follows them is garbage.
    pub(super) start: &'a [u8],
}

impl Calldata<'_> {
    /// Offers the call to the methods of `contract`. It has `size` bytes, which hold a selector.
    #[inline(always)]
    pub(super) fn dispatch<C: Methods>(size: usize, contract: &mut C) {
        let len = const { SELECTOR_SIZE + prefetched(&C::SURFACE) };
        if const { prefetched(&C::SURFACE) <= FEW_PREFETCHED } {
            Self::dispatch_in::<{ SELECTOR_SIZE + FEW_PREFETCHED }>(len, size, contract);
        } else {
            Self::dispatch_in::<{ SELECTOR_SIZE + MOST_PREFETCHED }>(len, size, contract);
        }
    }

    #[inline(always)]
    fn dispatch_in<const ROOM: usize>(len: usize, size: usize, contract: &mut impl Methods) {
        on_stack::<ROOM, _>(
            len,
            #[inline(always)]
            |start| {
                Data::Call.copy(0, &mut start[..size.min(len)]);
                let selector = u32::from_be_bytes([start[0], start[1], start[2], start[3]]);
                contract.dispatch::<()>(Calldata {
                    selector,
                    size,
                    start,
                });
            },
        );
    }
}

/// The longest arguments of a method that takes them from [`Calldata::start`].
const fn prefetched(surface: &Surface) -> usize {
    let (mut functions, mut components, mut longest) = (surface.functions, surface.components, 0);
    while let [function, rest @ ..] = functions {
        let types = crate::abi::Type::Struct {
            name: "",
            fields: function.signature.params,
        };
        let size = types.members_head_size();
        if !types.is_dynamic() && size <= MOST_PREFETCHED && size > longest {
            longest = size;
        }
        functions = rest;
    }
    while let [component, rest @ ..] = components {
        if prefetched(component) > longest {
            longest = prefetched(component);
        }
        components = rest;
    }
    longest
}
