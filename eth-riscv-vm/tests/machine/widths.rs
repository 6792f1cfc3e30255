//! Numbers that do not fit in 32 bits. A host with a narrow `usize` must not cut them short.

use crate::support::{PLENTY, program, result, run, start};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START};
use eth_riscv_vm::{Image, ImageError, PART_ENTRY_LEN, PART_SIZE, Trap, Version};

/// Addresses that differ from this one only above the low 32 bits. Some would also have its page's
/// number, if that were cut to 32 bits.
fn aliases(address: u64) -> impl Iterator<Item = u64> {
    (32..64).map(move |bit| address + (1 << bit))
}

#[test]
fn no_alias_of_an_instruction_can_be_jumped_to() {
    let code = assemble!(jalr zero, a0, 0; ecall);
    for target in aliases(CODE_START + 4) {
        assert_eq!(result(&code, &[target]), Err(Trap::BadJump { target }));
    }
}

#[test]
fn no_alias_of_memory_can_be_accessed() {
    let accesses = [
        assemble!(lb a1, [a0]; ecall),
        assemble!(sd a1, [a0]; ecall),
        assemble!(amoadd.w a1, a1, [a0]; ecall),
    ];
    for code in accesses {
        for valid in [DATA_START, DATA_START - 8] {
            assert!(run(&code, &[valid]).is_ok());
            for address in aliases(valid) {
                assert_eq!(result(&code, &[address]), Err(Trap::BadAccess { address }));
            }
        }
    }
}

#[test]
fn the_host_finds_nothing_at_an_alias() {
    let mut machine = start(&program(&assemble!(ecall)), PLENTY);
    for address in aliases(DATA_START) {
        assert_eq!(machine.buffer(address, 1), Err(Trap::BadAccess { address }));
        assert!(machine.memory_from(address).is_empty());
    }
    for address in aliases(CODE_START) {
        assert!(machine.code_from(address).is_empty());
    }
}

#[test]
fn no_alias_of_a_small_size_can_be_allocated() {
    let mut machine = start(&program(&assemble!(ecall)), PLENTY);
    for bytes in aliases(1) {
        assert_eq!(machine.grow_memory(bytes), Err(Trap::OutOfMemory));
    }
}

/// An image of version 2 with this trailer, and a table of the length that the trailer implies.
fn with_trailer(immutables_len: u32, code_len: u32, data_len: u32) -> Vec<u8> {
    let image = Image {
        version: Version::V2,
        code: &[0; 514],
        data: &[0; 1024],
        ..Image::default()
    };
    let mut bytes = image.to_bytes().unwrap();
    let trailer = [immutables_len, code_len, data_len].map(u32::to_le_bytes);
    bytes.splice(bytes.len() - size_of_val(&trailer).., trailer.concat());
    let parts = [code_len, data_len].map(|len| (len as usize).div_ceil(PART_SIZE));
    bytes.resize(bytes.len() + (parts[0] + parts[1]) * PART_ENTRY_LEN, 0);
    bytes
}

#[test]
fn lengths_in_a_trailer_do_not_wrap_when_they_are_added_up() {
    let error = |bytes: Vec<u8>| Image::parse(&bytes).err();
    assert_eq!(error(with_trailer(2, 2, 2)), None);
    for len in [1 << 31, u32::MAX - 1, u32::MAX] {
        let code = ImageError::CodeTooLarge(512 + u64::from(len));
        let data = ImageError::DataTooLarge(1024 + u64::from(len));
        let immutables = ImageError::ImmutablesTooLarge(len);
        assert_eq!(error(with_trailer(0, len, 0)), Some(code));
        assert_eq!(error(with_trailer(0, 0, len)), Some(data));
        assert_eq!(error(with_trailer(0, len, len)), Some(data));
        assert_eq!(error(with_trailer(len, 0, 0)), Some(immutables));
    }
}
