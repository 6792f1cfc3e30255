//! Packing ELF files that the builder did not make.

use eth_riscv_syscalls::Syscall;
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START};
use eth_riscv_vm::{CreationCode, Program};
use object::write::elf::{FileHeader, SectionHeader, Writer};
use object::{Endianness, elf};
use r55_compile::pack;

use crate::project::run;

/// `unimp; li t0, 0xF3; li a0, 42; ecall`
const CODE: [u8; 16] = [
    0x73, 0x10, 0, 0xC0, 0x93, 2, 0x30, 0x0F, 0x13, 5, 0xA0, 2, 0x73, 0, 0, 0,
];

/// A file with one section of code and one of zeroed data.
struct Executable {
    header: FileHeader,
    is_64: bool,
    endianness: Endianness,
    code: Vec<u8>,
    code_address: u64,
    zeroed_flags: u32,
    zeroed_len: u64,
}

impl Executable {
    fn valid() -> Self {
        let header = FileHeader {
            os_abi: 0,
            abi_version: 0,
            e_type: elf::ET_EXEC,
            e_machine: elf::EM_RISCV,
            e_entry: CODE_START + 4,
            e_flags: 0,
        };
        Self {
            header,
            is_64: true,
            endianness: Endianness::Little,
            code: CODE.to_vec(),
            code_address: CODE_START,
            zeroed_flags: elf::SHF_ALLOC,
            zeroed_len: 100,
        }
    }

    fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(self.endianness, self.is_64, &mut bytes);
        writer.reserve_file_header();
        let offset = writer.reserve(self.code.len(), 1) as u64;
        let sections = [
            (
                ".text",
                elf::SHT_PROGBITS,
                elf::SHF_ALLOC | elf::SHF_EXECINSTR,
                self.code_address,
                self.code.len() as u64,
            ),
            (
                ".bss",
                elf::SHT_NOBITS,
                self.zeroed_flags,
                DATA_START,
                self.zeroed_len,
            ),
        ];
        let sections = sections.map(|(name, sh_type, flags, sh_addr, sh_size)| {
            writer.reserve_section_index();
            let name = Some(writer.add_section_name(name.as_bytes()));
            SectionHeader {
                name,
                sh_type,
                sh_flags: flags.into(),
                sh_addr,
                sh_offset: offset,
                sh_size,
                sh_link: 0,
                sh_info: 0,
                sh_addralign: 1,
                sh_entsize: 0,
            }
        });
        writer.reserve_shstrtab_section_index();
        writer.reserve_shstrtab();
        writer.reserve_section_headers();

        writer.write_file_header(&self.header).unwrap();
        writer.write(&self.code);
        writer.write_shstrtab();
        writer.write_null_section_header();
        sections
            .iter()
            .for_each(|section| writer.write_section_header(section));
        writer.write_shstrtab_section_header();
        bytes
    }
}

#[test]
fn a_file_without_a_constructor_just_deploys() {
    let bytecode = pack(&Executable::valid().bytes()).unwrap();
    let creation = CreationCode::parse(bytecode.creation()).unwrap();
    assert_eq!(creation.image.to_bytes().unwrap(), bytecode.deployed());
    assert_eq!(
        (creation.image.code, creation.image.zeroed_len),
        (&CODE[..], 100)
    );
    assert_eq!(
        run(Program::constructor(&creation).unwrap(), 0).0,
        Syscall::Deploy
    );
    assert_eq!(
        run(Program::new(&creation.image).unwrap(), 0),
        (Syscall::Return, 42)
    );
}

#[test]
fn what_is_unsupported_is_named() {
    let refused = |message: &str, spoil: fn(&mut Executable)| {
        let mut executable = Executable::valid();
        spoil(&mut executable);
        let error = pack(&executable.bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    };
    refused("built for X86_64", |file| {
        file.header.e_machine = elf::EM_X86_64
    });
    refused("built for Riscv32", |file| file.is_64 = false);
    refused("floating point", |file| {
        file.header.e_flags = elf::EF_RISCV_FLOAT_ABI_DOUBLE
    });
    refused("not yet linked", |file| file.header.e_type = elf::ET_REL);
    refused("position-independent", |file| {
        file.header.e_type = elf::ET_DYN
    });
    refused("entry point is at 0x10010", |file| {
        file.header.e_entry = CODE_START + 16
    });
    refused("section .text is at 0x80000000..0x80000010", |file| {
        file.code_address = 1 << 31
    });
    refused("big-endian", |file| file.endianness = Endianness::Big);
    refused("no code", |file| file.code.clear());
    // `fadd.d fa0, fa0, fa1`, `rdcycle a0` and `c.fld fa0, 0(a0)`
    refused("0x2b57553 at 0x10010", |file| {
        file.code.extend(0x02B5_7553_u32.to_le_bytes())
    });
    refused("0xc0002573 at 0x10010", |file| {
        file.code.extend(0xC000_2573_u32.to_le_bytes())
    });
    refused("0x2108 at 0x10010", |file| {
        file.code.extend(0x2108_u16.to_le_bytes())
    });
    refused("thread-local", |file| file.zeroed_flags |= elf::SHF_TLS);
    refused("section .bss", |file| file.zeroed_len = u64::MAX);
}

#[test]
fn no_damage_makes_the_packer_panic() {
    let bytes = Executable::valid().bytes();
    for position in 0..bytes.len() {
        assert!(pack(&bytes[..position]).is_err());
        for value in [0, 1, 0x7F, 0xFF] {
            let mut damaged = bytes.clone();
            damaged[position] = value;
            if let Ok(bytecode) = pack(&damaged) {
                CreationCode::parse(bytecode.creation()).unwrap();
            }
        }
    }
}
