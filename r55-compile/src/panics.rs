//! Edits to an object file that make panics Solidity's, and small.
//!
//! Stable Rust has no flag for these edits, but the linker follows symbols, and those can be moved.

use std::collections::HashSet;
use std::mem::offset_of;

use object::elf::{Rela64, SHN_LORESERVE, SHT_RELA, Sym64};
use object::read::elf::SectionHeader;
use object::{LittleEndian as LE, Object, ObjectSection, ObjectSymbol, RelocationTarget};

use crate::library_panics::Places;
use crate::object_file::{Elf, Symbol, functions, reachable_except};

/// Library functions that panic for one known reason, and the SDK's function for that reason.
/// The names are private, so [`crate::panic_check`] tests them with each compiler.
const PANICS: [(&str, &[&str]); 4] = [
    (
        "r55_panic_overflow",
        &[
            "core::panicking::panic_const::panic_const_add_overflow",
            "core::panicking::panic_const::panic_const_sub_overflow",
            "core::panicking::panic_const::panic_const_mul_overflow",
            "core::panicking::panic_const::panic_const_div_overflow",
            "core::panicking::panic_const::panic_const_rem_overflow",
            "core::panicking::panic_const::panic_const_neg_overflow",
            "core::panicking::panic_const::panic_const_shl_overflow",
            "core::panicking::panic_const::panic_const_shr_overflow",
            "core::num::overflow_panic::",
            "core::num::imp::overflow_panic::",
        ],
    ),
    (
        "r55_panic_division",
        &[
            "core::panicking::panic_const::panic_const_div_by_zero",
            "core::panicking::panic_const::panic_const_rem_by_zero",
        ],
    ),
    (
        "r55_panic_index",
        &[
            "core::panicking::panic_bounds_check",
            "core::slice::index::slice_index_fail",
            "core::slice::copy_from_slice_impl::len_mismatch_fail",
            "core::str::slice_error_fail",
            "<alloc::vec::Vec<_, _>>::insert_mut::assert_failed",
            "<alloc::vec::Vec<_, _>>::remove::assert_failed",
            "<alloc::vec::Vec<_, _>>::split_off::assert_failed",
            "<alloc::vec::Vec<_, _>>::swap_remove::assert_failed",
        ],
    ),
    (
        "r55_panic_memory",
        &[
            "alloc::alloc::handle_alloc_error",
            "alloc::raw_vec::capacity_overflow",
            "alloc::raw_vec::handle_error",
        ],
    ),
];

/// `Option::expect` formats its fixed text. The SDK's function takes the same parameters.
const EXPECT: (&str, &str) = ("core::option::expect_failed", "r55_panic_text");

/// `Result::unwrap` and `expect` format the error after their text, which comes first here too.
const UNWRAP: (&str, &str) = ("core::result::unwrap_failed", "r55_panic_text");

/// The functions of `core` that panic with a message that always has arguments.
const ALWAYS_FORMATTING: [&str; 4] = [
    "core::panicking::assert_failed",
    "core::panicking::assert_matches_failed",
    "core::panicking::panic_display",
    "core::panicking::unreachable_display",
];

/// The half of the SDK's panic handler that serves messages with arguments, and its stand-in.
const FORMATTED: (&str, &str) = (
    "eth_riscv_runtime::guest::panic::revert_formatted",
    "r55_panic_unformatted",
);

/// A `core::panic::Location` is a pointer to a file's name, its length, a line and a column.
const LOCATION_SIZE: usize = 24;

pub(crate) fn shrink(object: &[u8]) -> object::Result<Vec<u8>> {
    edit(object, |editor| {
        editor.redirect_panics()?;
        editor.redirect(EXPECT.1, |name| name == EXPECT.0)?;
        editor.merge_locations()
    })
}

/// The object with a panic handler that serves only fixed messages. That is enough for a program
/// linked from it, unless the program [`formats`].
pub(crate) fn without_formatting(object: &[u8]) -> object::Result<Vec<u8>> {
    edit(object, |editor| {
        editor.redirect(FORMATTED.1, |name| name == FORMATTED.0)
    })
}

/// The object in which `Result::unwrap` and `expect` revert with their text, without the error.
pub(crate) fn without_unwrapped_errors(object: &[u8]) -> object::Result<Vec<u8>> {
    edit(object, |editor| {
        editor.redirect(UNWRAP.1, |name| name == UNWRAP.0)
    })
}

/// The object without the functions that `entries` need only for the messages of libraries'
/// panics. A message that asks for one of them ends there, with the SDK's fixed text.
pub(crate) fn without_library_messages(
    object: &[u8],
    entries: &[String],
    doomed: &Places,
) -> object::Result<Vec<u8>> {
    edit(object, |editor| {
        let elf = editor.elf;
        let Some(stand_in) = elf.symbol_by_name(FORMATTED.1) else {
            return Ok(());
        };
        let formatting: HashSet<_> = functions(elf)
            .filter(|(name, _)| ALWAYS_FORMATTING.iter().any(|it| name.starts_with(it)))
            .filter_map(|(_, symbol)| symbol.section_index())
            .collect();
        let linked = reachable_except(elf, entries, |_| false)?;
        let entries = [entries, &[FORMATTED.1.to_owned()]].concat();
        // Any other call is followed, since a message may turn out to be a fixed one, which stays.
        let needed = reachable_except(elf, &entries, |reference| {
            doomed.contains(&reference.from)
                && (!reference.is_call || formatting.contains(&reference.to))
        })?;
        let is_spare = |section| linked.contains(&section) && !needed.contains(&section);
        functions(elf)
            .filter(|(_, symbol)| symbol.section_index().is_some_and(is_spare))
            .try_for_each(|(_, symbol)| editor.alias(&symbol, &stand_in))
    })
}

