//! From a linked ELF file to the bytecode that goes on chain.

use std::ops::Range;

use eth_riscv_syscalls::Syscall;
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, MAX_CODE_SIZE, MAX_MEMORY_SIZE};
use eth_riscv_vm::{CreationCode, Image, ImageError, Version};
use object::read::elf::{FileHeader, SectionHeader};
use object::{
    Architecture, LittleEndian as LE, Object, ObjectKind, ObjectSection, ObjectSymbol, elf,
};

use crate::object_file::Elf;
use crate::{Bytecode, instructions, parts};

pub(crate) const CONSTRUCTOR_SYMBOL: &str = "r55_construct";
const CONSTRUCTOR_SECTION: &str = ".r55.constructor";
const IMMUTABLES_SECTION: &str = ".r55.immutables";
const LINK_STATICALLY: &str = "link with `-static -nostdlib -T r55.ld`";

/// `li t0, Deploy; ecall`
const DEFAULT_CONSTRUCTOR: [u32; 2] = [(Syscall::Deploy as u32) << 20 | 5 << 7 | 0x13, 0x73];

/// Why an ELF file cannot be a contract.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PackError {
    /// It is another kind of file.
    #[error("not an ELF file; give the executable that the linker wrote")]
    NotElf,
    /// It is damaged.
    #[error("the ELF file is damaged or cut short ({0}); link or copy it again")]
    Malformed(#[from] object::Error),
    /// It is for another machine.
    #[error("built for {0}; contracts are little-endian RV64IMAC (-march=rv64imac -mabi=lp64)")]
    WrongMachine(String),
    /// It needs something that the machine lacks.
    #[error("{0} is not supported; {1}")]
    Unsupported(&'static str, &'static str),
    /// It has no instructions.
    #[error("it has no code; define `_start`, where each call begins")]
    NoCode,
    /// It has an instruction that the machine would trap on.
    #[error(
        "the machine lacks the instruction {encoding:#x} at {address:#x}; it has RV64IMAC with \
         Zba, Zbb and Zbs, and no floating point or CSRs. Compile everything with \
         -march=rv64imac, and keep data out of code sections"
    )]
    Instruction {
        /// Where the first such instruction is.
        address: u64,
        /// Its bits.
        encoding: u32,
    },
    /// A section is not where the memory map has it.
    #[error(
        "section {section} is at {found:#x?}, outside {allowed:#x?}; {}",
        placement_advice(section, found, allowed)
    )]
    Misplaced {
        /// The section's name.
        section: String,
        /// Its addresses.
        found: Range<u64>,
        /// The addresses that the memory map has for its kind.
        allowed: Range<u64>,
    },
    /// An entry is not in the code.
    #[error("the {0} is at {1:#x}, which is not in its code; define it as a function")]
    BadEntry(&'static str, u64),
    /// The machine would refuse the image.
    #[error(transparent)]
    Image(#[from] ImageError),
}

/// Whoever reads this may have linked with an `r55.ld` already, so it says why that can fail too.
fn placement_advice(section: &str, found: &Range<u64>, allowed: &Range<u64>) -> &'static str {
    match section {
        _ if allowed.contains(&found.start) => "it is too large for the machine's memory",
        ".bss" => {
            "link with `-T r55.ld`. If you did, the script is an older release's, which misplaces \
             .bss when no static has an initial value: `r55 pack --init NEW_DIR` writes today's"
        }
        ".r55.immutables" | ".r55.tables" => {
            "link with `-T r55.ld`. If you did, the script is an older release's, which lacks \
             this section: `r55 pack --init NEW_DIR` writes today's"
        }
        _ => {
            "link with `-T r55.ld`, which `r55 pack --init DIR` writes. If you did, start the \
             section's name with .text., .rodata., .data. or .bss., so that the script places it"
        }
    }
}

