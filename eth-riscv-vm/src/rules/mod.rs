//! What an image's version byte stands for: one table of prices and limits.
//!
//! Every engine, and the host, reads its numbers from here, and none asks which version it runs.
//! `docs/prices.md` explains the tables.

mod repricing;
pub mod version_1;
pub mod version_2;

pub use repricing::{PriceError, Prices};

use crate::instruction::Opcode;
use alloc::borrow::Cow;
use core::fmt;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, PAGE_SIZE};

/// A rate is the fuel for this many ticks.
pub const RATE_UNIT: u64 = 256;

/// A version of the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[repr(u8)]
pub enum Version {
    /// The first. An [`Image`](crate::Image) that names no version has it.
    #[default]
    V1 = 1,
    /// Prices for native code, memory as the EVM bounds it, and code in parts.
    V2 = 2,
}

impl Version {
    /// Oldest first.
    pub const ALL: &[Self] = &[Self::V1, Self::V2];

    /// What new contracts should use.
    pub const LATEST: Self = Self::V2;

    /// The version that has this byte in an image.
    #[inline]
    pub fn from_byte(byte: u8) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| *it as u8 == byte)
    }

    /// The version that R55 code claims to have. The code may still be invalid.
    #[inline]
    pub fn of_code(code: &[u8]) -> Option<Self> {
        Self::from_byte(*code.strip_prefix(&crate::MAGIC)?.first()?)
    }

    /// Its prices and limits.
    #[doc(hidden)]
    #[inline]
    pub const fn rules(self) -> &'static Rules {
        match self {
            Self::V1 => &version_1::RULES,
            Self::V2 => &version_2::RULES,
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (*self as u8).fmt(f)
    }
}

/// The prices and limits of one version. A price is in fuel, unless it says otherwise.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rules {
    /// Two tables that have the same one are the same. A version's own has the version's number.
    pub id: u128,
    /// The price of each opcode, in ticks. The frame's rate turns ticks into fuel.
    pub(crate) instructions: [u16; Opcode::ALL.len()],
    /// The rate, by the frame's KiB of memory.
    pub memory_rate: Curve,
    /// The rate, by the [`PageContents::spread`] of the pages of code that the frame has reached.
    /// The higher of the two applies.
    pub code_rate: Curve,
    /// What a frame pays on top of the rate, until it has paid for native code.
    pub warm_up: Option<WarmUp>,

    /// A syscall, beside the ticks of its `ecall`. Neither rate nor surcharge applies to this.
    pub syscall: u64,
    /// Entering a contract.
    pub entry: u64,
    /// Each page of its code, in parts or not, at each entry.
    pub entry_per_page: u64,
    /// Each page of the code in its image, at an entry that has to look the program up.
    pub lookup_per_page: u64,
    /// In ticks, each page of code when the frame first runs on it.
    pub code_page_ticks: u64,
    /// The same in fuel, for a page that is neither known nor free.
    pub new_code_page: u64,
    /// The same for one that is.
    pub known_code_page: u64,
    /// How many pages are free in a contract's first call of a transaction.
    pub free_code_pages: u32,
    /// In gas, each KiB of an image beyond [`EVM_CODE_SIZE`], when a transaction first loads it.
    pub load_gas_per_kib: u64,

    /// Each page of stack, data or heap, when the frame first gets it.
    pub memory_page: u64,
    /// What that price rises by for each MiB that the frame holds.
    pub memory_page_rise: u64,
    /// Whether its frames count towards, and are held to, a limit on the memory of all frames.
    pub shares_memory_limit: bool,
    /// Whether data that leaves the frame also pays the EVM's price of memory for its length.
    pub prices_output_as_evm: bool,

    /// The most bytes of instructions, and the most of data in parts.
    pub max_code_size: u64,
    /// Whether its images end with the fields for immutables and parts.
    pub has_trailer: bool,

    /// Multiplies what a program must burn before it is optimised. No rule of consensus.
    pub(crate) optimising_patience: u64,
}

impl Default for Rules {
    fn default() -> Self {
        Version::default().rules().clone()
    }
}

/// The bytes of code that the EVM's price for touching an account covers (EIP-170).
pub const EVM_CODE_SIZE: usize = 24 << 10;

impl Rules {
    /// The price of entering a contract with so many bytes of instructions.
    #[inline]
    pub const fn entry_fuel(&self, code_len: usize) -> u64 {
        self.entry + self.entry_per_page * (code_len as u64).div_ceil(CODE_PAGE_SIZE)
    }

    /// The price of finding or making the program of an image with so many bytes of instructions.
    #[inline]
    pub const fn lookup_fuel(&self, code_len: usize) -> u64 {
        self.lookup_per_page * (code_len as u64).div_ceil(CODE_PAGE_SIZE)
    }

    /// The gas for reading an image of this length from the database.
    #[inline]
    pub const fn load_gas(&self, image_len: usize) -> u64 {
        (image_len.saturating_sub(EVM_CODE_SIZE) as u64 * self.load_gas_per_kib).div_ceil(1024)
    }