/// A message with an argument points to that argument's implementation of a `core::fmt` trait.
pub(crate) fn formats(program: &[u8]) -> object::Result<bool> {
    let program = Elf::parse(program)?;
    Ok(functions(&program).any(|(name, _)| name.contains("core::fmt::")))
}

fn edit(
    object: &[u8],
    edits: impl FnOnce(&mut Editor<'_>) -> object::Result<()>,
) -> object::Result<Vec<u8>> {
    let mut editor = Editor {
        elf: &Elf::parse(object)?,
        bytes: object.to_vec(),
    };
    edits(&mut editor)?;
    Ok(editor.bytes)
}

struct Editor<'a> {
    elf: &'a Elf<'a>,
    bytes: Vec<u8>,
}

impl Editor<'_> {
    /// Replaces `core`'s panic functions with the SDK's. A panic then has its Solidity code, and
    /// the linker drops the original along with the formatting that it needs.
    ///
    /// The SDK's handler must read a panic's message, or LLVM merges these functions into one.
    fn redirect_panics(&mut self) -> object::Result<()> {
        PANICS.iter().try_for_each(|(handler, paths)| {
            self.redirect(handler, |name| {
                paths.iter().any(|path| name.starts_with(path))
            })
        })
    }

    /// Sends the calls of each function whose name matches to `handler`, if the object has that.
    fn redirect(&mut self, handler: &str, matches: impl Fn(&str) -> bool) -> object::Result<()> {
        let Some(handler) = self.elf.symbol_by_name(handler) else {
            return Ok(());
        };
        functions(self.elf)
            .filter(|(name, _)| matches(name))
            .try_for_each(|(_, symbol)| self.alias(&symbol, &handler))
    }

    /// Replaces every source location with one blank one. Data is copied, and paid for, at each
    /// call, and the line tables know the same places.
    fn merge_locations(&mut self) -> object::Result<()> {
        let locations: Vec<_> = self
            .elf
            .symbols()
            .filter(|symbol| self.is_location(symbol) == Some(true))
            .collect();
        let Some((blank, others)) = locations.split_first() else {
            return Ok(());
        };
        for header in self.elf.elf_section_table().iter() {
            if header.sh_type(LE) == SHT_RELA && Some(header.info_link(LE)) == blank.section_index()
            {
                // Its file's name becomes the empty string that its own length field spells.
                let relocation = &mut self.bytes[header.sh_offset(LE) as usize..];
                let symbol = offset_of!(Rela64<LE>, r_info) + size_of::<u32>();
                relocation[symbol..][..4].copy_from_slice(&(blank.index().0 as u32).to_le_bytes());
                relocation[offset_of!(Rela64<LE>, r_addend)..][..8]
                    .copy_from_slice(&8u64.to_le_bytes());
                let section = self.elf.elf_section_table().section(header.info_link(LE))?;
                self.bytes[section.sh_offset(LE) as usize..][..LOCATION_SIZE].fill(0);
            }
        }
        others
            .iter()
            .try_for_each(|location| self.alias(location, blank))
    }

    /// Only the compiler follows a string that ends in `.rs` with a NUL that its length omits.
    fn is_location(&self, symbol: &Symbol<'_>) -> Option<bool> {
        if symbol.size() != LOCATION_SIZE as u64 || !symbol.name().ok()?.starts_with(".L") {
            return None;
        }
        let section = self.elf.section_by_index(symbol.section_index()?).ok()?;
        let fields: &[u8; LOCATION_SIZE] = section.data().ok()?.try_into().ok()?;
        let mut relocations = section.relocations();
        let (Some((0, relocation)), None) = (relocations.next(), relocations.next()) else {
            return None;
        };
        let (RelocationTarget::Symbol(file), 0) = (relocation.target(), relocation.addend()) else {
            return None;
        };
        let file = self.elf.symbol_by_index(file).ok()?;
        let strings = self.elf.section_by_index(file.section_index()?).ok()?;
        let name = strings.data_range(file.address(), file.size()).ok()??;
        let len = u64::from_le_bytes(*fields[8..].first_chunk()?);
        Some(name.ends_with(b".rs\0") && len == file.size() - 1)
    }

    /// Makes a local symbol a copy of `target`, in all but its binding.
    fn alias(&mut self, symbol: &Symbol<'_>, target: &Symbol<'_>) -> object::Result<()> {
        // Past 65,279 sections, a symbol's section is kept in a second table.
        if symbol.is_local() && target.elf_symbol().st_shndx.get(LE) < SHN_LORESERVE {
            let original = symbol.elf_symbol();
            let copy = Sym64 {
                st_info: original.st_info,
                ..*target.elf_symbol()
            };
            let table = self
                .elf
                .elf_section_table()
                .section(self.elf.elf_symbol_table().section())?;
            let entry = table.sh_offset(LE) as usize + symbol.index().0 * size_of_val(&copy);
            self.bytes[entry..][..size_of_val(&copy)].copy_from_slice(object::bytes_of(&copy));
        }
        Ok(())
    }
}
