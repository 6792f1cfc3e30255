//! A contract's code, decoded a page at a time as calls reach it.

use crate::compile_debt::CompileDebt;
use crate::compiler::{NativeCode, Outline};
use crate::interpreter::CodePage;
use crate::{CreationCode, Image, ImageError, prices};
use bytes::Bytes;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START};
use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// A contract's code and initial memory, which any number of machines can share.
pub struct Program {
    /// The deployed bytes, which `code` and `data` are views of. Empty for a constructor.
    image: Bytes,
    pub(crate) code: Bytes,
    pages: Box<[LazyPage]>,
    /// The fuel that the interpreter has spent on this program, over all calls, until it was compiled.
    burned: AtomicU64,
    /// What it must have burned to be compiled, as far as is known, or [`CLAIMED`].
    known_price: AtomicU64,
    /// `None` inside if this host cannot compile.
    native: OnceLock<Option<NativeCode>>,
    /// Tells the cache that the program has grown.
    pub(crate) on_compiled: Option<Observer>,
    pub(crate) entry: u64,
    /// What `a0` holds at the start.
    pub(crate) argument: u64,
    pub(crate) data: Bytes,
    pub(crate) zeroed_len: u32,
}

/// Some thread has set out to compile the program.
const CLAIMED: u64 = u64::MAX;

type Observer = Box<dyn Fn(&Arc<Program>) + Send + Sync>;

struct LazyPage {
    /// Whether its first two bytes belong to an instruction that starts on the page before.
    starts_midway: bool,
    decoded: OnceLock<Box<CodePage>>,
}

impl Program {
    /// A deployed contract. [`Image::load_fuel`] pays for loading it.
    pub fn new(image: &Image<'_>) -> Result<Self, ImageError> {
        Self::load(&image.to_bytes()?.into())
    }

    /// A contract's constructor. [`CreationCode::load_fuel`] pays for loading it.
    pub fn constructor(creation: &CreationCode<'_>) -> Result<Self, ImageError> {
        creation.validate()?;
        let code = [creation.image.code, creation.constructor_code].concat();
        Ok(Self {
            image: Bytes::new(),
            pages: lazy_pages(&code),
            burned: AtomicU64::new(0),
            known_price: prices::outline(code.len(), creation.image.data.len()).into(),
            code: code.into(),
            native: OnceLock::new(),
            on_compiled: None,
            entry: CODE_START + u64::from(creation.constructor_entry),
            argument: creation.encoded_len() as u64,
            data: Bytes::copy_from_slice(creation.image.data),
            zeroed_len: creation.image.zeroed_len,
        })
    }

    pub(crate) fn load(deployed: &Bytes) -> Result<Self, ImageError> {
        let image = Image::parse(deployed)?;
        Ok(Self {
            image: deployed.clone(),
            code: deployed.slice_ref(image.code),
            pages: lazy_pages(image.code),
            burned: AtomicU64::new(0),
            known_price: prices::outline(image.code.len(), image.data.len()).into(),
            native: OnceLock::new(),
            on_compiled: None,
            entry: CODE_START + u64::from(image.entry),
            argument: 0,
            data: deployed.slice_ref(image.data),
            zeroed_len: image.zeroed_len,
        })
    }

    /// Whether this is the program of these deployed bytes.
    #[inline]
    pub fn is_loaded_from(&self, deployed: &[u8]) -> bool {
        !deployed.is_empty() && (std::ptr::eq(&*self.image, deployed) || self.image == deployed)
    }

    #[inline(always)]
    pub(crate) fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// The page with this number, decoded now if no call has reached it before.
    #[inline]
    pub(crate) fn page(&self, number: usize) -> &CodePage {
        let LazyPage {
            starts_midway,
            decoded,
        } = &self.pages[number];
        decoded.get_or_init(|| CodePage::decode(&self.code, number, *starts_midway))
    }

    #[inline(always)]
    pub(crate) fn decoded_page(&self, number: usize) -> Option<&CodePage> {
        self.pages.get(number)?.decoded.get().map(Box::as_ref)
    }

