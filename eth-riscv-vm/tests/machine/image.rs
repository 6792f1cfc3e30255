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

/// 514 bytes of code of which 512 are its own, 1 KiB of data, and a part of each.
fn in_parts(table: &[u8]) -> Image<'_> {
    Image {
        version: Version::V2,
        code: &[1; 514],
        data: &[2; 1024],
        immutables_len: 3,
        parts: Parts {
            code_len: 10,
            data_len: 7,
            table,
        },
        ..IMAGE
    }
}

#[test]
fn version_2_ends_with_its_immutables_and_parts() {
    let table = [[3; 20].as_slice(), &[4; 32], &[5; 20], &[6; 32]].concat();
    let (image, bytes) = (in_parts(&table), in_parts(&table).to_bytes().unwrap());
    let header = b"\xEF\x52\x35\x35\x02\x02\0\0\0\x02\x02\0\0\0\x04\0\0\x09\0\0\0\x01\0\0\0A";
    let trailer = b"\x03\0\0\0\x0A\0\0\0\x07\0\0\0";
    assert_eq!(
        bytes,
        [&header[..], &[2; 1024], &[1; 514], trailer, &table].concat()
    );
    assert_eq!(
        (Image::parse(&bytes), image.encoded_len()),
        (Ok(image), bytes.len())
    );
    assert_eq!((image.code_len(), image.immutables()), (522, 26..29));
    let parts = Vec::from_iter(
        image
            .parts
            .iter()
            .map(|it| (it.address, it.hash, it.len, it.is_code)),
    );
    assert_eq!(
        parts,
        [([3; 20], [4; 32], 12, true), ([5; 20], [6; 32], 9, false)]
    );
    for len in 4..bytes.len() {
        assert_eq!(Image::parse(&bytes[..len]), Err(ImageError::Truncated));
    }
}

#[test]
fn parts_and_immutables_that_make_no_sense_are_refused() {
    let good = in_parts(&[0; 104]);
    let with_parts = |code_len, data_len| Image {
        parts: Parts {
            code_len,
            data_len,
            ..good.parts
        },
        ..good
    };
    let cases = [
        (
            Image {
                version: Version::V1,
                ..good
            },
            ImageError::NotInVersion(Version::V1),
        ),
        (
            Image {
                immutables_len: 1025,
                ..good
            },
            ImageError::ImmutablesTooLarge(1025),
        ),
        (
            Image {
                code: &[1; 512],
                ..good
            },
            ImageError::MisplacedParts,
        ),
        (
            Image {
                data: &[2; 1000],
                ..good
            },
            ImageError::MisplacedParts,
        ),
        (in_parts(&[0; 52]), ImageError::MisplacedParts),
        (with_parts(11, 7), ImageError::OddCodeLength),
        (
            with_parts(512 << 10, 7),
            ImageError::CodeTooLarge((512 << 10) + 512),
        ),
        (
            with_parts(10, 513 << 10),
            ImageError::PartsTooLarge(513 << 10),
        ),
    ];
    for (image, error) in cases {
        assert_eq!(image.to_bytes(), Err(error));
    }
}

#[test]
fn joining_undoes_splitting() {
    let bytes = Vec::from_iter((0..100_000u32).map(|it| (it * 7 / 3) as u8));
    for len in [2, 510, 512, 514, 516, 24_064, 24_066, 100_000] {
        for room in [0, 512, 1024, 3000] {
            let (code, data) = (&bytes[..len], &bytes[1..len]);
            let whole = Image {
                version: Version::V2,
                code,
                data,
                ..Image::default()
            };
            let (mut image, parts) = whole.split(room, room);
            let table = vec![0; 52 * parts.len()];
            image.parts.table = &table;
            assert!(Program::new(&image).is_ok(), "{len} in {room}");
            assert_eq!(image.join(&parts), Ok((code.to_vec(), data.to_vec())));
        }
    }
}