    /// The price of a frame's first `size` bytes of memory, which is whole pages.
    #[inline]
    pub const fn memory_fuel(&self, size: u64) -> u64 {
        const PAGES_IN_MIB: u64 = (1 << 20) / PAGE_SIZE;
        let pages = size / PAGE_SIZE;
        self.memory_page * pages + self.memory_page_rise * pages * pages / (2 * PAGES_IN_MIB)
    }

    #[inline]
    pub(crate) fn price(&self, opcode: Opcode) -> u16 {
        self.instructions[opcode as usize]
    }
}

/// Points of `(amount, rate)`, joined by straight lines. It is level before the first and after
/// the last.
#[derive(Clone, Debug)]
pub struct Curve(Cow<'static, [(u64, u64)]>);

impl Curve {
    const fn new(points: &'static [(u64, u64)]) -> Self {
        Self(Cow::Borrowed(points))
    }

    /// The rate at this amount, rounded down.
    #[inline]
    pub fn at(&self, amount: u64) -> u64 {
        let mut before = self.0[0];
        for &(end, rate) in self.0.iter() {
            if amount == end || amount < end && rate == before.1 {
                return rate;
            } else if amount < end {
                return before.1 + (rate - before.1) * (amount - before.0) / (end - before.0);
            }
            before = (end, rate);
        }
        before.1
    }

    /// Whether the rate has begun to rise at this amount.
    pub(crate) fn rises_by(&self, amount: u64) -> bool {
        self.0.len() > 1 && amount > self.0[0].0
    }
}

/// What a page of code holds, as far as prices go.
#[derive(Clone, Copy, Debug, Default)]
pub struct PageContents {
    /// How many instructions start on it.
    pub instructions: u64,
    /// How many of those are loads, stores or atomics.
    pub accesses: u64,
    /// How many are branches or jumps.
    pub jumps: u64,
}

impl PageContents {
    /// The spread of a page with no jumps.
    pub const LEAST_SPREAD: u64 = 8;

    /// About how many entries its native code takes in the processor's tables of jumps and pages.
    #[inline]
    pub fn spread(&self) -> u64 {
        Self::LEAST_SPREAD + self.jumps
    }
}

/// A surcharge on a frame's first instructions. It pays for interpreting them, and then fills a
/// fund that pays for compiling the pages that the frame has reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WarmUp {
    /// The fuel of later surcharges that is waived for each gas that the frame has spent on storage.
    /// That gas is for the disk, and leaves the processor time to spare.
    pub rebate_per_storage_gas: u64,
    /// The most gas of one access that counts for that.
    pub most_storage_gas: u64,
    /// How many ticks pay `interpreting_rate`.
    pub interpreted_ticks: u64,
    /// Added to the rate of those.
    pub interpreting_rate: u64,
    /// Added to the rate of later ones, while the fund is not full.
    pub funding_rate: u64,
    /// The fuel that the fund of any frame must hold.
    pub fund: u64,
    /// What each page that the frame has reached adds to that.
    pub fund_per_page: u64,
    /// What each instruction on such a page adds.
    pub fund_per_instruction: u64,
    /// What each access or jump on it adds besides, since their native code is longer.
    pub fund_per_access_or_jump: u64,
}

impl WarmUp {
    /// What a page adds to the fund.
    #[inline]
    pub fn fund_for(&self, page: &PageContents) -> u64 {
        self.fund_per_page
            + self.fund_per_instruction * page.instructions
            + self.fund_per_access_or_jump * (page.accesses + page.jumps)
    }

    /// The surcharge so far, in fuel times [`RATE_UNIT`], of a frame that has run so many ticks, and
    /// whose pages have `added` this much to the fund.
    #[inline]
    pub fn surcharge(&self, ticks: u64, added: u64) -> u64 {
        let interpreted = ticks.min(self.interpreted_ticks);
        let funded = (ticks - interpreted).saturating_mul(self.funding_rate);
        interpreted * self.interpreting_rate + funded.min((self.fund + added) * RATE_UNIT)
    }

    /// After how many ticks that frame's fund is full.
    #[inline]
    pub fn end(&self, added: u64) -> u64 {
        self.interpreted_ticks + ((self.fund + added) * RATE_UNIT).div_ceil(self.funding_rate)
    }
}

/// A table of what `$price`, a `const fn`, gives for each opcode.
macro_rules! price_table {
    ($price:ident) => {{
        let mut table = [0; Opcode::ALL.len()];
        let mut index = 0;
        while index < table.len() {
            let opcode = Opcode::ALL[index];
            // The price of a block must fit in 16 bits. An atomic has no compressed form.
            let most_on_a_page = if opcode.is_atomic() { 129 } else { 256 };
            assert!($price(opcode) * most_on_a_page <= u16::MAX as u64 || opcode.ends_block());
            table[index] = $price(opcode) as u16;
            index += 1;
        }
        table
    }};
}
use price_table;
