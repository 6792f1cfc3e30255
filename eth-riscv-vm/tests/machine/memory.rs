//! Protection, growth and reuse of memory.

use crate::support::{PLENTY, program, registers, restart, result, run, start};
use eth_riscv_syscalls::memory_map::*;
use eth_riscv_vm::{Exit, Image, Machine, Program, Trap, prices};
use std::sync::Arc;

const END: u64 = DATA_START + PAGE_SIZE;

fn accesses() -> [(Vec<u8>, u64); 8] {
    [
        (assemble!(lb a0, [a0]; ecall), 1),
        (assemble!(lh a0, [a0]; ecall), 2),
        (assemble!(lw a0, [a0]; ecall), 4),
        (assemble!(ld a0, [a0]; ecall), 8),
        (assemble!(sb a0, [a0]; ecall), 1),
        (assemble!(sh a0, [a0]; ecall), 2),
        (assemble!(sw a0, [a0]; ecall), 4),
        (assemble!(sd a0, [a0]; ecall), 8),
    ]
}

#[test]
fn an_access_may_end_where_memory_ends_and_no_later() {
    for (code, size) in accesses() {
        assert!(run(&code, &[END - size]).is_ok());
        let address = END - size + 1;
        assert_eq!(result(&code, &[address]), Err(Trap::BadAccess { address }));
    }
}

#[test]
fn null_code_and_aliased_addresses_fault() {
    for address in [
        0,
        CODE_START,
        DATA_START + (1 << 32),
        u64::MAX,
        u64::MAX - 7,
    ] {
        for (code, _) in accesses() {
            assert_eq!(result(&code, &[address]), Err(Trap::BadAccess { address }));
        }
        let mut machine = run(&assemble!(ecall), &[]).unwrap();
        assert_eq!(machine.buffer(address, 8), Err(Trap::BadAccess { address }));
    }
}

#[test]
fn an_empty_buffer_is_valid_anywhere_and_a_huge_one_nowhere() {
    let mut machine = run(&assemble!(ecall), &[]).unwrap();
    for address in [0, 1, u64::MAX] {
        let buffer = machine.buffer(address, 0).unwrap();
        assert_eq!(machine.bytes(buffer), []);
    }
    for len in [PAGE_SIZE + 1, (1 << 32) + 1, u64::MAX] {
        assert_eq!(
            machine.buffer(DATA_START, len),
            Err(Trap::BadAccess {
                address: DATA_START
            })
        );
    }
}

#[test]
fn the_stack_grows_when_touched_at_a_price_by_the_page() {
    let code = assemble!(sd a0, [sp, -8]; sd a0, [a0]; ld a0, [sp, -8]; ecall);
    let shallow = run(&code, &[DATA_START - PAGE_SIZE]).unwrap();
    for (address, pages) in [(DATA_START - PAGE_SIZE - 1, 2), (STACK_LIMIT, 1024)] {
        let deep = run(&code, &[address]).unwrap();
        assert_eq!(shallow.fuel() - deep.fuel(), (pages - 1) * prices::PAGE);
        assert_eq!(
            registers(&deep)[10],
            address,
            "growing keeps what the stack held"
        );
    }
}

#[test]
fn endless_recursion_overflows_the_stack() {
    let code = assemble!(again:; addi sp, sp, -16; sd ra, [sp]; jal ra, <again);
    assert_eq!(result(&code, &[]), Err(Trap::StackOverflow));
    assert_eq!(
        result(&assemble!(sb a0, [a0]), &[STACK_LIMIT - 1]),
        Err(Trap::StackOverflow)
    );
}

#[test]
fn the_heap_grows_by_whole_pages_that_are_paid_for_first() {
    let mut machine = run(&assemble!(ecall), &[]).unwrap();
    machine.set_fuel(3 * prices::PAGE - 1);
    assert_eq!(machine.grow_memory(0), Ok(END));
    assert_eq!(machine.grow_memory(PAGE_SIZE + 1), Ok(END));
    assert_eq!(machine.fuel(), prices::PAGE - 1);
    assert_eq!(machine.grow_memory(1), Err(Trap::OutOfFuel));
    assert!(machine.buffer(END, 2 * PAGE_SIZE).is_ok());
    assert!(machine.buffer(END, 2 * PAGE_SIZE + 1).is_err());
}

