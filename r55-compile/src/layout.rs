//! The order of a contract that is too large for one image.
//!
//! The image keeps the start of the code and of the data, and a call pays for each part that it
//! reaches. So cold code and large tables move to the end, where `r55.ld` has a place for each.

use std::mem::offset_of;

use eth_riscv_vm::DEFAULT_MAX_IMAGE_SIZE;
use object::elf::SectionHeader64;
use object::read::elf::FileHeader;
use object::{LittleEndian as LE, Object, ObjectSection, SectionKind};

use crate::object_file::{Elf, header_at};

const COLD_CODE: &str = ".r55.cold";
const TABLES: &str = ".r55.tables";

/// The size from which a static counts as a table.
const TABLE_SIZE: u64 = 2 << 10;

/// Whether a linked program is too large for one image.
pub(crate) fn needs_parts(program: &[u8]) -> object::Result<bool> {
    let program = Elf::parse(program)?;
    let stored = [".text", ".data"].map(|name| program.section_by_name(name));
    let size: u64 = stored.iter().flatten().map(ObjectSection::size).sum();
    Ok(size > DEFAULT_MAX_IMAGE_SIZE as u64)
}

/// The object with its cold code and its tables in the sections that come last.
pub(crate) fn for_parts(object: &[u8]) -> object::Result<Vec<u8>> {
    let elf = Elf::parse(object)?;
    let names = elf.elf_header().section_strings_index(LE, object)?;
    let mut edited = object.to_vec();
    // The table of names cannot grow where it is, so a longer copy goes at the end of the file.
    edited.extend(elf.section_by_index(names)?.data()?);
    let [cold_code, tables] = [COLD_CODE, TABLES].map(|name| {
        let offset = (edited.len() - object.len()) as u32;
        edited.extend(name.bytes().chain([0]));
        offset.to_le_bytes()
    });
    let (start, len) = (object.len() as u64, (edited.len() - object.len()) as u64);
    let mut set = |section, field: usize, value: &[u8]| {
        edited[header_at(&elf, section) + field..][..value.len()].copy_from_slice(value);
    };
    set(
        names,
        offset_of!(SectionHeader64<LE>, sh_offset),
        &start.to_le_bytes(),
    );
    set(
        names,
        offset_of!(SectionHeader64<LE>, sh_size),
        &len.to_le_bytes(),
    );

    for section in elf.sections() {
        let (name, is_large) = (section.name()?, section.size() >= TABLE_SIZE);
        let is_cold = name.starts_with(".text.unlikely.") || name.contains("ContractError");
        let is_static = name.starts_with(".rodata.") || name.starts_with(".data.");
        let new_name = match section.kind() {
            SectionKind::Text if is_cold => cold_code,
            SectionKind::ReadOnlyData | SectionKind::Data if is_static && is_large => tables,
            _ => continue,
        };
        set(
            section.index(),
            offset_of!(SectionHeader64<LE>, sh_name),
            &new_name,
        );
    }
    Ok(edited)
}
