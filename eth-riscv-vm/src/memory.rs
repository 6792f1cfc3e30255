//! A frame's stack, data and heap: one range of addresses that grows at both ends.

use crate::{Program, Trap, fuel::Fuel};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;
use eth_riscv_syscalls::memory_map::{
    CODE_START, DATA_START, MAX_CODE_SIZE, MAX_MEMORY_SIZE, MAX_STACK_SIZE, PAGE_SIZE, STACK_LIMIT,
};

/// Room kept below the stack from the start, so that most frames never move their memory.
const FIRST_STACK_ROOM: usize = 16 << 10;

/// A larger allocation goes back to the host when its frame ends.
const MAX_KEPT_BYTES: usize = 256 << 10;

/// A range of a contract's memory that [`Machine::buffer`](crate::Machine::buffer) has checked.
/// It stays valid until the machine is started again or released.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Buffer {
    address: u32,
    len: u32,
}

impl Buffer {
    /// Its length in bytes.
    #[inline]
    pub fn len(self) -> usize {
        self.len as usize
    }

    /// Whether its length is zero.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len == 0
    }
}

#[derive(Default)]
pub(crate) struct Memory {
    /// The reachable range, with room at both ends. The room may hold an earlier frame's bytes,
    /// so a page is cleared as it becomes reachable.
    bytes: Vec<u8>,
    /// The index in `bytes` of [`DATA_START`].
    origin: usize,
    /// Reachable bytes below `origin`.
    stack_len: usize,
    /// Reachable bytes from `origin` on.
    heap_len: usize,
    limit: u64,
    /// The static data that is still in parts, and the zeros after it. The heap starts after those.
    unloaded_len: u64,
    zeroed_len: u64,
    /// Whether the latest access or growth failed only for want of that.
    pub(crate) wants_data: bool,
}

impl Memory {
    /// Starts afresh with one page of stack, and the data that the image itself has.
    pub(crate) fn reset(
        &mut self,
        program: &Program,
        limit: u64,
        fuel: &mut Fuel,
    ) -> Result<(), Trap> {
        (self.stack_len, self.heap_len) = (0, 0);
        self.limit = limit.min(MAX_MEMORY_SIZE);
        self.unloaded_len = program.data.len() as u64 + u64::from(program.data_in_parts);
        self.zeroed_len = program.zeroed_len.into();
        self.grow_stack(PAGE_SIZE, fuel)?;
        self.load_data(&program.data, fuel)
    }

    /// Adds the next piece of the static data, and after the last one its zeros.
    pub(crate) fn load_data(&mut self, data: &[u8], fuel: &mut Fuel) -> Result<(), Trap> {
        self.wants_data = false;
        self.unloaded_len -= data.len() as u64;
        let zeros = if self.unloaded_len == 0 {
            self.zeroed_len
        } else {
            0
        };
        let start = self.heap_len;
        self.extend(data.len() as u64 + zeros, fuel)?;
        self.bytes[self.origin + start..][..data.len()].copy_from_slice(data);
        Ok(())
    }

    /// The bytes of static data and heap.
    pub(crate) fn heap_len(&self) -> usize {
        self.heap_len
    }

    pub(crate) fn release(&mut self) {
        (self.stack_len, self.heap_len) = (0, 0);
        if self.bytes.capacity() > MAX_KEPT_BYTES {
            *self = Self::default();
        }
    }

    #[inline]
    pub(crate) fn size(&self) -> u64 {
        (self.stack_len + self.heap_len) as u64
    }

    /// The lowest reachable address.
    #[inline]
    pub(crate) fn start(&self) -> u64 {
        DATA_START - self.stack_len as u64
    }

    #[inline]
    fn end(&self) -> u64 {
        DATA_START + self.heap_len as u64
    }

    #[inline]
    pub(crate) fn reachable(&mut self) -> &mut [u8] {
        &mut self.bytes[self.origin - self.stack_len..self.origin + self.heap_len]
    }

    /// Checks a range, and grows the stack down to it if that is where it lies.
    #[inline]
    pub(crate) fn reach(
        &mut self,
        address: u64,
        len: u64,
        fuel: &mut Fuel,
    ) -> Result<Buffer, Trap> {
        if len == 0 {
            return Ok(Buffer::default());
        }
        if address.checked_add(len).is_none_or(|end| end > self.end()) {
            self.note_access_past_end(address, len);
            return Err(Trap::BadAccess { address });
        }
        if address < self.start() {
            self.reach_below_stack(address, fuel)?;
        }
        Ok(Buffer {
            address: address as u32,
            len: len as u32,
        })
    }

