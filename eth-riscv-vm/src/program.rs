//! A loaded contract, and the decision to compile it with the optimising JIT.

use crate::code::Code;
use crate::compile_debt::CompileDebt;
use crate::compiler::{Baseline, NativeCode, Outline};
use crate::counters::Counters;
use crate::image::open_part;
use crate::once::OnceLock;
use crate::rules::Rules;
use crate::{CreationCode, Engine, Image, ImageError, Part, prices};
use alloc::boxed::Box;
use alloc::sync::Arc;
use bytes::Bytes;
use core::fmt;
use eth_riscv_syscalls::memory_map::CODE_START;
use portable_atomic::{AtomicU64, Ordering::Relaxed};

/// A contract's code and initial memory, which any number of machines can share.
// Every call changes the count of references before it. On a cache line of its own, that does not
// take these fields from other threads.
#[repr(align(128))]
pub struct Program {
    /// The deployed bytes, which `code` and `data` are views of. Empty for a constructor.
    image: Bytes,
    pub(crate) code: Code,
    pub(crate) baseline: Baseline,
    /// The fuel that its instructions have taken, over all calls, until it was optimised.
    burned: AtomicU64,
    /// What it must have burned to be compiled, as far as is known, or [`CLAIMED`].
    known_price: AtomicU64,
    /// `None` inside if this host cannot compile.
    native: OnceLock<Option<NativeCode>>,
    /// Tells the cache that the program has grown.
    pub(crate) on_compiled: Option<Observer>,
    /// Those of the cache that made it, which count the work of compiling it.
    pub(crate) counters: Arc<Counters>,
    pub(crate) entry: u64,
    /// What `a0` holds at the start.
    pub(crate) argument: u64,
    pub(crate) data: Bytes,
    /// How many bytes of data follow that in parts, and how many zeros follow those.
    pub(crate) data_in_parts: u32,
    pub(crate) zeroed_len: u32,
}

/// Some thread has set out to compile the program.
const CLAIMED: u64 = u64::MAX;

type Observer = Box<dyn Fn(&Arc<Program>) + Send + Sync>;

impl Program {
    /// A deployed contract. [`Image::load_fuel`] pays for loading it.
    ///
    /// # Errors
    /// If the image is invalid: see [`Image::to_bytes`].
    pub fn new(image: &Image<'_>) -> Result<Self, ImageError> {
        Self::with_rules(image, image.version.rules())
    }

    /// The same under a chain's own prices for the image's version.
    ///
    /// # Errors
    /// If the image is invalid: see [`Image::to_bytes`].
    pub fn with_rules(image: &Image<'_>, rules: &Rules) -> Result<Self, ImageError> {
        Self::load(&image.to_bytes()?.into(), rules)
    }

    /// The constructor of a contract with no parts. [`CreationCode::load_fuel`] pays for loading it.
    ///
    /// # Errors
    /// If the creation code is invalid, or its image has parts.
    pub fn constructor(creation: &CreationCode<'_>) -> Result<Self, ImageError> {
        Self::constructor_with_parts(creation, &[] as &[Bytes])
    }

    /// A contract's constructor, given the code of each part's account. It has them all at once.
    ///
    /// # Errors
    /// If the creation code is invalid, or the code of a part is missing or malformed.
    pub fn constructor_with_parts(
        creation: &CreationCode<'_>,
        parts: &[impl AsRef<[u8]>],
    ) -> Result<Self, ImageError> {
        Self::load_constructor(creation, parts, creation.image.version.rules())
    }

    pub(crate) fn load_constructor(
        creation: &CreationCode<'_>,
        parts: &[impl AsRef<[u8]>],
        rules: &Rules,
    ) -> Result<Self, ImageError> {
        creation.validate()?;
        let (mut code, data) = creation.image.join(parts)?;
        code.extend(creation.constructor_code);
        let len = code.len();
        let code = Code::new(rules, code.into(), len, len);
        Ok(Self {
            argument: creation.encoded_len() as u64,
            zeroed_len: creation.image.zeroed_len,
            ..Self::of(code, data.into(), creation.constructor_entry)
        })
    }

    pub(crate) fn load(deployed: &Bytes, rules: &Rules) -> Result<Self, ImageError> {
        let image = Image::parse(deployed)?;
        let own_code = deployed.slice_ref(image.code);
        let code = Code::new(rules, own_code, image.own_code_len(), image.code_len());
        Ok(Self {
            image: deployed.clone(),
            data_in_parts: image.parts.data_len,
            zeroed_len: image.zeroed_len,
            ..Self::of(code, deployed.slice_ref(image.data), image.entry)
        })
    }

