//! From an address to functions, files and lines, by a contract's ELF file.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use eth_riscv_syscalls::memory_map::CODE_START;
use gimli::{EndianRcSlice, LittleEndian};
use object::{Object, ObjectSection, ObjectSymbol, SectionKind, SymbolKind};
use serde::Serialize;

use crate::Contract;
use crate::text::one_line;

const MOST_ELF_BYTES: u64 = 64 << 20;

/// One function's part in an address.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct SourceFrame {
    pub(crate) function: String,
    pub(crate) file: Option<String>,
    /// Absent where the compiler has merged the code of several lines.
    pub(crate) line: Option<u32>,
    /// Whether it is inlined into the next frame.
    pub(crate) inlined: bool,
}

impl SourceFrame {
    pub(crate) fn bare(function: String) -> Self {
        Self {
            function,
            file: None,
            line: None,
            inlined: false,
        }
    }

    /// The package or the standard crate whose source this is.
    pub(crate) fn package(&self) -> Option<&str> {
        let file = self.file.as_ref()?;
        if let Some((_, inside)) = file.split_once("/library/").filter(|_| self.is_standard()) {
            return inside.split('/').next();
        }
        let (directory, _) = file.split_once('/')?;
        let is_version = |at: &usize| {
            let major = directory[at + 1..].split_once('.');
            major.is_some_and(|(major, _)| major.parse::<u64>().is_ok())
        };
        let mut dashes = directory.match_indices('-').map(|(at, _)| at);
        Some(&directory[..dashes.find(is_version)?])
    }

    /// Whether its source is the SDK's.
    pub(crate) fn is_in_sdk(&self) -> bool {
        self.package() == Some("eth-riscv-runtime")
    }

    /// Whether it is the SDK's, or made by the SDK's macros.
    pub(crate) fn is_sdk(&self) -> bool {
        self.is_in_sdk()
            || self.function.contains(" as eth_riscv_runtime::")
            || self.function.contains("<impl eth_riscv_runtime::")
    }

    /// Whether it only takes a call to its method.
    pub(crate) fn is_dispatch(&self) -> bool {
        let ends = [
            "::[call]",
            "::[construct]",
            "::entry::call",
            "::entry::construct",
        ];
        let traits = ["::entry::Methods>::", "::entry::component::Embeds>::"];
        ends.iter().any(|end| self.function.ends_with(end))
            || traits.iter().any(|name| self.function.contains(name))
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.file
            .as_ref()
            .is_some_and(|it| it.starts_with("/rustc/"))
    }
}

pub(crate) struct Symbols {
    dwarf: Option<addr2line::Context<EndianRcSlice<LittleEndian>>>,
    /// By rising address.
    functions: Vec<(Range<u64>, String)>,
}

impl Symbols {
    pub(crate) fn of(contract: &Contract) -> Option<Self> {
        Self::load(&contract.elf, &contract.code_and_data()?.0)
    }

    /// `None` unless the file is there, and holds this `code`.
    pub(crate) fn load(path: &Path, code: &[u8]) -> Option<Self> {
        let mut bytes = Vec::new();
        let mut file = File::open(path).ok()?.take(MOST_ELF_BYTES);
        file.read_to_end(&mut bytes).ok()?;
        let elf = object::File::parse(&*bytes).ok()?;
        let text = elf.sections().find(|it| it.kind() == SectionKind::Text)?;
        let start = usize::try_from(text.address().checked_sub(CODE_START)?).ok()?;
        if !code.get(start..)?.starts_with(text.data().ok()?) {
            return None;
        }

        let symbols = elf.symbols().filter(|it| it.kind() == SymbolKind::Text);
        let mut functions = Vec::from_iter(symbols.filter(|it| it.size() > 0).filter_map(|it| {
            let addresses = it.address()..it.address().saturating_add(it.size());
            Some((addresses, readable(it.name().ok()?)))
        }));
        functions.sort_by_key(|(addresses, _)| addresses.start);
        let sections = gimli::Dwarf::load(|id| {
            let data = elf.section_by_name(id.name()).map(|section| section.data());
            let data = data.transpose()?.unwrap_or_default();
            Ok::<_, object::Error>(EndianRcSlice::new(data.into(), LittleEndian))
        });
        let dwarf = sections.ok().map(addr2line::Context::from_dwarf);
        Some(Self {
            dwarf: dwarf.and_then(Result::ok),
            functions,
        })
    }

    /// The function in the symbol table that holds this address.
    pub(crate) fn function(&self, address: u64) -> Option<&str> {
        let after = (self.functions).partition_point(|(it, _)| it.start <= address);
        let (addresses, name) = self.functions[..after].last()?;
        addresses.contains(&address).then_some(name)
    }

    /// Where each function starts.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (u64, &str)> {
        self.functions.iter().map(|(it, name)| (it.start, &**name))
    }

    /// Each address in a function at which an instruction can start.
    pub(crate) fn addresses(&self) -> impl Iterator<Item = u64> {
        (self.functions.iter()).flat_map(|(addresses, _)| addresses.clone().step_by(2))
    }

    /// The functions that this address is in, innermost first. There is always one.
    pub(crate) fn frames(&self, address: u64) -> Vec<SourceFrame> {
        let symbol = self.function(address).unwrap_or("unknown");
        let mut frames = Vec::new();
        let lookup = self.dwarf.as_ref().map(|it| it.find_frames(address));
        if let Some(Ok(mut found)) = lookup.map(|it| it.skip_all_loads()) {
            while let Ok(Some(frame)) = found.next() {
                let name = frame.function.as_ref().and_then(|it| it.raw_name().ok());
                let location = frame.location.as_ref();
                let file = location.and_then(|it| it.file);
                frames.push(SourceFrame {
                    function: name.map_or(symbol.to_owned(), |name| readable(&name)),
                    file: file.map(|file| file.trim_start_matches("./").to_owned()),
                    line: location.and_then(|it| it.line),
                    inlined: true,
                });
            }
        }
        match frames.last_mut() {
            Some(outermost) => outermost.inlined = false,
            None => frames.push(SourceFrame::bare(symbol.to_owned())),
        }
        frames
    }
}

/// A contract's entries are named `r55_call.<path>-<version>`.
fn readable(symbol: &str) -> String {
    let entry = symbol.split_once('.').and_then(|(kind, id)| {
        let (path, _) = id.split_once('-')?;
        Some(format!("{path}::[{}]", kind.strip_prefix("r55_")?))
    });
    one_line(&entry.unwrap_or_else(|| format!("{:#}", rustc_demangle::demangle(symbol))))
}

/// Reads each contract's ELF file once.
#[derive(Default)]
pub(crate) struct SymbolCache(HashMap<*const Contract, Option<Rc<Symbols>>>);

impl SymbolCache {
    pub(crate) fn get(&mut self, contract: &Arc<Contract>) -> Option<Rc<Symbols>> {
        let symbols = self.0.entry(Arc::as_ptr(contract));
        symbols
            .or_insert_with(|| Symbols::of(contract).map(Rc::new))
            .clone()
    }
}
