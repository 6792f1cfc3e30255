//! Programs that stall the processor.

use super::case::Case;
use crate::assembly::{DATA, MIXER, MOST_CODE, forever, image, in_parts};
use crate::random_code::{
    accesses, all_arithmetic, maze, random_branches, random_choice, random_code,
};
use eth_riscv_syscalls::memory_map::PAGE_SIZE;
use r55::revm::primitives::eip7825::TX_GAS_LIMIT_CAP;

pub fn cases() -> impl Iterator<Item = Case> {
    let mazes = [8, 16, 32, 60, 128, 256, MOST_CODE / 1024].into_iter();
    let chases = [32, 48, 64, 96, 256, 512, 1024, 2048, 8192].into_iter();
    let chases = chases.flat_map(|kib| [0, 60].map(|offset| pointer_chase(kib, offset)));
    (loops().into_iter().chain(mazes.flat_map(jumps_in))).chain(chases)
}

fn loops() -> Vec<Case> {
    let small = |name, setup, body| Case::new(name, image(&forever(setup, body), 8192));
    let data = || riscv!(; li s1, DATA);
    let largest = || riscv!(; li a0, -1 ; srli a0, a0, 1 ; li a1, 1);
    let mixed = |more: Vec<Vec<u8>>, times| {
        let more = std::iter::repeat_n(more, times).flatten();
        random_choice(30_000, 1, &Vec::from_iter(more.chain(all_arithmetic())))
    };
    let products = vec![riscv!(; mul a1, a1, a2), riscv!(; mulhsu a1, a1, a2)];
    let every_line = riscv!(; li a0, DATA + 61 ; line: ; sd a1, [a0] ; ld a1, [a0, -1]);
    let next_line = riscv!(; addi a0, a0, 64 ; bltu a0, s1, -12);
    vec![
        small("division", largest(), riscv!(; div a0, a0, a1).repeat(100)),
        small(
            "multiplication",
            largest(),
            riscv!(; mulhsu a0, a0, a0).repeat(100),
        ),
        small(
            "counting bits",
            largest(),
            riscv!(; orc.b a0, a0).repeat(100),
        ),
        small("random branches", vec![], random_branches()),
        small(
            "stores that cannot be forwarded",
            data(),
            riscv!(; sb a0, [s1, 63] ; ld a0, [s1, 60]).repeat(50),
        ),
        small(
            "stores across lines and pages",
            riscv!(; li s1, DATA + 4096),
            [every_line, next_line].concat(),
        ),
        small(
            "atomics",
            data(),
            riscv!(; amomin.w a0, a0, [s1]).repeat(100),
        ),
        small(
            "reservations, which optimised code hands over",
            data(),
            riscv!(; lr.d a0, [s1] ; sc.d a1, a0, [s1] ; jal zero, 4).repeat(30),
        ),
        small(
            "calls that never return",
            vec![],
            riscv!(; jal ra, 8 ; nop ; beq a0, zero, 8 ; ret).repeat(50),
        ),
        small(
            "returns to the wrong place",
            vec![],
            riscv!(; jal ra, 12 ; nop ; jal zero, 12 ; addi ra, ra, 4 ; ret).repeat(50),
        ),
        small("random code: compressed", vec![], random_code(30_000, 1)),
        small("random code: all arithmetic", vec![], mixed(vec![], 0)),
        small("random code: with products", vec![], mixed(products, 20)),
        small("random code: with stores", data(), mixed(accesses(), 10)),
        Case::new("random indirect jumps", indirect_jumps(0)),
        Case::new("random jumps into blocks", indirect_jumps(4)),
    ]
}

/// Code of this size that outgrows the processor's predictors and its caches of instructions.
fn jumps_in(kib: usize) -> [Case; 3] {
    let len = (kib << 10) - 4;
    let case = |name, code| {
        let name = format!("{name} in {kib} KiB of code");
        let gas = 1_000_000 + 10_000 * kib as u64;
        Case::new(name, in_parts(&forever(Vec::new(), code), 0)).with_gas(gas)
    };
    [
        case(
            "short branches",
            maze(len, 120, 2, |to| riscv!(; c.beqz a0, to)),
        ),
        case(
            "long branches",
            maze(len, 1000, 4, |to| riscv!(; beq a0, zero, to)),
        ),
        case("jumps", maze(len, len, 4, |to| riscv!(; jal zero, to))),
    ]
}

/// 1,024 blocks of 32 bytes, each of which jumps `offset` bytes into a random one.
fn indirect_jumps(offset: i32) -> Vec<u8> {
    let setup = riscv!(; li t1, MIXER ; li a0, 1 ; auipc s1, 0 ; addi s1, s1, 8);
    let block = riscv!(
        ; nop ; mul a0, a0, t1 ; srli a1, a0, 54 ; slli a1, a1, 5 ; add a1, a1, s1
        ; jalr zero, a1, offset ; ebreak ; ebreak
    );
    image(&[setup, block.repeat(1024)].concat(), 0)
}

/// Links the cache lines of a frame of this size into one cycle with no stride, and follows it.
fn pointer_chase(kib: u64, offset: i64) -> Case {
    let (size, mask) = (
        (kib << 10) as i64,
        (kib << 10).next_power_of_two() as i64 - 1,
    );
    let len = size - 2 * PAGE_SIZE as i64;
    // The cycle has a power of two of lines, so it passes over the few that are not there.
    let link = riscv!(
        ; li s1, DATA + offset ; li t1, MIXER ; li t2, mask ; li t3, len ; li a1, 0 ; mv a0, s1
        ; next: ; mul a1, a1, t1 ; addi a1, a1, 64 ; and a1, a1, t2 ; bgeu a1, t3, <next
        ; add a2, a1, s1 ; sd a2, [a0] ; mv a0, a2 ; bne a1, zero, <next
    );
    let code = forever(link, riscv!(; ld a0, [a0]).repeat(100));
    let name = format!("dependent loads in {kib} KiB, at offset {offset}");
    // With 16 MiB, linking the lines would take most of the gas.
    let gas = (1_000_000 + 2000 * kib).min(TX_GAS_LIMIT_CAP);
    Case::new(name, image(&code, len as u32 + 64)).with_gas(gas)
}