#[test]
fn stack_data_and_heap_share_one_limit() {
    let mut machine = run(&assemble!(ecall), &[]).unwrap();
    assert_eq!(machine.grow_memory(u64::MAX), Err(Trap::OutOfMemory));
    machine
        .grow_memory(MAX_MEMORY_SIZE - 2 * PAGE_SIZE)
        .unwrap();
    assert_eq!(machine.memory_size(), MAX_MEMORY_SIZE);
    assert_eq!(machine.grow_memory(1), Err(Trap::OutOfMemory));
    assert_eq!(
        machine.buffer(DATA_START - PAGE_SIZE - 1, 1),
        Err(Trap::OutOfMemory)
    );

    let program = program(&assemble!(ecall));
    assert_eq!(machine.start(Arc::clone(&program), 2 * PAGE_SIZE), Ok(()));
    assert_eq!(
        machine.start(program, 2 * PAGE_SIZE - 1),
        Err(Trap::OutOfMemory)
    );
    assert_eq!(machine.run(), Exit::Trap(Trap::OutOfMemory));
}

#[test]
fn static_data_is_paid_for_before_it_is_allocated() {
    let image = Image {
        code: &assemble!(ecall),
        zeroed_len: 15 << 20,
        ..Image::default()
    };
    let mut machine = Machine::with_engine(crate::both_engines::engine());
    machine.set_fuel(100 * prices::PAGE);
    let started = machine.start(Arc::new(Program::new(&image).unwrap()), MAX_MEMORY_SIZE);
    assert_eq!(
        (started, machine.memory_size()),
        (Err(Trap::OutOfFuel), PAGE_SIZE)
    );
}

#[test]
fn a_reused_machine_shows_nothing_of_the_run_before() {
    const REACH: u64 = 40 << 10;
    let code = assemble!(addi a3, zero, 1; ecall);
    let image = Image {
        code: &code,
        data: b"data",
        zeroed_len: 2000,
        ..Image::default()
    };
    let program = Arc::new(Program::new(&image).unwrap());
    let mut expected = vec![0; 2 * REACH as usize];
    expected[REACH as usize..][..4].copy_from_slice(b"data");

    let mut machine = start(&program, PLENTY);
    let fresh_registers = registers(&machine);
    for release in [false, true, false] {
        assert_eq!(registers(&machine), fresh_registers);
        assert_eq!(machine.run(), Exit::Syscall);
        machine.grow_memory(REACH).unwrap();
        let all = machine.buffer(DATA_START - REACH, 2 * REACH).unwrap();
        assert!(machine.bytes(all) == expected);
        machine.bytes_mut(all).fill(0xAA);
        if release {
            machine.release();
        }
        restart(&mut machine, &program, PLENTY);
    }
}

#[test]
fn instructions_cost_more_in_a_frame_with_much_memory() {
    let mut machine = run(&assemble!(ecall; nop; ecall), &[]).unwrap();
    machine.grow_memory(MAX_MEMORY_SIZE / 2).unwrap();
    let rate = prices::instruction_rate(machine.memory_size());
    machine.set_fuel(PLENTY + 1);
    assert_eq!((machine.run(), rate > 1), (Exit::Syscall, true));
    assert_eq!(
        PLENTY + 1 - machine.fuel(),
        rate * (prices::SIMPLE + prices::SYSCALL)
    );
}

#[test]
fn atomics_must_be_aligned() {
    let address = DATA_START + 4;
    assert!(run(&assemble!(amoadd.w a0, a0, [a0]; ecall), &[address]).is_ok());
    let misaligned = result(&assemble!(amoadd.d a0, a0, [a0]; ecall), &[address]);
    assert_eq!(misaligned, Err(Trap::MisalignedAtomic { address }));
}

#[test]
fn a_reservation_serves_one_store_and_ends_at_a_syscall() {
    let code = assemble!(
        lr.d a1, [a0]; sc.d a2, a0, [a0]; sc.d a3, a0, [a0]; lr.d a1, [a0]; ecall;
        sc.d a4, a0, [a0]; ecall
    );
    let mut machine = run(&code, &[DATA_START]).unwrap();
    assert_eq!(machine.run(), Exit::Syscall);
    assert_eq!(registers(&machine)[11..15], [DATA_START, 0, 1, 1]);
}
