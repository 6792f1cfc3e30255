//! Programs that make the host optimise the most code for their gas.

use super::case::{Case, TRANSACTION_GAS};
use super::frames::calling;
use crate::HAS_COMPILER;
use crate::assembly::{FIRST, LARGEST, forever, image, image_of, syscall};
use crate::random_code::{random_branches, random_choice, random_code};
use eth_riscv_syscalls::Syscall::{CallDataSize, Stop};
use eth_riscv_syscalls::memory_map::{CODE_START, MAX_MEMORY_SIZE};
use eth_riscv_vm::prices::FUEL_PER_GAS;
use eth_riscv_vm::rules::version_2::{ARITHMETIC, BRANCH, TICKS_PER_GAS};
use eth_riscv_vm::{Image, Machine, Program};
use std::sync::Arc;

/// A few million gas pays for optimising this much of any code.
const FILLING_LEN: usize = 1 << 10;

pub fn cases() -> impl Iterator<Item = Case> {
    let slow = fillings().into_iter();
    let slow = slow.map(|(name, filling)| slow_to_compile(name, &filling));
    let others: [fn() -> Case; _] = [all_jump_tables, on_the_brink];
    slow.chain(others.into_iter().map(|make| make()))
}

/// Code that is slow for one pass of the compiler or another.
fn fillings() -> [(&'static str, Vec<u8>); 10] {
    let tangle = riscv!(
        ; head: ; c.ld a1, [a2, 8] ; c.sd a3, [a1, 8] ; c.bnez a1, <head ; c.jalr a1 ; c.beqz a3, -200
    );
    let moving_pointers = [
        riscv!(; c.ld a0, [a1, 8] ; c.addi a1, 8 ; c.bnez a0, -24),
        riscv!(; c.sd a0, [a2, 64] ; c.addi a2, -8 ; c.beqz a3, -120),
        riscv!(; c.mv a1, a2 ; c.li a3, 5 ; c.beqz a4, 60),
    ];
    let carries = riscv!(
        ; mul a3, a1, a2 ; mulhu a4, a1, a2 ; c.add a1, a3 ; sltu a5, a1, a3 ; c.add a2, a4 ; c.add a2, a5
    );
    [
        ("loops", riscv!(; c.beqz a0, 0)),
        ("overlapping loops", riscv!(; c.beqz a0, -200)),
        ("indirect calls", riscv!(; c.jalr a1)),
        ("a tangle", tangle),
        (
            "moving pointers",
            random_choice(FILLING_LEN, 1, &moving_pointers),
        ),
        ("dependent loads", riscv!(; c.ld a0, [a0, 0])),
        ("atomics", riscv!(; amomin.w a0, a0, [a0])),
        (
            "branches out of the code",
            riscv!(; c.addi a0, 1 ; beq a0, a1, 2),
        ),
        ("carries", carries),
        ("random code", random_code(FILLING_LEN, 1)),
    ]
}

fn program(code: &[u8]) -> Arc<Program> {
    Arc::new(Program::new(&image_of(code)).expect("the code is valid"))
}

/// Burns just enough to be compiled, as slowly as it can. The rest of its code never runs.
fn slow_to_compile(name: &str, filling: &[u8]) -> Case {
    // Without a return after it, the compiler would take the filling for a panic, and skip it.
    let code = [
        forever(Vec::new(), random_branches()),
        filling.repeat((FILLING_LEN / filling.len()).max(1)),
        riscv!(; c.jr ra),
    ]
    .concat();
    let program = program(&code);
    let fuel = program.compile_price() * 21 / 20;

    let mut machine = Machine::default();
    machine.set_fuel(fuel);
    let started = machine.start(program.clone(), MAX_MEMORY_SIZE);
    started.expect("the fuel pays for the first page");
    machine.run();
    assert_eq!(program.is_compiled(), HAS_COMPILER, "{name}");

    Case::new(format!("slow to compile: {name}"), image(&code, 0))
        .with_gas(TRANSACTION_GAS + fuel / FUEL_PER_GAS)
}

/// Little code, and data in which every word could be the address of some.
fn all_jump_tables() -> Case {
    let code = riscv!(; c.j 0 ; c.jr ra);
    let image = Image {
        data: &(CODE_START as u32).to_le_bytes().repeat(LARGEST / 4 - 16),
        ..image_of(&code)
    };
    let price = Program::new(&image).expect("it is valid").compile_price();
    Case::new(
        "slow to compile: jump tables",
        image.to_bytes().expect("it is valid"),
    )
    .with_gas(TRANSACTION_GAS + price * 2 / FUEL_PER_GAS)
}

/// Earlier transactions have left each contract one short call from being compiled.
fn on_the_brink() -> Case {
    let contract = |seed: u64, long: u64| {
        let count = riscv!(
            ; li.32 a1, long as i32 ; bne a0, zero, >again ; li.12 a1, 200 + seed as i32
            ; again: ; addi a1, a1, -1 ; bne a1, zero, <again
        );
        let mut code = [syscall(CallDataSize), count, syscall(Stop)].concat();
        code.extend(riscv!(; c.beqz a0, 0).repeat(FILLING_LEN / 2));
        [code, riscv!(; c.jr ra)].concat()
    };
    let price = program(&contract(0, 0)).compile_price();
    let long = price / FUEL_PER_GAS * TICKS_PER_GAS / (ARITHMETIC + BRANCH) - 150;
    let count = 10;
    let copies = (0..2000).map(|seed| image(&contract(seed % count, long), 0));
    Case::new("contracts on the brink of compiling", calling(FIRST + 1, 1))
        .with_contracts(copies)
        .with_gas(3_500_000)
        .primed(count)
}
