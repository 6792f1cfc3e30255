//! Programs that make the host load code or find memory, in frame after frame.

use super::case::Case;
use crate::assembly::{
    Code, DATA, FIRST, LARGEST, MOST_CODE, RULES, forever, image, image_of, in_parts, syscall,
};
use crate::random_code::{hopping, random_choice, random_code};
use eth_riscv_syscalls::Syscall::{
    self, Call, Create, Deploy, ExtCodeSize, GrowMemory, Return, Revert, Stop,
};
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, STACK_LIMIT};
use eth_riscv_vm::{CreationCode, Image, rules::EVM_CODE_SIZE};

/// Each is made when its turn comes, as some hold 100 MB.
pub fn cases() -> impl Iterator<Item = Case> {
    let cases: [fn() -> Case; _] = [
        || repeated("an empty contract", image(&syscall(Stop), 0)),
        || {
            repeated(
                "300 KiB of heap",
                image(&growing(300 << 10, syscall(Stop)), 0),
            )
        },
        || {
            repeated(
                "15 MiB of heap",
                image(&growing(15 << 20, syscall(Stop)), 0),
            )
            .with_gas(8_000_000)
        },
        || {
            repeated(
                "returning 256 KiB",
                image(
                    &growing(
                        256 << 10,
                        [riscv!(; li a1, 256 << 10), syscall(Return)].concat(),
                    ),
                    0,
                ),
            )
        },
        || repeated("a stack grown by the page", image(&deepening(), 0)),
        || repeated("60 KB of data", with_data(&[1; 60_000], &syscall(Stop))),
        || Case::new("deep recursion", calling(FIRST, 0)).with_gas(8_000_000),
        || {
            flood("cold contracts, one page each", 1400, |seed| {
                padded(syscall(Stop), LARGEST, seed)
            })
        },
        || free_pages(EVM_CODE_SIZE - 512),
        || free_pages(LARGEST),
        || sizes_of(|seed| padded(Vec::new(), LARGEST, seed)),
        || warm("one large contract", 1),
        || warm("more large contracts than are remembered", 17),
        || {
            flood("cold contracts in parts, every page", 20, |seed| {
                let code = random_choice(MOST_CODE - 512, seed, &rare());
                in_parts(&hopping(code, syscall(Stop)), 0)
            })
        },
        || {
            Case::new("warm calls through every page", calling_each(1))
                .with_contracts([image(&hopping(random_code(32 << 10, 1), syscall(Stop)), 0)])
        },
        || every_page("arithmetic", |seed| random_code(LARGEST, seed)),
        || every_page("jumps", |seed| random_choice(LARGEST, seed, &jumps())),
        || {
            every_page("rare instructions", |seed| {
                random_choice(LARGEST, seed, &rare())
            })
        },
        creating,
    ];
    cases.into_iter().map(|make| make())
}

/// Calls contract `first`, and then for ever the one `step` further, each with all its gas.
pub fn calling(first: u64, step: i32) -> Vec<u8> {
    touching(Call, first, step)
}

/// The same with a call, or with another syscall that takes an address.
fn touching(kind: Syscall, first: u64, step: i32) -> Vec<u8> {
    let setup = riscv!(; li s1, first as i64 ; li a1, DATA + 32 ; li a2, DATA);
    let next = riscv!(; rev8 t1, s1 ; sd t1, [a1, 12] ; addi s1, s1, step);
    let operand = match kind {
        Call => riscv!(; li.12 a0, -1),
        _ => riscv!(; mv a0, a1),
    };
    image(&forever(setup, [next, operand, syscall(kind)].concat()), 64)
}

/// Calls each of the `count` contracts after the first, in turn and for ever.
pub fn calling_each(count: i32) -> Vec<u8> {
    let setup =
        riscv!(; li s2, FIRST as i64 + 1 ; li.12 s3, count ; li a1, DATA + 32 ; li a2, DATA);
    let next = riscv!(
        ; addi s1, s1, 1 ; remu s1, s1, s3 ; add t1, s1, s2 ; rev8 t1, t1 ; sd t1, [a1, 12]
        ; li.12 a0, -1
    );
    image(&forever(setup, [next, syscall(Call)].concat()), 64)
}

fn sizes_of(contract: impl Fn(u64) -> Vec<u8>) -> Case {
    Case::new(
        "the sizes of cold contracts",
        touching(ExtCodeSize, FIRST + 1, 1),
    )
    .with_contracts((0..400).map(contract))
}

