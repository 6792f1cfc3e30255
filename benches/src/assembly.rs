//! The pieces that programs in RISC-V assembly are made of.

use eth_riscv_syscalls::Syscall;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, DATA_START};
use eth_riscv_vm::Image;
use r55::revm::primitives::Address;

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

pub fn address(number: u64) -> Address {
    Address::left_padding_from(&number.to_be_bytes())
}

/// Deployed code with these instructions and this many zeros of data.
pub fn image(code: &[u8], zeroed_len: u32) -> Vec<u8> {
    Image {
        code,
        zeroed_len,
        ..Image::default()
    }
    .to_bytes()
    .expect("the code is valid")
}

/// `setup`, then `body` for ever.
pub fn forever(setup: Vec<u8>, body: Vec<u8>) -> Vec<u8> {
    let back = -(body.len() as i32);
    [setup, body, riscv!(; jal zero, back)].concat()
}

pub fn syscall(syscall: Syscall) -> Vec<u8> {
    riscv!(; li.12 t0, syscall as i32 ; ecall)
}

/// Random two-byte arithmetic, which the interpreter runs in pairs.
pub fn random_code(len: usize, seed: u64) -> Vec<u8> {
    random_choice(len, seed, &simple())
}

/// The same with dearer instructions between, so that each needs a dispatch of its own.
pub fn unpaired_code(len: usize, seed: u64) -> Vec<u8> {
    let others = [riscv!(; c.srai a4, 1), riscv!(; c.subw a5, a2)];
    let kinds = simple().into_iter().flat_map(|first| {
        others
            .clone()
            .map(|second| [first.clone(), second].concat())
    });
    random_choice(len, seed, &kinds.collect::<Vec<_>>())
}

fn simple() -> Vec<Vec<u8>> {
    vec![
        riscv!(; c.add a1, a2),
        riscv!(; c.sub a2, a3),
        riscv!(; c.xor a3, a4),
        riscv!(; c.or a4, a1),
        riscv!(; c.and a5, a1),
        riscv!(; c.addi a1, 3),
        riscv!(; c.addiw a4, 1),
        riscv!(; c.slli a2, 1),
        riscv!(; c.srli a3, 1),
        riscv!(; c.addw a1, a5),
        riscv!(; c.andi a2, 7),
        riscv!(; c.lui a3, 4096),
    ]
}

pub fn random_choice(len: usize, mut seed: u64, kinds: &[Vec<u8>]) -> Vec<u8> {
    let mut code = Vec::with_capacity(len);
    while code.len() < len {
        seed = seed.wrapping_mul(MIXER as u64).wrapping_add(1);
        code.extend(&kinds[(seed >> 48) as usize % kinds.len()]);
    }
    code
}

/// 48 branches that no predictor can learn, on the bits of a random number in `a0`.
pub fn random_branches() -> Vec<u8> {
    let next = riscv!(; li t1, MIXER ; mul a0, a0, t1 ; addi a0, a0, 1 ; mv a1, a0);
    [next, riscv!(; slli a1, a1, 1 ; blt a1, zero, 4).repeat(48)].concat()
}

/// Makes each page of `code` start by jumping to the next.
pub fn hopping(mut code: Vec<u8>, end: Vec<u8>) -> Vec<u8> {
    let hop = riscv!(; jal zero, CODE_PAGE_SIZE as i32);
    code.chunks_mut(CODE_PAGE_SIZE as usize)
        .for_each(|page| page[..4].copy_from_slice(&hop));
    [code, end].concat()
}
