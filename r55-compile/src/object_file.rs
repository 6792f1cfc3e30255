//! The object file that holds a package's contracts, and what each of them needs of it.

use std::collections::HashSet;
use std::mem::offset_of;

use object::elf::SectionHeader64;
use object::read::elf::{ElfFile64, FileHeader};
use object::{
    LittleEndian as LE, Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionIndex,
    SectionKind, SymbolKind,
};

use crate::contract_id::ContractId;

pub(crate) type Elf<'a> = ElfFile64<'a, LE>;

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
