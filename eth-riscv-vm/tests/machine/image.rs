//! The image format.

use crate::support::{PLENTY, start};
use eth_riscv_syscalls::memory_map::{ATTACHMENTS_OFFSET, CODE_START, MAX_CODE_SIZE};
use eth_riscv_vm::{CreationCode, Exit, Image, ImageError, Parts, Program, Reg, Trap, Version};
use std::sync::Arc;

const IMAGE: Image = Image {
    version: Version::V1,
    entry: 2,
    code: &[1, 0, 0x73, 0, 0, 0],
    data: b"da",
    zeroed_len: 9,
    attachments: b"A",
    immutables_len: 0,
    parts: Parts {
        code_len: 0,
        data_len: 0,
        table: &[],
    },
};
const CREATION: CreationCode = CreationCode {
    image: IMAGE,
    constructor_entry: 6,
    constructor_code: &[0x73, 0, 0, 0],
};

/// `IMAGE` with one of the header's five numbers replaced.
fn with_field(field: usize, value: u32) -> Vec<u8> {
    let mut bytes = IMAGE.to_bytes().unwrap();
    bytes[5 + 4 * field..][..4].copy_from_slice(&value.to_le_bytes());
    bytes
}

#[test]
fn the_bytes_are_as_documented() {
    let image = b"\xEF\x52\x35\x35\x01\
        \x02\0\0\0\x06\0\0\0\x02\0\0\0\x09\0\0\0\x01\0\0\0\
        Ada\x01\0\x73\0\0\0";
    assert_eq!(IMAGE.to_bytes().unwrap(), image);
    assert_eq!(
        (Image::parse(image), IMAGE.encoded_len()),
        (Ok(IMAGE), image.len())
    );
    assert_eq!(image[ATTACHMENTS_OFFSET as usize], b'A');

    let creation = [&image[..], b"\x06\0\0\0\x04\0\0\0\x73\0\0\0"].concat();
    assert_eq!(CREATION.to_bytes().unwrap(), creation);
    assert_eq!(CREATION.encoded_len(), creation.len());
    assert_eq!(
        CreationCode::parse(&[&creation[..], b"arguments"].concat()),
        Ok(CREATION)
    );
}

#[test]
fn every_truncation_is_refused() {
    let bytes = CREATION.to_bytes().unwrap();
    for len in 0..bytes.len() {
        let error = if len < 4 {
            ImageError::NoMagic
        } else {
            ImageError::Truncated
        };
        assert_eq!(CreationCode::parse(&bytes[..len]), Err(error));
        if len < IMAGE.encoded_len() {
            assert_eq!(Image::parse(&bytes[..len]), Err(error));
        }
    }
    assert_eq!(Image::parse(&bytes), Err(ImageError::TrailingBytes(12)));
}

#[test]
fn sizes_that_lie_are_refused() {
    for size in [1 << 30, u32::MAX - 1, u32::MAX] {
        for field in [1, 2, 4] {
            assert_eq!(
                Image::parse(&with_field(field, size)),
                Err(ImageError::Truncated)
            );
        }
        let too_large = ImageError::DataTooLarge(u64::from(size) + 2);
        assert_eq!(Image::parse(&with_field(3, size)), Err(too_large));
    }
}

#[test]
fn other_versions_and_bad_code_are_refused() {
    for version in [0, 3] {
        let mut bytes = IMAGE.to_bytes().unwrap();
        bytes[4] = version;
        assert_eq!(
            Image::parse(&bytes),
            Err(ImageError::UnknownVersion(version))
        );
    }
    for entry in [1, 6, u32::MAX - 1] {
        assert_eq!(
            Image::parse(&with_field(0, entry)),
            Err(ImageError::BadEntry(entry))
        );
    }
    assert_eq!(
        Image {
            code: &[0; 5],
            ..IMAGE
        }
        .to_bytes(),
        Err(ImageError::OddCodeLength)
    );
    let code = vec![0; MAX_CODE_SIZE as usize + 2];
    let refused = Program::new(&Image {
        code: &code,
        ..IMAGE
    })
    .unwrap_err();
    assert_eq!(refused, ImageError::CodeTooLarge(MAX_CODE_SIZE + 2));
}

#[test]
fn an_entry_inside_an_instruction_traps() {
    let program = Program::new(&Image { entry: 4, ..IMAGE }).unwrap();
    let trap = Trap::BadJump {
        target: CODE_START + 4,
    };
    assert_eq!(start(&Arc::new(program), PLENTY).run(), Exit::Trap(trap));
}

#[test]
fn a_constructor_starts_at_its_own_entry_with_the_offset_of_its_arguments() {
    let mut machine = start(&Arc::new(Program::constructor(&CREATION).unwrap()), PLENTY);
    assert_eq!(
        (machine.run(), machine.pc()),
        (Exit::Syscall, CODE_START + 6)
    );
    assert_eq!(
        machine.register(Reg::A0),
        CREATION.to_bytes().unwrap().len() as u64
    );
}