    #[cold]
    fn note_access_past_end(&mut self, address: u64, len: u64) {
        let rest = (self.unloaded_len + self.zeroed_len).next_multiple_of(PAGE_SIZE);
        self.wants_data = self.unloaded_len > 0 && address.saturating_add(len) <= self.end() + rest;
    }

    #[cold]
    fn reach_below_stack(&mut self, address: u64, fuel: &mut Fuel) -> Result<(), Trap> {
        match address {
            STACK_LIMIT.. => self.grow_stack(self.start() - address, fuel),
            _ if address >= CODE_START + MAX_CODE_SIZE => Err(Trap::StackOverflow),
            _ => Err(Trap::BadAccess { address }),
        }
    }

    #[inline]
    pub(crate) fn get(&self, buffer: Buffer) -> &[u8] {
        &self.bytes[self.indices(buffer)]
    }

    #[inline]
    pub(crate) fn get_mut(&mut self, buffer: Buffer) -> &mut [u8] {
        let indices = self.indices(buffer);
        &mut self.bytes[indices]
    }

    #[inline]
    fn indices(&self, buffer: Buffer) -> Range<usize> {
        let start = (self.origin + buffer.address as usize).saturating_sub(DATA_START as usize);
        start..start + buffer.len()
    }

    /// Returns the old end of memory.
    pub(crate) fn grow_heap(&mut self, bytes: u64, fuel: &mut Fuel) -> Result<u64, Trap> {
        if self.unloaded_len > 0 {
            self.wants_data = true;
            return Err(Trap::BadAccess {
                address: self.end(),
            });
        }
        self.extend(bytes, fuel)
    }

    fn extend(&mut self, bytes: u64, fuel: &mut Fuel) -> Result<u64, Trap> {
        let added = self.buy_pages(bytes, fuel)?;
        let (old_end, from) = (self.end(), self.origin + self.heap_len);
        let reused_end = self.bytes.len().min(from + added);
        self.bytes[from..reused_end].fill(0);
        if self.bytes.len() < from + added {
            self.bytes.resize(from + added, 0);
        }
        self.heap_len += added;
        Ok(old_end)
    }

    fn grow_stack(&mut self, bytes: u64, fuel: &mut Fuel) -> Result<(), Trap> {
        let added = self.buy_pages(bytes, fuel)?;
        if self.stack_len + added > self.origin {
            self.make_stack_room(added);
        }
        self.stack_len += added;
        self.bytes[self.origin - self.stack_len..][..added].fill(0);
        Ok(())
    }

    /// Moves the memory. The room grows with the heap too, so that copying stays in proportion to
    /// the pages that were paid for.
    #[cold]
    fn make_stack_room(&mut self, added: usize) {
        let room = 2 * (self.size() as usize + added);
        let origin = room.clamp(FIRST_STACK_ROOM, MAX_STACK_SIZE as usize) + self.skew();
        let mut bytes = vec![0; origin + self.heap_len];
        bytes[origin - self.stack_len..].copy_from_slice(self.reachable());
        (self.bytes, self.origin) = (bytes, origin);
    }

    /// A store across two of the host's pages takes twenty times as long as another. So that a
    /// contract cannot know where those meet, this takes an offset from a randomised address.
    fn skew(&self) -> usize {
        const HOST_PAGE: usize = 4096;
        const LINE: usize = 64;
        core::ptr::from_ref(self).addr() / HOST_PAGE * LINE % HOST_PAGE
    }

    /// Pays for enough pages to hold `bytes`, and returns their size.
    #[inline]
    fn buy_pages(&self, bytes: u64, fuel: &mut Fuel) -> Result<usize, Trap> {
        let pages = bytes.div_ceil(PAGE_SIZE);
        if pages > (self.limit - self.size()) / PAGE_SIZE {
            return Err(Trap::OutOfMemory);
        }
        fuel.grow_memory(self.size(), self.size() + pages * PAGE_SIZE)?;
        Ok((pages * PAGE_SIZE) as usize)
    }
}
