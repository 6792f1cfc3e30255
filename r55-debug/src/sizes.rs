//! Which functions and crates take a contract's bytes.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use eth_riscv_syscalls::memory_map::CODE_START;

use crate::symbols::{SourceFrame, Symbols};

/// Bytes of instructions by name, the most first. Each list adds up to the whole code.
#[derive(Debug)]
pub struct Sizes {
    /// A function has the bytes of those that it inlines, and of all its instances.
    pub functions: Vec<(String, usize)>,
    /// A crate has the bytes that come from its source, wherever they are inlined.
    pub crates: Vec<(String, usize)>,
}

impl Sizes {
    /// `None` unless there is an ELF file at this path, and it holds this `code`.
    pub fn of(code: &[u8], elf: &Path) -> Option<Self> {
        let symbols = Symbols::load(elf, code)?;
        let (mut functions, mut crates) = (BTreeMap::new(), BTreeMap::new());
        for (address, half) in (CODE_START..).step_by(2).zip(code.chunks(2)) {
            let frames = symbols.frames(address);
            let package = frames.iter().find_map(SourceFrame::package);
            for (sizes, name) in [
                (&mut functions, symbols.function(address)),
                (&mut crates, package),
            ] {
                *sizes
                    .entry(name.unwrap_or("unknown").to_owned())
                    .or_default() += half.len();
            }
        }
        let [functions, crates] = [functions, crates].map(|sizes| {
            let mut sizes = Vec::from_iter(sizes);
            sizes.sort_by_key(|&(_, bytes)| Reverse(bytes));
            sizes
        });
        Some(Self { functions, crates })
    }
}
