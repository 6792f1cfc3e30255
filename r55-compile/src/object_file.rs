//! The object file that holds a package's contracts, and what each of them needs of it.

use std::collections::HashSet;
use std::mem::offset_of;

use object::elf::{
    R_RISCV_CALL, R_RISCV_CALL_PLT, R_RISCV_JAL, R_RISCV_RVC_JUMP, SHT_RELA, SectionHeader64,
};
use object::read::elf::{ElfFile64, ElfSymbol64, FileHeader, SectionHeader};
use object::{
    LittleEndian as LE, Object, ObjectSection, ObjectSymbol, RelocationFlags, RelocationTarget,
    SectionIndex, SectionKind, SymbolKind,
};

use crate::contract_id::ContractId;

pub(crate) type Elf<'a> = ElfFile64<'a, LE>;
pub(crate) type Symbol<'a> = ElfSymbol64<'a, 'a, LE>;

pub(crate) fn contracts(object: &[u8]) -> object::Result<Vec<ContractId>> {
    let elf = Elf::parse(object)?;
    let mut ids: Vec<_> = elf
        .symbols()
        .filter_map(|symbol| ContractId::of_call_symbol(symbol.name().ok()?))
        .collect();
    ids.sort();
    Ok(ids)
}

pub(crate) fn has_prints(object: &[u8]) -> object::Result<bool> {
    let marker = Elf::parse(object)?
        .section_by_name(".note.r55.prints")
        .is_some();
    Ok(marker)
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

/// The object with only those markers of events and errors that this contract's code can reach.
pub(crate) fn with_own_markers(object: &[u8], id: &ContractId) -> object::Result<Vec<u8>> {
    let elf = Elf::parse(object)?;
    let reached = reachable_from(&elf, &[id.call_symbol(), id.construct_symbol()])?;
    empty_markers(object, &reached)
}

/// The object with no markers, which would bring the code that describes into the contract.
pub(crate) fn without_markers(object: &[u8]) -> object::Result<Vec<u8>> {
    empty_markers(object, &HashSet::new())
}

/// The sections stay, with no bytes and no relocations, since code refers to them.
fn empty_markers(object: &[u8], except: &HashSet<SectionIndex>) -> object::Result<Vec<u8>> {
    let elf = Elf::parse(object)?;
    let mut edited = object.to_vec();
    for section in elf.sections() {
        let header = section.elf_section_header();
        let subject = match header.sh_type(LE) {
            SHT_RELA => header.info_link(LE),
            _ => section.index(),
        };
        let name = elf.section_by_index(subject)?.name()?;
        if name.starts_with(".r55.abi.") && !except.contains(&subject) {
            let size = header_at(&elf, section.index()) + offset_of!(SectionHeader64<LE>, sh_size);
            edited[size..][..size_of::<u64>()].fill(0);
        }
    }
    Ok(edited)
}

/// Moves the functions that no call can reach into the constructor's section, so that whatever
/// only the constructor needs stays out of the deployed code.
pub(crate) fn isolate_constructor(object: &[u8], id: &ContractId) -> object::Result<Vec<u8>> {
    let elf = Elf::parse(object)?;
    let mut edited = object.to_vec();
    let Some(constructor) = section_of(&elf, &id.construct_symbol()) else {
        return Ok(edited);
    };
    let name = |section| {
        let header = header_at(&elf, section);
        header + offset_of!(SectionHeader64<LE>, sh_name)
            ..header + offset_of!(SectionHeader64<LE>, sh_type)
    };
    let deployed = reachable_from(&elf, &[id.call_symbol()])?;
    for section in elf.sections() {
        if section.kind() == SectionKind::Text && !deployed.contains(&section.index()) {
            edited[name(section.index())].copy_from_slice(&object[name(constructor)]);
        }
    }
    Ok(edited)
}

/// Where a section's header is in the file.
pub(crate) fn header_at(elf: &Elf<'_>, section: SectionIndex) -> usize {
    elf.elf_header().e_shoff(LE) as usize + section.0 * size_of::<SectionHeader64<LE>>()
}

fn section_of(elf: &Elf<'_>, symbol: &str) -> Option<SectionIndex> {
    elf.symbol_by_name(symbol)?.section_index()
}

/// The functions of a file, each with its demangled name.
pub(crate) fn functions<'a>(elf: &'a Elf<'a>) -> impl Iterator<Item = (String, Symbol<'a>)> {
    let symbols = elf.symbols();
    let functions = symbols.filter(|symbol| symbol.kind() == SymbolKind::Text);
    functions.filter_map(|symbol| {
        let name = rustc_demangle::demangle(symbol.name().ok()?);
        Some((format!("{name:#}"), symbol))
    })
}

/// A relocation, as one section's need of another.
pub(crate) struct Reference {
    /// The section, and the offset in it.
    pub(crate) from: (SectionIndex, u64),
    pub(crate) to: SectionIndex,
    /// Whether it calls or jumps, and does not take an address.
    pub(crate) is_call: bool,
}

fn reachable_from(elf: &Elf<'_>, entries: &[String]) -> object::Result<HashSet<SectionIndex>> {
    reachable_except(elf, entries, |_| false)
}

/// The sections that `entries` reach by the references that are not `ignored`.
pub(crate) fn reachable_except(
    elf: &Elf<'_>,
    entries: &[String],
    ignored: impl Fn(&Reference) -> bool,
) -> object::Result<HashSet<SectionIndex>> {
    // Code outside this object, such as C, can call whatever is exported.
    let exports = elf.symbols().filter(|symbol| {
        let is_ours = |name: &str| name.starts_with("r55_") || name.starts_with("__riscv_");
        symbol.is_global() && !symbol.name().is_ok_and(is_ours)
    });
    let mut pending: Vec<_> = exports
        .filter_map(|symbol| symbol.section_index())
        .chain(entries.iter().filter_map(|entry| section_of(elf, entry)))
        .collect();
    let mut seen = HashSet::new();
    while let Some(section) = pending.pop() {
        if seen.insert(section) {
            for (offset, relocation) in elf.section_by_index(section)?.relocations() {
                if let RelocationTarget::Symbol(symbol) = relocation.target()
                    && let Some(to) = elf.symbol_by_index(symbol)?.section_index()
                {
                    let is_call = matches!(
                        relocation.flags(),
                        RelocationFlags::Elf {
                            r_type: R_RISCV_CALL
                                | R_RISCV_CALL_PLT
                                | R_RISCV_JAL
                                | R_RISCV_RVC_JUMP
                        }
                    );
                    let from = (section, offset);
                    pending.extend((!ignored(&Reference { from, to, is_call })).then_some(to));
                }
            }
        }
    }
    Ok(seen)
}
