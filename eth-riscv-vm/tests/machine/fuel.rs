//! Metering: fuel belongs to the instructions as written.

use crate::support::{PLENTY, program, registers, restart, run, start};
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START, DATA_START, MAX_CODE_SIZE};
use eth_riscv_vm::prices::*;
use eth_riscv_vm::{Exit, MAX_FUEL, Machine, Reg, Trap};

const OUT_OF_FUEL: Exit = Exit::Trap(Trap::OutOfFuel);

/// The fuel used up to the first `ecall`, without its price or that of the first page.
fn used(code: &[u8], arguments: &[u64]) -> u64 {
    PLENTY - run(code, arguments).unwrap().fuel() - SYSCALL - CODE_PAGE
}

#[test]
fn each_kind_of_instruction_has_its_listed_price() {
    let kinds = [
        (assemble!(add a0, a0, a0; ecall), SIMPLE),
        (assemble!(c.add a0, a0; ecall), SIMPLE),
        (assemble!(mulhu a0, a0, a0; ecall), OTHER),
        (assemble!(auipc a0, 0; ecall), SIMPLE),
        (assemble!(sh a0, [a0]; ecall), OTHER),
        (assemble!(fence rw, rw; ecall), SIMPLE),
        (assemble!(remw a0, a0, a0; ecall), DIVIDE),
        (assemble!(ld a0, [a0]; ecall), LOAD),
        (assemble!(sb a0, [a0]; ecall), STORE),
        (assemble!(amoor.d a0, a0, [a0]; ecall), ATOMIC),
        (assemble!(beq a0, a0, 4; ecall), BRANCH),
        (assemble!(bne a0, a0, 4; ecall), BRANCH),
        (assemble!(jal ra, 4; ecall), BRANCH),
        (assemble!(jalr ra, a1, 4; ecall), INDIRECT_JUMP),
    ];
    for (code, price) in kinds {
        assert_eq!(used(&code, &[DATA_START, CODE_START]), price, "{code:02x?}");
    }
}

#[test]
fn a_jump_into_a_block_pays_for_what_it_runs() {
    const LEN: u64 = 700;
    let body = assemble!(addi a1, a1, 1).repeat(LEN as usize);
    let code = [assemble!(jalr zero, a0, 4), body, assemble!(ecall)].concat();
    for skipped in 0..=LEN {
        let machine = run(&code, &[CODE_START + 4 * skipped]).unwrap();
        assert_eq!(machine.register(Reg::A1), LEN - skipped);
        let page_of = |instruction: u64| 4 * instruction / CODE_PAGE_SIZE;
        let pages = page_of(LEN + 1) - page_of(skipped + 1).max(1) + 2;
        let instructions = INDIRECT_JUMP + (LEN - skipped) * SIMPLE + SYSCALL;
        assert_eq!(PLENTY - machine.fuel(), instructions + pages * CODE_PAGE);
    }
}

#[test]
fn each_frame_pays_once_for_each_page_of_code_that_it_enters() {
    let mut code = assemble!(again:; jal ra, 4096; addi a0, a0, -1; bne a0, zero, <again; ecall);
    code.resize(4096, 0);
    code.extend(assemble!(ret));
    code.resize(64 << 10, 0);
    let (program, round) = (program(&code), 2 * BRANCH + INDIRECT_JUMP + SIMPLE);
    let mut machine = Machine::with_engine(crate::both_engines::engine());
    for rounds in [1, 5] {
        restart(&mut machine, &program, PLENTY);
        machine.set_register(Reg::A0, rounds);
        assert_eq!(machine.run(), Exit::Syscall);
        assert_eq!(
            PLENTY - machine.fuel(),
            2 * CODE_PAGE + rounds * round + SYSCALL
        );
    }
}

#[test]
fn the_last_page_of_the_largest_code_is_paid_for_like_any_other() {
    let mut code = assemble!(again:; jalr a1; addi a0, a0, -1; bne a0, zero, <again; ecall);
    let last_page = MAX_CODE_SIZE - CODE_PAGE_SIZE;
    code.resize(last_page as usize, 0);
    code.extend(assemble!(ret));
    let round = 2 * INDIRECT_JUMP + SIMPLE + BRANCH;
    let used = used(&code, &[5, CODE_START + last_page]);
    assert_eq!(used, CODE_PAGE + 5 * round);
}