/// Makes bytecode of a static RISC-V executable that was linked with [`crate::LINKER_SCRIPT`].
///
/// Calls start at the file's entry point. Deployment runs the function `r55_construct`, or just
/// deploys if there is none. Code in the section `.r55.constructor` is not deployed.
/// A contract that is too large for one image gets [parts](Bytecode::parts).
///
/// # Errors
///
/// If the file is not such an executable, has an instruction that the machine lacks, or is too
/// large. [`PackError`] has a variant for each cause.
pub fn pack(elf: &[u8]) -> Result<Bytecode, PackError> {
    pack_as(elf, Version::LATEST)
}

/// As [`pack`], for a version of the rules that may not be the latest.
///
/// # Errors
///
/// As [`pack`].
pub fn pack_as(elf: &[u8], version: Version) -> Result<Bytecode, PackError> {
    let whole = pack_checked(elf, version)?;
    if whole.fits() || !allows_parts(version) {
        return Ok(whole);
    }
    Ok(parts::split(&whole, parts::ROOM)?)
}

pub(crate) fn allows_parts(version: Version) -> bool {
    version.rules().has_trailer
}

/// One image, of any size, that has only instructions which the machine has.
pub(crate) fn pack_checked(elf: &[u8], version: Version) -> Result<Bytecode, PackError> {
    let bytecode = pack_whole(elf, version, &[])?;
    let creation = CreationCode::parse(bytecode.creation())?;
    let code = [creation.image.code, creation.constructor_code].concat();
    instructions::check(&code, version)?;
    Ok(bytecode)
}

/// One image, of any size.
pub(crate) fn pack_whole(
    elf: &[u8],
    version: Version,
    attachments: &[u8],
) -> Result<Bytecode, PackError> {
    let elf = parse(elf)?;
    let Memory { mut code, data } = Memory::load(&elf, version)?;
    if code.is_empty() {
        return Err(PackError::NoCode);
    }
    let offset = |what, address: u64, len: usize| {
        let offset = address
            .checked_sub(CODE_START)
            .filter(|offset| *offset < len as u64);
        offset
            .map(|offset| offset as u32)
            .ok_or(PackError::BadEntry(what, address))
    };

    let constructor_only = elf
        .section_by_name(CONSTRUCTOR_SECTION)
        .filter(|section| section.size() > 0);
    let deployed_len = match constructor_only {
        Some(section)
            if section.address().saturating_add(section.size())
                != CODE_START + code.len() as u64 =>
        {
            return Err(PackError::Unsupported(
                "code after the section .r55.constructor",
                "link with `-T r55.ld`",
            ));
        }
        Some(section) => offset("constructor's section", section.address(), code.len())? as usize,
        None => code.len(),
    };
    let constructor_entry = match elf.symbol_by_name(CONSTRUCTOR_SYMBOL) {
        Some(symbol) => offset("constructor", symbol.address(), code.len())?,
        None if deployed_len < code.len() => {
            return Err(PackError::Unsupported(
                "constructor code without the symbol r55_construct",
                "define that function, and do not strip the file",
            ));
        }
        None => {
            code.extend(DEFAULT_CONSTRUCTOR.into_iter().flat_map(u32::to_le_bytes));
            deployed_len as u32
        }
    };

    if code.len() as u64 > version.rules().max_code_size {
        return Err(ImageError::CodeTooLarge(code.len() as u64).into());
    }

    // Memory starts as zeros, so those at the end of the data need not be stored.
    let immutables_len = immutables_len(&elf, data.len())?;
    let last = data.iter().rposition(|byte| *byte != 0);
    let (data, zeros) = data.split_at(last.map_or(0, |last| last + 1).max(immutables_len));
    let (code, constructor_code) = code.split_at(deployed_len);
    let image = Image {
        version,
        entry: offset("entry point", elf.entry(), deployed_len)?,
        code,
        data,
        zeroed_len: zeros.len() as u32,
        attachments,
        immutables_len: immutables_len as u32,
        ..Image::default()
    };
    Ok(Bytecode::of(&CreationCode {
        image,
        constructor_entry,
        constructor_code,
    })?)
}

fn immutables_len(elf: &Elf<'_>, data_len: usize) -> Result<usize, PackError> {
    let section = elf.section_by_name(IMMUTABLES_SECTION);
    match section.map(|section| (section.address(), section.size())) {
        None | Some((_, 0)) => Ok(0),
        Some((DATA_START, len)) if len <= data_len as u64 => Ok(len as usize),
        Some(_) => Err(PackError::Unsupported(
            "a section .r55.immutables that does not start the data",
            "link with the r55.ld that `r55 pack --init DIR` writes",
        )),
    }
}

