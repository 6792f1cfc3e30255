//! Whose source each instruction of a linked program comes from, by its line tables.

use std::collections::BTreeMap;
use std::path::Path;

use gimli::{EndianSlice, LittleEndian};
use object::{Object, ObjectSection};

use crate::object_file::Elf;
use crate::workspace::{SDK, uses_sdk};

/// The SDK, and those of its dependencies that leave code in contracts.
const SDK_PACKAGES: [&str; 8] = [
    SDK,
    "eth-riscv-syscalls",
    "alloy-primitives",
    "alloy-sol-types",
    "bytes",
    "const-hex",
    "keccak-const",
    "ruint",
];

/// How the standard library's paths start: as rustup has it, and as built from its source.
const STANDARD_PATHS: [&str; 4] = ["/rustc/", "library/", "core-0.0.0/", "alloc-0.0.0/"];

/// What a package is to a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It depends on the SDK, as contracts and components do.
    Contract,
    /// Any other package that is named by its path.
    LocalLibrary,
    /// Any other package.
    Library,
    /// The SDK, or what it is built on.
    Sdk,
    /// `core` or `alloc`.
    Standard,
    /// A file of no package, such as one that is included from elsewhere.
    Unknown,
}

impl Origin {
    pub(crate) fn of(name: &str, package_id: &str, manifest: &Path) -> Self {
        if SDK_PACKAGES.contains(&name) {
            Self::Sdk
        } else if uses_sdk(manifest) {
            Self::Contract
        } else if package_id.starts_with("path+") {
            Self::LocalLibrary
        } else {
            Self::Library
        }
    }
}

/// By the `<name>-<version>` that starts a package's paths.
pub(crate) type Origins = BTreeMap<String, Origin>;

/// One function's part in an instruction.
pub(crate) struct Frame<'a> {
    pub(crate) origin: Origin,
    pub(crate) file: &'a str,
    /// An instruction that several lines share has none.
    pub(crate) line: Option<u32>,
    /// The function's mangled name, or nothing.
    pub(crate) symbol: &'a str,
}

pub(crate) struct Lines<'a> {
    context: addr2line::Context<EndianSlice<'a, LittleEndian>>,
    origins: &'a Origins,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(elf: &Elf<'a>, origins: &'a Origins) -> Option<Self> {
        let dwarf = gimli::Dwarf::load(|id| {
            let data = elf.section_by_name(id.name()).map(|section| section.data());
            let data = data.transpose()?.unwrap_or_default();
            Ok::<_, object::Error>(EndianSlice::new(data, LittleEndian))
        });
        let context = addr2line::Context::from_dwarf(dwarf.ok()?).ok()?;
        Some(Self { context, origins })
    }

    /// The functions that an instruction is in, innermost first.
    pub(crate) fn frames(&self, address: u64) -> Vec<Frame<'_>> {
        let mut frames = Vec::new();
        if let Ok(mut found) = self.context.find_frames(address).skip_all_loads() {
            while let Ok(Some(frame)) = found.next() {
                let file = frame.location.as_ref().and_then(|it| it.file);
                let file = file.unwrap_or_default().trim_start_matches("./");
                let package = file.split('/').next().unwrap_or_default();
                let origin = self.origins.get(package).copied();
                let standard = STANDARD_PATHS.iter().any(|path| file.starts_with(path));
                let symbol = frame.function.and_then(|it| it.name.to_string().ok());
                frames.push(Frame {
                    origin: origin
                        .or(standard.then_some(Origin::Standard))
                        .unwrap_or(Origin::Unknown),
                    file,
                    line: frame.location.and_then(|it| it.line),
                    symbol: symbol.unwrap_or_default(),
                });
            }
        }
        frames
    }
}
