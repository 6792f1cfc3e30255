//! The pieces that programs in RISC-V assembly are made of.

use eth_riscv_syscalls::Syscall;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, DATA_START};
use eth_riscv_vm::{Image, Version, rules::Rules};
use r55::revm::primitives::{Address, keccak256};

/// Assembles RISC-V instructions, each after a `;`, to bytes.
macro_rules! riscv {
    ($($instructions:tt)*) => {{
        #[allow(unused_imports)]
        use dynasmrt::{DynasmApi, DynasmLabelApi};
        let mut code = dynasmrt::VecAssembler::<dynasmrt::riscv::RiscvRelocation>::new(0);
        dynasmrt::dynasm!(code ; .arch riscv64i ; .feature IMACZba_Zbb_Zbs $($instructions)*);
        code.finalize().expect("every label is defined")
    }};
}

/// The start of a contract's data, as an immediate.
pub const DATA: i64 = DATA_START as i64;

/// The contract that the transaction calls. Others follow it.
pub const FIRST: u64 = 0x1000;

/// An odd number with no pattern in its bits.
pub const MIXER: i64 = 0x5851_F42D_4C95_7F2D;

/// The most whole pages of code that fit in a contract.
pub const LARGEST: usize = 127 * CODE_PAGE_SIZE as usize;

/// The most code that a contract can have, with parts.
pub const MOST_CODE: usize = RULES.max_code_size as usize;

pub const RULES: &Rules = Version::LATEST.rules();

/// What a contract puts on a chain.
pub struct Code {
    pub image: Vec<u8>,
    pub parts: Vec<(Address, Vec<u8>)>,
}

impl From<Vec<u8>> for Code {
    fn from(image: Vec<u8>) -> Self {
        let parts = Vec::new();
        Self { image, parts }
    }
}

pub fn address(number: u64) -> Address {
    Address::left_padding_from(&number.to_be_bytes())
}

/// An image of the latest version with these instructions.
pub fn image_of(code: &[u8]) -> Image<'_> {
    Image {
        version: Version::LATEST,
        code,
        ..Image::default()
    }
}

/// Deployed code with these instructions and this many zeros of data.
pub fn image(code: &[u8], zeroed_len: u32) -> Vec<u8> {
    let image = Image {
        zeroed_len,
        ..image_of(code)
    };
    image.to_bytes().expect("the code is valid")
}

/// The same for code of any size. What passes 60 KiB goes in parts.
pub fn in_parts(code: &[u8], zeroed_len: u32) -> Code {
    let (mut image, parts) = image_of(code).split(60 << 10, 0);
    let hashes = Vec::from_iter(parts.iter().map(keccak256));
    let addresses = hashes.iter().map(|hash| Address::from_word(*hash));
    let entries = addresses.clone().zip(&hashes);
    let table = Vec::from_iter(entries.map(|(address, hash)| [&address[..], &hash[..]].concat()));
    let table = table.concat();
    (image.parts.table, image.zeroed_len) = (&table, zeroed_len);
    Code {
        image: image.to_bytes().expect("the code is valid"),
        parts: addresses.zip(parts).collect(),
    }
}

/// `setup`, then `body` for ever.
pub fn forever(setup: Vec<u8>, body: Vec<u8>) -> Vec<u8> {
    let back = -(body.len() as i32);
    [setup, body, riscv!(; jal zero, back)].concat()
}

pub fn syscall(syscall: Syscall) -> Vec<u8> {
    riscv!(; li.12 t0, syscall as i32 ; ecall)
}