/// Loads of the largest images, and of the largest EVM code. Each has the same random bytes.
pub fn largest_loads() -> [Case; 2] {
    [
        sizes_of(|seed| image(&random_code(LARGEST, seed), 0)),
        sizes_of(|seed| random_code(EVM_CODE_SIZE, seed)),
    ]
}

fn warm(name: &str, count: u64) -> Case {
    Case::new(format!("warm calls to {name}"), calling_each(count as i32))
        .with_contracts((0..count).map(|seed| padded(syscall(Stop), LARGEST, seed)))
}

/// Cold contracts of this size, each run on as many pages as are free.
fn free_pages(len: usize) -> Case {
    let name = format!(
        "cold contracts of {} KiB, their free pages",
        len.div_ceil(1024)
    );
    flood(&name, 1400, |seed| {
        let free = (RULES.free_code_pages as usize - 1) * CODE_PAGE_SIZE as usize;
        let mut code = hopping(random_choice(free, seed, &rare()), syscall(Stop));
        code.extend(random_code(len - code.len(), seed));
        image(&code, 0)
    })
}

fn repeated(name: &str, child: Vec<u8>) -> Case {
    Case::new(format!("calls to {name}"), calling(FIRST + 1, 0)).with_contracts([child])
}

/// There are more contracts than the gas can reach.
pub fn flood<C: Into<Code>>(name: &str, count: u64, contract: impl Fn(u64) -> C) -> Case {
    Case::new(name, calling(FIRST + 1, 1))
        .with_contracts((0..count).map(contract))
        .with_gas(3_500_000)
}

fn with_data(data: &[u8], code: &[u8]) -> Vec<u8> {
    Image {
        data,
        ..image_of(code)
    }
    .to_bytes()
    .expect("the code is valid")
}

fn growing(bytes: i64, then: Vec<u8>) -> Vec<u8> {
    [riscv!(; li a0, bytes), syscall(GrowMemory), then].concat()
}

fn deepening() -> Vec<u8> {
    let down = riscv!(; li t1, STACK_LIMIT as i64 ; lower: ; addi sp, sp, -1024 ; sb zero, [sp] ; bltu t1, sp, <lower);
    [down, syscall(Stop)].concat()
}

/// `code`, then long instructions up to this size: those are the slowest to load.
fn padded(mut code: Vec<u8>, len: usize, seed: u64) -> Vec<u8> {
    code.extend(random_code(CODE_PAGE_SIZE as usize - code.len(), seed));
    code.resize(len, 0x13);
    image(&code, 0)
}

fn every_page(name: &str, code: impl Fn(u64) -> Vec<u8>) -> Case {
    flood(
        &format!("cold contracts, every page: {name}"),
        300,
        |seed| image(&hopping(code(seed), syscall(Stop)), 0),
    )
}

/// Some stay on their page, and some leave it.
fn jumps() -> Vec<Vec<u8>> {
    vec![
        riscv!(; c.j 2),
        riscv!(; c.j 1000),
        riscv!(; c.beqz a0, 2),
        riscv!(; c.bnez a0, -250),
        riscv!(; c.j -250),
    ]
}

/// The decoder's table does not settle most of these.
fn rare() -> Vec<Vec<u8>> {
    vec![
        riscv!(; clz a0, a0),
        riscv!(; cpopw a0, a0),
        riscv!(; rev8 a0, a0),
        riscv!(; zext.h a0, a0),
        riscv!(; lr.d a0, [a0]),
        riscv!(; ecall),
        riscv!(; c.j 1000 ; c.j 2),
        riscv!(; c.j 2 ; c.nop),
    ]
}

/// Creates for ever, with a constructor that enters every page and then reverts.
fn creating() -> Case {
    let deploy = syscall(Deploy);
    let constructor_code = &hopping(random_code(LARGEST, 1), syscall(Revert));
    let creation = CreationCode {
        image: image_of(&deploy),
        constructor_entry: deploy.len() as u32,
        constructor_code,
    };
    let creation = creation.to_bytes().expect("the code is valid");
    let setup = riscv!(; li a1, DATA ; li a2, creation.len() as i64);
    let code = forever(
        setup,
        [riscv!(; addi a0, sp, -32), syscall(Create)].concat(),
    );
    Case::new("creation", with_data(&creation, &code))
}
