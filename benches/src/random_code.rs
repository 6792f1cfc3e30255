//! Code that no branch predictor can learn.

use crate::assembly::MIXER;
use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;

/// Random numbers, the same in every run.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(MIXER as u64).wrapping_add(1);
        (self.0 >> 40) as usize % bound
    }
}

pub fn random_choice(len: usize, seed: u64, kinds: &[Vec<u8>]) -> Vec<u8> {
    let (mut code, mut dice) = (Vec::with_capacity(len), Dice(seed));
    while code.len() < len {
        code.extend(&kinds[dice.below(kinds.len())]);
    }
    code
}

/// Two-byte arithmetic, which gives a page the most instructions.
pub fn random_code(len: usize, seed: u64) -> Vec<u8> {
    random_choice(len, seed, &compressed_arithmetic())
}

pub fn compressed_arithmetic() -> Vec<Vec<u8>> {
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
        riscv!(; c.srai a4, 1),
        riscv!(; c.subw a5, a2),
    ]
}

/// Instructions of the cheapest class, for as many of the interpreter's handlers as can be. Each waits for the one before.
pub fn all_arithmetic() -> Vec<Vec<u8>> {
    macro_rules! each {
        ($operands:tt: $($name:ident $(. $suffix:ident)?)*) => {
            [$(each!(@one $operands $name $(. $suffix)?)),*].to_vec()
        };
        (@one [$($operand:tt)*] $($name:tt)*) => { riscv!(; $($name)* $($operand)*) };
    }
    [
        each!([a1, a1, a2]: add sub sll slt sltu xor srl sra or and addw subw sllw srlw sraw),
        each!([a1, a1, a2]: add.uw sh1add sh3add sh2add.uw andn orn xnor max minu rol rorw bclr bext),
        each!([a1, a1, 5]: addi slti xori ori andi slli srli srai addiw srliw rori roriw bseti),
        each!([a1, a1]: sext.b zext.h rev8),
    ]
    .concat()
}

/// The cheapest accesses, to the memory at `s1`.
pub fn accesses() -> Vec<Vec<u8>> {
    vec![
        riscv!(; sb a1, [s1]),
        riscv!(; sh a1, [s1, 8]),
        riscv!(; c.sw a1, [s1, 16]),
        riscv!(; c.sd a1, [s1, 24]),
    ]
}

/// 48 branches on the bits of a random number in `a0`.
pub fn random_branches() -> Vec<u8> {
    let next = riscv!(; li t1, MIXER ; mul a0, a0, t1 ; addi a0, a0, 1 ; mv a1, a0);
    [next, riscv!(; slli a1, a1, 1 ; blt a1, zero, 4).repeat(48)].concat()
}

/// Code of which each instruction jumps to another, in a random order within each `window` of
/// bytes, and from the last to the first. `jump` assembles a jump of `size` bytes.
pub fn maze(len: usize, window: usize, size: usize, jump: impl Fn(i32) -> Vec<u8>) -> Vec<u8> {
    let (mut order, mut dice) = (Vec::from_iter((0..len).step_by(size)), Dice(len as u64));
    for places in order[1..].chunks_mut(window / size) {
        for last in 1..places.len() {
            places.swap(last, dice.below(last + 1));
        }
    }
    let mut code = vec![0; len];
    for (index, &at) in order.iter().enumerate() {
        let next = order.get(index + 1).copied().unwrap_or(len);
        code[at..at + size].copy_from_slice(&jump(next as i32 - at as i32));
    }
    code
}

/// Makes each page of `code` start by jumping to the next.
pub fn hopping(mut code: Vec<u8>, end: Vec<u8>) -> Vec<u8> {
    code.truncate(code.len() - code.len() % CODE_PAGE_SIZE as usize);
    let hop = riscv!(; jal zero, CODE_PAGE_SIZE as i32);
    for page in code.chunks_mut(CODE_PAGE_SIZE as usize) {
        page[..4].copy_from_slice(&hop);
    }
    [code, end].concat()
}