    /// Whether it has been compiled to the host's code.
    pub fn is_compiled(&self) -> bool {
        self.native().is_some()
    }

    #[inline(always)]
    pub(crate) fn native(&self) -> Option<&NativeCode> {
        self.native.get()?.as_ref()
    }

    /// Compiles the program once this fuel has paid for that. Other threads interpret meanwhile.
    #[inline]
    pub(crate) fn count_burned(self: &Arc<Self>, fuel: u64, debt: &CompileDebt) {
        if self.native.get().is_none() {
            let price = self.known_price.load(Relaxed);
            let burned = self.burned.fetch_add(fuel, Relaxed) + fuel;
            let claim = || (self.known_price).compare_exchange(price, CLAIMED, Relaxed, Relaxed);
            if debt.repay(fuel) && burned >= price && claim().is_ok() {
                self.compile_if_paid(burned, debt);
            }
        }
    }

    /// The first time, only counting the blocks is paid for. That gives the whole price.
    #[cold]
    fn compile_if_paid(self: &Arc<Self>, burned: u64, debt: &CompileDebt) {
        let outline = Outline::of(self);
        let price = self.price_with(outline.as_ref());
        if burned >= price {
            debt.incur(price);
            self.install(outline);
        } else {
            debt.incur(prices::outline(self.code.len(), self.data.len()));
            self.known_price.store(price, Relaxed);
        }
    }

    /// The fuel that it must burn in the interpreter to be compiled.
    pub fn compile_price(&self) -> u64 {
        self.price_with(Outline::of(self).as_ref())
    }

    fn price_with(&self, outline: Option<&Outline>) -> u64 {
        let blocks = outline.map_or(0, Outline::block_count);
        prices::compile(self.code.len(), self.data.len(), blocks)
    }

    /// Compiles the program, paid for or not.
    #[cold]
    pub(crate) fn compile(self: &Arc<Self>) -> Option<&NativeCode> {
        if self.native.get().is_none() {
            self.install(Outline::of(self));
        }
        self.native()
    }

    fn install(self: &Arc<Self>, outline: Option<Outline>) {
        let native = outline.and_then(|outline| outline.compile(self));
        if self.native.set(native).is_ok()
            && let Some(on_compiled) = &self.on_compiled
        {
            on_compiled(self);
        }
    }

    /// How much of the host's memory this takes once every page is decoded.
    pub(crate) fn host_bytes(&self) -> usize {
        let pages = self.pages.len() * (size_of::<LazyPage>() + CodePage::HOST_BYTES);
        size_of::<Self>()
            + self.image.len()
            + pages
            + self.native().map_or(0, NativeCode::host_bytes)
    }
}

/// The number of the page that holds `address`. It is past the last page if that is not code.
#[inline(always)]
pub(crate) fn page_number(address: u64) -> usize {
    usize::try_from(address.wrapping_sub(CODE_START) / CODE_PAGE_SIZE).unwrap_or(usize::MAX)
}

/// Finds where each page's first instruction starts, without decoding.
///
/// Two bytes that do not look like the start of a long instruction are the end of some
/// instruction. From the last such place, long instructions fill the rest of a page in twos.
fn lazy_pages(code: &[u8]) -> Box<[LazyPage]> {
    const FOUR_LONG_STARTS: u64 = 0x0003_0003_0003_0003;
    let mut next_starts_midway = false;
    let pages = code.chunks(CODE_PAGE_SIZE as usize).map(|page| {
        let starts_midway = next_starts_midway;
        let words = page.as_chunks().0.iter().rev();
        let mut ends = words.map(|word| !u64::from_le_bytes(*word) & FOUR_LONG_STARTS);
        if let Some(ends) = ends.find(|&ends| ends != 0) {
            next_starts_midway = ends.leading_zeros() / 16 % 2 == 1;
        }
        LazyPage {
            starts_midway,
            decoded: OnceLock::new(),
        }
    });
    pages.collect()
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("code_len", &self.code.len())
            .finish_non_exhaustive()
    }
}