    fn of(code: Code, data: Bytes, entry: u32) -> Self {
        Self {
            image: Bytes::new(),
            baseline: Baseline::default(),
            burned: AtomicU64::new(0),
            known_price: prices::outline(&code.rules, code.len(), data.len()).into(),
            native: OnceLock::new(),
            on_compiled: None,
            counters: Arc::default(),
            entry: CODE_START + u64::from(entry),
            argument: 0,
            code,
            data,
            data_in_parts: 0,
            zeroed_len: 0,
        }
    }

    /// The part with this index among those of code, or among those of data.
    pub(crate) fn part(&self, is_code: bool, index: usize) -> Option<Part> {
        let parts = Image::parse(&self.image).ok()?.parts;
        parts.get(index + if is_code { 0 } else { parts.code_count() })
    }

    /// The rules that it runs under.
    #[inline]
    pub fn rules(&self) -> &Rules {
        &self.code.rules
    }

    /// Whether this is the program of these deployed bytes.
    #[inline]
    pub fn is_loaded_from(&self, deployed: &[u8]) -> bool {
        !deployed.is_empty() && (core::ptr::eq(&*self.image, deployed) || self.image == deployed)
    }

    /// How many of its pages the baseline JIT has compiled.
    pub fn baseline_pages(&self) -> usize {
        self.baseline.page_count()
    }

    /// Whether the optimising JIT has compiled it.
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
            debt.incur(prices::outline(
                self.rules(),
                self.code.len(),
                self.data.len(),
            ));
            self.known_price.store(price, Relaxed);
        }
    }

    /// The fuel that it must burn on instructions to be optimised.
    pub fn compile_price(&self) -> u64 {
        self.price_with(Outline::of(self).as_ref())
    }

    fn price_with(&self, outline: Option<&Outline>) -> u64 {
        let blocks = outline.map_or(0, Outline::block_count);
        prices::compile(self.rules(), self.code.len(), self.data.len(), blocks)
    }

    /// Compiles the program, paid for or not.
    #[cold]
    pub(crate) fn compile(self: &Arc<Self>) -> Option<&NativeCode> {
        if self.native.get().is_none() {
            self.install(Outline::of(self));
        }
        self.native()
    }

    /// Does now, and unpaid, what `engine` would do for the program once it had been used enough.
    ///
    /// `code_with_hash` gives the code of a part's account. Parts that it lacks are loaded by calls.
    pub fn prepare(
        self: &Arc<Self>,
        engine: Engine,
        code_with_hash: impl Fn(&[u8; 32]) -> Option<Bytes>,
    ) {
        for part in (0..self.code.part_count()).filter_map(|index| self.part(true, index)) {
            if let Some(code) = code_with_hash(&part.hash)
                && part.check(&code, &part.hash).is_ok()
            {
                self.add_part(&part, &code);
            }
        }
        self.code.decode_all();
        if engine.optimises() {
            self.compile();
        }
    }

    /// Takes in the checked code of the account of a part that holds instructions.
    pub(crate) fn add_part(self: &Arc<Self>, part: &Part, account_code: &Bytes) {
        let (starts_midway, start) = open_part(account_code);
        let instructions = account_code.slice(start..);
        if self.code.add_part(part.index, instructions, starts_midway) {
            self.report_growth();
        }
    }

    fn install(self: &Arc<Self>, outline: Option<Outline>) {
        let native = outline.and_then(|outline| outline.compile(self));
        if self.native.set(native).is_ok() {
            self.counters
                .optimised_programs
                .add(self.is_compiled().into());
            self.report_growth();
        }
    }

    pub(crate) fn report_growth(self: &Arc<Self>) {
        if let Some(on_compiled) = &self.on_compiled {
            on_compiled(self);
        }
    }

    /// How much of the host's memory this takes once every page is decoded.
    pub fn host_bytes(&self) -> usize {
        size_of::<Self>()
            + self.image.len()
            + self.code.host_bytes()
            + self.baseline.host_bytes()
            + self.native().map_or(0, NativeCode::host_bytes)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("code_len", &self.code.len())
            .finish_non_exhaustive()
    }
}