fn parse(bytes: &[u8]) -> Result<Elf<'_>, PackError> {
    if !bytes.starts_with(&elf::ELFMAG) {
        return Err(PackError::NotElf);
    }
    let any = object::File::parse(bytes)?;
    if !any.is_little_endian() {
        return Err(PackError::WrongMachine("a big-endian machine".into()));
    } else if any.architecture() != Architecture::Riscv64 {
        return Err(PackError::WrongMachine(format!("{:?}", any.architecture())));
    }
    let elf = Elf::parse(bytes)?;
    if elf.elf_header().e_flags(LE) & elf::EF_RISCV_FLOAT_ABI != 0 {
        return Err(PackError::WrongMachine("hardware floating point".into()));
    }
    match elf.kind() {
        ObjectKind::Executable if elf.sections().next().is_some() => Ok(elf),
        ObjectKind::Executable => Err(PackError::Unsupported(
            "a file without section headers",
            "do not strip them",
        )),
        ObjectKind::Relocatable => Err(PackError::Unsupported(
            "an object file that is not yet linked",
            LINK_STATICALLY,
        )),
        _ => Err(PackError::Unsupported(
            "a shared or position-independent file",
            LINK_STATICALLY,
        )),
    }
}

/// The address space as the file describes it.
#[derive(Default)]
struct Memory {
    code: Vec<u8>,
    data: Vec<u8>,
}

impl Memory {
    fn load(elf: &Elf<'_>, version: Version) -> Result<Self, PackError> {
        let mut memory = Self::default();
        for section in elf.sections().filter(|section| section.size() > 0) {
            let header = section.elf_section_header();
            let has = |flag: u32| header.sh_flags(LE) & u64::from(flag) != 0;
            let lacking = match header.sh_type(LE) {
                _ if !has(elf::SHF_ALLOC) => continue,
                _ if has(elf::SHF_TLS) => Some((
                    "thread-local storage",
                    "use plain statics, since a contract has one thread",
                )),
                _ if has(elf::SHF_EXECINSTR) && has(elf::SHF_WRITE) => {
                    Some(("writable code", "link with `-T r55.ld`, and without -N"))
                }
                elf::SHT_DYNAMIC | elf::SHT_DYNSYM | elf::SHT_RELA => {
                    Some(("dynamic linking", LINK_STATICALLY))
                }
                elf::SHT_INIT_ARRAY | elf::SHT_PREINIT_ARRAY | elf::SHT_FINI_ARRAY => Some((
                    "a static constructor or destructor",
                    "call it from `_start`, and link with -nostdlib",
                )),
                _ => None,
            };
            if let Some((feature, remedy)) = lacking {
                return Err(PackError::Unsupported(feature, remedy));
            }

            let (bytes, allowed) = if has(elf::SHF_EXECINSTR) {
                (&mut memory.code, CODE_START..CODE_START + MAX_CODE_SIZE)
            } else {
                (&mut memory.data, DATA_START..DATA_START + MAX_MEMORY_SIZE)
            };
            let found = section.address()..section.address().saturating_add(section.size());
            let outgrows = allowed.contains(&found.start) && found.end > allowed.end;
            if outgrows && has(elf::SHF_EXECINSTR) && allows_parts(version) {
                return Err(ImageError::CodeTooLarge(found.end - allowed.start).into());
            } else if found.start < allowed.start || found.end > allowed.end {
                return Err(PackError::Misplaced {
                    section: section.name()?.escape_debug().to_string(),
                    found,
                    allowed,
                });
            }
            let (start, end) = (
                (found.start - allowed.start) as usize,
                (found.end - allowed.start) as usize,
            );
            bytes.resize(bytes.len().max(end), 0);
            let contents = section.data()?;
            bytes[start..][..contents.len()].copy_from_slice(contents);
        }
        Ok(memory)
    }
}
