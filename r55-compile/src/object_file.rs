//! The object file that holds a package's contracts, and the edits made to it before linking.

use std::collections::HashSet;
use std::mem::offset_of;

use object::elf::{SectionHeader64, Sym64};
use object::read::elf::{ElfFile64, ElfSymbol64, FileHeader, SectionHeader};
use object::{
    LittleEndian as LE, Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionIndex,
    SectionKind, SymbolKind,
};

use crate::contract_id::ContractId;

pub(crate) type Elf<'a> = ElfFile64<'a, LE>;

/// Functions of `core` that panic for one known reason, and the SDK's function for that reason.
const PANICS: [(&str, &[&str]); 3] = [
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
        ],
    ),
];

pub(crate) fn contracts(object: &[u8]) -> object::Result<Vec<ContractId>> {
    let elf = Elf::parse(object)?;
    let mut ids: Vec<_> = elf
        .symbols()
        .filter_map(|symbol| ContractId::of_call_symbol(symbol.name().ok()?))
        .collect();
    ids.sort();
    Ok(ids)
}

/// The statics through which `deploy` finds a child's code: each one's symbol, and the child.
pub(crate) fn child_slots(object: &[u8]) -> object::Result<Vec<(String, ContractId)>> {
    let elf = Elf::parse(object)?;
    let slots = elf
        .symbols()
        .filter(|symbol| symbol.kind() == SymbolKind::Data)
        .filter_map(|symbol| {
            let section = elf.section_by_index(symbol.section_index()?).ok()?;
            Some((
                symbol.name().ok()?.to_owned(),
                ContractId::of_child_section(section.name().ok()?)?,
            ))
        });
    Ok(slots.collect())
}

/// Makes `core`'s panic functions other names for the SDK's. A panic then has its Solidity code,
/// and the linker drops the original along with the formatting that it needs.
pub(crate) fn redirect_panics(object: &[u8]) -> object::Result<Vec<u8>> {
    let elf = Elf::parse(object)?;
    let table = elf
        .elf_section_table()
        .section(elf.elf_symbol_table().section())?
        .sh_offset(LE);
    // The fields from the section on say where a symbol is.
    let place = |symbol: &ElfSymbol64<'_, '_, LE>| {
        let entry = table as usize + symbol.index().0 * size_of::<Sym64<LE>>();
        entry + offset_of!(Sym64<LE>, st_shndx)..entry + offset_of!(Sym64<LE>, st_size)
    };
    let mut edited = object.to_vec();
    for symbol in elf
        .symbols()
        .filter(|symbol| symbol.kind() == SymbolKind::Text)
    {
        let name = format!("{:#}", rustc_demangle::demangle(symbol.name()?));
        let reason = PANICS
            .iter()
            .find(|(_, paths)| paths.iter().any(|path| name.starts_with(path)));
        let handler = reason.and_then(|(handler, _)| elf.symbol_by_name(handler));
        // Past 65,279 sections a symbol's section is kept in a second table.
        if let Some(handler) = handler
            .filter(|handler| handler.elf_symbol().st_shndx.get(LE) < object::elf::SHN_LORESERVE)
        {
            edited[place(&symbol)].copy_from_slice(&object[place(&handler)]);
        }
    }
    Ok(edited)
}

/// Moves the functions that no call can reach into the constructor's section, so that whatever
/// only the constructor needs stays out of the deployed code.
pub(crate) fn isolate_constructor(object: &[u8], id: &ContractId) -> object::Result<Vec<u8>> {
    let elf = Elf::parse(object)?;
    let section_of = |name: &str| elf.symbol_by_name(name)?.section_index();
    let mut edited = object.to_vec();
    let (Some(call), Some(constructor)) = (
        section_of(&id.call_symbol()),
        section_of(&id.construct_symbol()),
    ) else {
        return Ok(edited);
    };
    let name = |section: SectionIndex| {
        let header =
            elf.elf_header().e_shoff(LE) as usize + section.0 * size_of::<SectionHeader64<LE>>();
        header + offset_of!(SectionHeader64<LE>, sh_name)
            ..header + offset_of!(SectionHeader64<LE>, sh_type)
    };
    // Code outside this object, such as C, can call whatever is exported.
    let exports = elf.symbols().filter(|symbol| {
        symbol.is_global() && !symbol.name().is_ok_and(|name| name.starts_with("r55_"))
    });
    let deployed = reachable(
        &elf,
        exports
            .filter_map(|symbol| symbol.section_index())
            .chain([call])
            .collect(),
    )?;
    for section in elf.sections() {
        if section.kind() == SectionKind::Text && !deployed.contains(&section.index()) {
            edited[name(section.index())].copy_from_slice(&object[name(constructor)]);
        }
    }
    Ok(edited)
}

fn reachable(
    elf: &Elf<'_>,
    mut pending: Vec<SectionIndex>,
) -> object::Result<HashSet<SectionIndex>> {
    let mut seen = HashSet::new();
    while let Some(section) = pending.pop() {
        if seen.insert(section) {
            for (_, relocation) in elf.section_by_index(section)?.relocations() {
                if let RelocationTarget::Symbol(symbol) = relocation.target() {
                    pending.extend(elf.symbol_by_index(symbol)?.section_index());
                }
            }
        }
    }
    Ok(seen)
}
