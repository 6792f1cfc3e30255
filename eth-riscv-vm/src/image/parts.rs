//! Parts: code and data that do not fit in an image, and are stored in other accounts.

use super::{Image, ImageError};
use crate::code::first_instructions;
use alloc::vec::Vec;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, PAGE_SIZE};

/// The bytes of code or of data in a part, but for the last of each kind. With what surrounds
/// them, they fit in an EVM contract.
pub const PART_SIZE: usize = 23 << 10;

/// The bytes that name one part: its address, and then the hash of its account's code.
pub const PART_ENTRY_LEN: usize = 20 + 32;

/// A part starts with the EVM's `STOP`, so that it can do nothing if it is called. The next byte
/// is 1 if its first two bytes of code are the end of an instruction, and otherwise 0.
const PREFIX_LEN: usize = 2;

/// Code that another part follows also has that one's first two bytes, for an instruction that
/// lies across the two.
pub(crate) const OVERLAP: usize = 2;

/// The parts of an image. Those of code come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Parts<'a> {
    /// How many bytes of instructions follow the image's own.
    pub code_len: u32,
    /// How many bytes of data follow the image's own.
    pub data_len: u32,
    /// [`PART_ENTRY_LEN`] bytes for each part.
    pub table: &'a [u8],
}

/// What an image says of one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Its place among the parts, from 0.
    pub index: usize,
    /// The account that holds it.
    pub address: [u8; 20],
    /// The hash of that account's code.
    pub hash: [u8; 32],
    /// The length of that account's code.
    pub len: usize,
    /// Whether it holds instructions, or else data.
    pub is_code: bool,
}

impl Part {
    /// Checks the code of the part's account, and its hash.
    ///
    /// # Errors
    /// [`ImageError::MissingPart`] if there is no code, and [`ImageError::WrongPart`] if its
    /// prefix, length or hash is not this part's.
    pub fn check(&self, code: &[u8], hash: &[u8; 32]) -> Result<(), ImageError> {
        match code {
            [] => Err(ImageError::MissingPart(self.index)),
            [0, 0 | 1, ..] if *hash == self.hash && code.len() == self.len => Ok(()),
            _ => Err(ImageError::WrongPart(self.index)),
        }
    }
}

/// Whether a checked part starts within an instruction, and the offset of its contents.
pub(crate) fn open(part: &[u8]) -> (bool, usize) {
    (part[1] == 1, PREFIX_LEN)
}

impl<'a> Parts<'a> {
    /// How many there are.
    #[inline]
    pub fn count(&self) -> usize {
        self.code_count() + (self.data_len as usize).div_ceil(PART_SIZE)
    }

    #[inline]
    pub(crate) fn code_count(&self) -> usize {
        (self.code_len as usize).div_ceil(PART_SIZE)
    }

    /// The one at this index.
    pub fn get(&self, index: usize) -> Option<Part> {
        let entry = self.table.as_chunks::<PART_ENTRY_LEN>().0.get(index)?;
        let (address, hash) = entry.split_first_chunk()?;
        let len = match index.checked_sub(self.code_count()) {
            None => (self.code_len as usize - index * PART_SIZE).min(PART_SIZE + OVERLAP),
            Some(before) => (self.data_len as usize - before * PART_SIZE).min(PART_SIZE),
        };
        Some(Part {
            index,
            address: *address,
            hash: hash.try_into().ok()?,
            len: PREFIX_LEN + len,
            is_code: index < self.code_count(),
        })
    }

    /// All of them, in order.
    pub fn iter(&self) -> impl Iterator<Item = Part> + use<'a> {
        let parts = *self;
        (0..self.count()).filter_map(move |index| parts.get(index))
    }
}

impl<'a> Image<'a> {
    /// The bytes of instructions, with those in parts.
    #[inline]
    pub fn code_len(&self) -> usize {
        self.own_code_len() + self.parts.code_len as usize
    }

    #[inline]
    pub(crate) fn own_code_len(&self) -> usize {
        let overlap = if self.parts.code_len > 0 { OVERLAP } else { 0 };
        self.code.len().saturating_sub(overlap)
    }

    /// Parts start at the start of a page.
    #[inline]
    pub(super) fn validate_parts(&self) -> Result<(), ImageError> {
        let Parts {
            code_len,
            data_len,
            table,
        } = self.parts;
        let is_valid = table.len() == self.parts.count() * PART_ENTRY_LEN
            && (code_len == 0 || self.code.len() % CODE_PAGE_SIZE as usize == OVERLAP)
            && (data_len == 0 || self.data.len().is_multiple_of(PAGE_SIZE as usize));
        is_valid.then_some(()).ok_or(ImageError::MisplacedParts)
    }

    /// Keeps about `code_room` bytes of code and `data_room` of data, and moves the rest to parts.
    ///
    /// Returns the smaller image, which still needs its [`Parts::table`], and the code of each
    /// part's account.
    pub fn split(&self, code_room: usize, data_room: usize) -> (Self, Vec<Vec<u8>>) {
        let kept = |len: usize, room: usize, page: u64| match len <= room {
            true => len,
            false => room - room % page as usize,
        };
        let own_code = kept(self.code.len(), code_room, CODE_PAGE_SIZE);
        let own_data = kept(self.data.len(), data_room, PAGE_SIZE);
        let with_overlap = |end: usize| (end + OVERLAP).min(self.code.len());

        let starts_midway = first_instructions(self.code, false);
        let code = (own_code..self.code.len()).step_by(PART_SIZE).map(|start| {
            let prefix = [0, starts_midway[start / CODE_PAGE_SIZE as usize].into()];
            [&prefix, &self.code[start..with_overlap(start + PART_SIZE)]].concat()
        });
        let data = self.data[own_data..].chunks(PART_SIZE);
        let data = data.map(|data| [&[0; PREFIX_LEN], data].concat());
        let image = Self {
            code: &self.code[..with_overlap(own_code)],
            data: &self.data[..own_data],
            parts: Parts {
                code_len: (self.code.len() - own_code) as u32,
                data_len: (self.data.len() - own_data) as u32,
                table: &[],
            },
            ..*self
        };
        (image, code.chain(data).collect())
    }

    /// All the code and all the data, given the code of each part's account.
    ///
    /// # Errors
    /// If the code of a part is missing, or has the wrong prefix or length. It is not hashed here.
    pub fn join(&self, parts: &[impl AsRef<[u8]>]) -> Result<(Vec<u8>, Vec<u8>), ImageError> {
        let mut code = self.code[..self.own_code_len()].to_vec();
        let mut data = self.data.to_vec();
        for part in self.parts.iter() {
            let bytes = parts.get(part.index).map_or(&[][..], AsRef::as_ref);
            part.check(bytes, &part.hash)?;
            let contents = &bytes[PREFIX_LEN..];
            let whole = if part.is_code { &mut code } else { &mut data };
            whole.extend(&contents[..contents.len().min(PART_SIZE)]);
        }
        Ok((code, data))
    }
}
