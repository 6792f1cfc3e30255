//! A program's instructions: the segments that hold them, and their pages, decoded on demand.
//!
//! The image has the first segment, and each part has another. A segment is decoded from its own
//! bytes alone, so what an instruction means never depends on which other parts have been loaded.

use crate::image::PART_SIZE;
use crate::interpreter::CodePage;
use crate::once::OnceLock;
use crate::rules::Rules;
use alloc::boxed::Box;
use bytes::Bytes;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START};

const PAGE_LEN: usize = CODE_PAGE_SIZE as usize;

pub(crate) struct Code {
    pub(crate) rules: Rules,
    /// The bytes in all segments, and in the first.
    len: usize,
    first_len: usize,
    first: Segment,
    parts: Box<[OnceLock<Segment>]>,
    pages: Box<[OnceLock<Box<CodePage>>]>,
}

struct Segment {
    /// With the start of the next segment, if there is one.
    bytes: Bytes,
    /// For each page, whether its first two bytes are the end of an instruction.
    starts_midway: Box<[bool]>,
}

impl Segment {
    fn new(bytes: Bytes, starts_midway: bool) -> Self {
        Self {
            starts_midway: first_instructions(&bytes, starts_midway),
            bytes,
        }
    }
}

/// A stretch of code whose instructions follow each other.
pub(crate) struct Stretch<'a> {
    /// The offsets, in the whole code, at which its instructions may start.
    pub(crate) offsets: core::ops::Range<usize>,
    /// From the first of those.
    pub(crate) bytes: &'a [u8],
}

impl Code {
    /// `first` is the image's code, and `len` counts the parts too.
    pub(crate) fn new(rules: &Rules, first: Bytes, first_len: usize, len: usize) -> Self {
        fn empty<T>(count: usize) -> Box<[OnceLock<T>]> {
            (0..count).map(|_| OnceLock::new()).collect()
        }
        Self {
            rules: rules.clone(),
            len,
            first_len,
            first: Segment::new(first, false),
            parts: empty((len - first_len).div_ceil(PART_SIZE)),
            pages: empty(len.div_ceil(PAGE_LEN)),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn page_count(&self) -> usize {
        self.pages.len()
    }

    pub(crate) fn has_parts(&self) -> bool {
        !self.parts.is_empty()
    }

    pub(crate) fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// The number of the segment that holds a page. Part `n` is segment `n + 1`.
    #[inline]
    pub(crate) fn segment_of(&self, page: usize) -> usize {
        let beyond = (page * PAGE_LEN).checked_sub(self.first_len);
        beyond.map_or(0, |bytes| 1 + bytes / PART_SIZE)
    }

    /// Says whether the code did not have it before.
    pub(crate) fn add_part(&self, index: usize, bytes: Bytes, starts_midway: bool) -> bool {
        let part = &self.parts[index];
        part.get().is_none() && part.set(Segment::new(bytes, starts_midway)).is_ok()
    }

    /// A segment that has been loaded, and its offset in the code.
    fn segment(&self, number: usize) -> Option<(&Segment, usize)> {
        match number.checked_sub(1) {
            None => Some((&self.first, 0)),
            Some(part) => Some((
                self.parts.get(part)?.get()?,
                self.first_len + part * PART_SIZE,
            )),
        }
    }

    /// The segments that have been loaded.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = Stretch<'_>> {
        (0..=self.parts.len()).filter_map(|number| {
            let (segment, start) = self.segment(number)?;
            let end = (self.first_len + number * PART_SIZE).min(self.len);
            let skipped = 2 * usize::from(segment.starts_midway[0]);
            Some(Stretch {
                offsets: start + skipped..end,
                bytes: &segment.bytes[skipped..],
            })
        })
    }

    /// The bytes from an address to the end of its segment. Empty if no loaded segment has it.
    pub(crate) fn bytes_from(&self, address: u64) -> &[u8] {
        let page = Some(page_number(address)).filter(|&page| page < self.page_count());
        let segment = page.and_then(|page| self.segment(self.segment_of(page)));
        let bytes = segment.and_then(|(segment, start)| {
            segment.bytes.get((address - CODE_START) as usize - start..)
        });
        bytes.unwrap_or_default()
    }

    /// The page with this number, decoded now if no call has reached it before.
    ///
    /// # Panics
    /// If its segment has not been loaded.
    #[inline]
    pub(crate) fn page(&self, number: usize) -> &CodePage {
        self.pages[number].get_or_init(|| {
            let segment = self.segment(self.segment_of(number));
            let (segment, start) = segment.expect("a frame loads a part before it enters it");
            let offset = number * PAGE_LEN - start;
            let starts_midway = segment.starts_midway[offset / PAGE_LEN];
            CodePage::decode(&self.rules, &segment.bytes[offset..], number, starts_midway)
        })
    }

    /// Decodes every page of the segments that have been loaded.
    pub(crate) fn decode_all(&self) {
        for number in 0..self.page_count() {
            if self.segment(self.segment_of(number)).is_some() {
                self.page(number);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn decoded_page(&self, number: usize) -> Option<&CodePage> {
        self.pages.get(number)?.get().map(Box::as_ref)
    }

    /// How much of the host's memory this takes beside the image, once every page that it has
    /// loaded is decoded.
    pub(crate) fn host_bytes(&self) -> usize {
        let in_parts = self.parts.iter().filter(|it| it.get().is_some()).count() * PART_SIZE;
        let pages = (self.first_len + in_parts).div_ceil(PAGE_LEN);
        size_of_val(&*self.pages) + in_parts + pages * CodePage::HOST_BYTES
    }
}

/// The number of the page that holds `address`. It is past the last page if that is not code.
#[inline(always)]
pub(crate) fn page_number(address: u64) -> usize {
    usize::try_from(address.wrapping_sub(CODE_START) / CODE_PAGE_SIZE).unwrap_or(usize::MAX)
}

/// For each page, whether it starts within an instruction. This finds out without decoding.
///
/// Two bytes that do not look like the start of a long instruction are the end of some
/// instruction. From the last such place, long instructions fill the rest of a page in twos.
pub(crate) fn first_instructions(code: &[u8], starts_midway: bool) -> Box<[bool]> {
    const FOUR_LONG_STARTS: u64 = 0x0003_0003_0003_0003;
    let mut next_starts_midway = starts_midway;
    let pages = code.chunks(PAGE_LEN).map(|page| {
        let starts_midway = next_starts_midway;
        let words = page.as_chunks().0.iter().rev();
        let mut ends = words.map(|word| !u64::from_le_bytes(*word) & FOUR_LONG_STARTS);
        if let Some(ends) = ends.find(|&ends| ends != 0) {
            next_starts_midway = ends.leading_zeros() / 16 % 2 == 1;
        }
        starts_midway
    });
    pages.collect()
}
