//! The prices of version 2, against the figures and the formula of `docs/prices.md`.

use crate::encodings::{ARITHMETIC, MEMORY, instance};
use crate::support::{ECALL, PLENTY, start, words};
use eth_riscv_syscalls::memory_map::DATA_START;
use eth_riscv_vm::{Exit, Image, Machine, Program, Reg, Trap, Version};
use std::collections::BTreeMap;
use std::sync::Arc;

/// With this many KiB of memory, the first page of stack included.
fn program(code: &[u8], kib: u32) -> Arc<Program> {
    let image = Image {
        version: Version::V2,
        code,
        zeroed_len: (kib - 1) << 10,
        ..Image::default()
    };
    Arc::new(Program::new(&image).unwrap())
}

/// The gas up to the first syscall, with `rounds` in `a0` and the address of the data in `a1`.
fn gas(program: &Arc<Program>, rounds: u64) -> f64 {
    let mut machine = start(program, PLENTY);
    machine.set_register(Reg::A0, rounds);
    machine.set_register(Reg::A1, DATA_START);
    assert_eq!(machine.run(), Exit::Syscall);
    (PLENTY - machine.fuel()) as f64 / 16.0
}

fn looping(body: &[u8]) -> Vec<u8> {
    let back = -(body.len() as i32) - 8;
    [
        body,
        &assemble!(addi a0, a0, -1; beq a0, zero, 8; jal zero, back),
        &words(&[ECALL]),
    ]
    .concat()
}

/// The ticks of one round, long after the warm-up, at the program's rate.
fn ticks_of_round(program: &Arc<Program>) -> f64 {
    (gas(program, 21_280) - gas(program, 20_000)) * 128.0 / 1280.0
}

fn ticks(body: &[u8]) -> u64 {
    let [with, without] = [body, &[]].map(|body| ticks_of_round(&program(&looping(body), 2)));
    (with - without) as u64
}

#[test]
fn each_class_has_its_price() {
    let classes = [
        (7, assemble!(slli a2, a2, 1)),
        (7, assemble!(slliw a2, a2, 1)),
        (7, assemble!(c.mv a2, a3)),
        (9, assemble!(mulhsu a2, a2, a3)),
        (16, assemble!(clz a2, a2)),
        (48, assemble!(remuw a2, a2, a3)),
        (20, assemble!(lhu a2, [a1])),
        (12, assemble!(sd a2, [a1])),
        (12, assemble!(sh a2, [a1])),
        (384, assemble!(amoadd.d a2, a2, [a1])),
        (20, assemble!(bne a0, a0, 4)),
        (32, assemble!(jal a2, 4)),
        (7 + 112, assemble!(auipc a2, 0; jalr zero, a2, 8)),
    ];
    for (price, body) in classes {
        assert_eq!(ticks(&body), price, "{body:02x?}");
    }
}

#[test]
fn no_instruction_has_a_price_of_its_own() {
    // With `a2` as its destination and its second source, and `a1` as its first.
    let count_by_price = |encodings: &[_]| {
        let mut counts = BTreeMap::new();
        for &encoding in encodings {
            let word = instance(encoding, 12 << 7 | 11 << 15 | 12 << 20);
            *counts.entry(ticks(&words(&[word]))).or_insert(0) += 1;
        }
        Vec::from_iter(counts)
    };
    let others = ARITHMETIC.len() - 5 - 7 - 8;
    assert_eq!(
        count_by_price(ARITHMETIC),
        [(7, others), (9, 5), (16, 7), (48, 8)]
    );
    assert_eq!(
        count_by_price(MEMORY),
        [(12, 4), (20, 7), (384, MEMORY.len() - 11)]
    );
}

#[test]
fn the_warm_up_is_as_documented() {
    let program = program(&looping(&[]), 2);
    // One page, with four instructions of which two are jumps.
    let (page, fund, syscall) = (200.0, 1000.0 + 200.0 + 4.0 * 1.5 + 2.0 * 2.0, 3.0);
    for (storage_gas, rebate) in [(0, 0.0), (100, 31.25), (2100, 656.25), (22_100, 656.25)] {
        for rounds in [1, 500, 2200, 2221, 2222, 2240, 2262, 2263, 50_000] {
            let listed = (59 * rounds) as f64 / 128.0;
            let funded = (64.0 * (listed - 1024.0)).clamp(0.0, fund);
            let surcharge = 5.5 * listed.min(1024.0) + funded;
            let gas = page + syscall + listed + (surcharge - rebate).max(0.0);

            let mut machine = start(&program, PLENTY);
            machine.credit_storage(storage_gas);
            machine.set_register(Reg::A0, rounds);
            assert_eq!(machine.run(), Exit::Syscall);
            assert_eq!(
                PLENTY - machine.fuel(),
                (16.0 * gas).ceil() as u64,
                "{rounds} rounds"
            );
        }
    }
}

#[test]
fn the_rate_rises_smoothly_with_memory() {
    let round = |kib| ticks_of_round(&program(&looping(&[]), kib)) / 59.0;
    assert_eq!(
        [2, 32, 48, 64, 512, 2048].map(round),
        [1.0, 1.0, 1.25, 1.5, 2.5, 10.0]
    );
    // An allocation is rounded up by half at most, which never doubles the price.
    let mut kib = 16;
    while kib < 10_000 {
        assert!(
            (1.0..2.0).contains(&(round(kib * 3 / 2) / round(kib))),
            "{kib} KiB"
        );
        kib = kib * 5 / 4;
    }
}

#[test]
fn each_page_of_memory_costs_a_little_more_than_the_last() {
    let gas_of = |kib| {
        let mut machine = Machine::default();
        machine.set_fuel(PLENTY);
        machine
            .start(program(&words(&[ECALL]), kib), u64::MAX)
            .unwrap();
        (PLENTY - machine.fuel()) / 16
    };
    // 16 gas for each KiB, and 6 more for each KiB and each MiB of the whole.
    assert_eq!([1, 1024, 16_384].map(gas_of), [16, 1024 * 22, 16_384 * 112]);
}

#[test]
fn the_rate_rises_with_the_jumps_in_the_code_that_a_frame_has_reached() {
    let round = |pages: usize, is_reached: bool| {
        // Each page has 248 jumps, and so a spread of 256.
        let page = [
            assemble!(c.j 512),
            assemble!(c.j 0).repeat(247),
            vec![0; 16],
        ]
        .concat();
        let pieces = [page.repeat(pages), looping(&[])];
        let code = if is_reached {
            pieces.concat()
        } else {
            [&pieces[1][..], &pieces[0]].concat()
        };
        ticks_of_round(&program(&code, 2)) / 59.0
    };
    assert_eq!(
        [round(11, true), round(32, true), round(300, true)],
        [1.0, 2.5, 20.0]
    );
    assert_eq!(round(300, false), 1.0);
}

#[test]
fn a_run_needs_exactly_the_fuel_that_it_takes() {
    let body = assemble!(addi sp, sp, -32; sd a0, [sp]; lr.d a2, [a1]);
    let program = program(&looping(&body), 30);
    for rounds in [1, 100, 280, 284, 286, 288, 292, 3000] {
        let needed = (gas(&program, rounds) * 16.0) as u64;
        for (fuel, exit) in [
            (needed, Exit::Syscall),
            (needed - 1, Exit::Trap(Trap::OutOfFuel)),
        ] {
            let mut machine = start(&program, fuel);
            machine.set_register(Reg::A0, rounds);
            machine.set_register(Reg::A1, DATA_START);
            assert_eq!(machine.run(), exit, "{rounds} rounds");
        }
    }
}