#[test]
fn endless_loops_stop_within_the_work_that_was_paid_for() {
    const FUEL: u64 = 1_000_000;
    let direct = assemble!(again:; addi a0, a0, 1; j <again);
    let indirect = assemble!(auipc a1, 0; addi a0, a0, 1; jalr zero, a1, 0);
    for (code, round) in [
        (direct, SIMPLE + BRANCH),
        (indirect, 2 * SIMPLE + INDIRECT_JUMP),
    ] {
        let mut machine = start(&program(&code), CODE_PAGE + FUEL);
        assert_eq!(machine.run(), OUT_OF_FUEL);
        assert_eq!(machine.register(Reg::A0), FUEL / round);
    }
    assert_eq!(
        start(&program(&assemble!(jal zero, 0)), FUEL).run(),
        OUT_OF_FUEL
    );
}

#[test]
fn a_program_finishes_with_exactly_its_fuel_and_with_no_less() {
    // Counts the Collatz steps of 27, and pushes each number, so that the stack grows on the way.
    let program = program(&assemble!(
        addi a1, zero, 27; addi a3, zero, 1;
        step:; addi a0, a0, 1; addi sp, sp, -16; sd a1, [sp]; andi a2, a1, 1; bne a2, zero, >odd;
        srli a1, a1, 1; bne a1, a3, <step; ecall;
        odd:; sh1add a1, a1, a1; addi a1, a1, 1; j <step
    ));
    let mut unlimited = start(&program, PLENTY);
    assert_eq!(
        (unlimited.run(), unlimited.register(Reg::A0)),
        (Exit::Syscall, 111)
    );
    let needed = PLENTY - unlimited.fuel();
    for fuel in 0..needed {
        assert_eq!(start(&program, fuel).run(), OUT_OF_FUEL, "with {fuel}");
    }
    let mut exact = start(&program, needed);
    assert_eq!((exact.run(), exact.fuel()), (Exit::Syscall, 0));
    assert_eq!(registers(&exact), registers(&unlimited));
}

#[test]
fn long_runs_need_little_of_the_hosts_stack() {
    let straight = [assemble!(c.addi a0, 1).repeat(500_000), assemble!(ecall)].concat();
    let looping = assemble!(again:; addi a0, a0, -1; bne a0, zero, <again; ecall);
    let thread = std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(move || {
            let more_pages = 1_000_000 / CODE_PAGE_SIZE;
            assert_eq!(
                used(&straight, &[]),
                500_000 * SIMPLE + more_pages * CODE_PAGE
            );
            assert_eq!(used(&looping, &[500_000]), 500_000 * (SIMPLE + BRANCH));
        });
    thread.unwrap().join().unwrap();
}

#[test]
fn fuel_is_clamped_and_never_overdrawn() {
    let mut machine = start(&program(&assemble!(ecall)), u64::MAX);
    assert_eq!(
        (machine.run(), machine.fuel()),
        (Exit::Syscall, MAX_FUEL - CODE_PAGE - SYSCALL)
    );
    machine.set_fuel(5);
    assert_eq!(
        (machine.charge(6), machine.charge(5)),
        (Err(Trap::OutOfFuel), Ok(()))
    );
}

#[test]
fn the_page_of_prices_has_these_numbers() {
    let page = include_str!("../../../docs/prices.md").replace(',', "");
    macro_rules! rows {
        ($($name:ident)*) => { [$(format!("| `{}` | {} |", stringify!($name), $name)),*] };
    }
    let prices = rows!(
        SIMPLE STORE BRANCH LOAD DIVIDE ATOMIC INDIRECT_JUMP SYSCALL OTHER ENTRY ENTRY_PER_CODE_PAGE
        CODE_PAGE PAGE COPY_PER_WORD CREATE_PER_WORD COMPILE_BASE COMPILE_PER_BYTE
        COMPILE_PER_DATA_BYTE COMPILE_PER_BLOCK
    );
    let rates = [512, 1024, 2048, 16384]
        .map(|kib| format!("| Up to {kib} KiB | {} |", instruction_rate(kib << 10)));
    let version_2 = {
        use eth_riscv_vm::rules::version_2::{
            ARITHMETIC, ATOMIC, BRANCH, COUNT, DIVIDE, INDIRECT_JUMP, JUMP, LOAD, MULTIPLY, STORE,
        };
        rows!(ARITHMETIC MULTIPLY COUNT DIVIDE STORE LOAD ATOMIC BRANCH JUMP INDIRECT_JUMP)
    };
    for row in prices.iter().chain(&rates).chain(&version_2) {
        assert!(page.contains(row), "{row}");
    }
}
