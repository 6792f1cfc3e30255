//! Programs that stall the processor.

use super::case::Case;
use crate::assembly::{DATA, MIXER, forever, image, random_branches, random_code, unpaired_code};
use eth_riscv_syscalls::memory_map::PAGE_SIZE;
use r55::revm::primitives::eip7825::TX_GAS_LIMIT_CAP;

pub fn cases() -> impl Iterator<Item = Case> {
    let small = |name, setup, body| Case::new(name, image(&forever(setup, body), 1024));
    let data = || riscv!(; li s1, DATA);
    let largest = || riscv!(; li a0, -1 ; srli a0, a0, 1 ; li a1, 1);
    let loops = [
        small("division", largest(), riscv!(; div a0, a0, a1).repeat(100)),
        small(
            "multiplication",
            largest(),
            riscv!(; mulhsu a0, a0, a0).repeat(100),
        ),
        small("random branches", vec![], random_branches()),
        small(
            "stores that cannot be forwarded",
            data(),
            riscv!(; sb a0, [s1, 63] ; ld a0, [s1, 60]).repeat(50),
        ),
        small(
            "atomics",
            data(),
            riscv!(; amomin.w a0, a0, [s1]).repeat(100),
        ),
        small(
            "reservations, which native code hands over",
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
        small("60 KB of random code", vec![], random_code(60_000, 1)),
        small(
            "60 KB of random code, unpaired",
            vec![],
            unpaired_code(60_000, 1),
        ),
        Case::new("random indirect jumps", indirect_jumps(0)),
        Case::new("random jumps into blocks", indirect_jumps(4)),
    ];
    // The most memory at each rate. With 16 MiB, linking the lines would take most of the gas.
    let chases = [512, 1024, 2048, 8192]
        .into_iter()
        .flat_map(|kib| [(kib, 0), (kib, 60)]);
    loops.into_iter().chain(chases.map(|(kib, offset)| {
        let name = format!("dependent loads in {kib} KiB, at offset {offset}");
        let gas = if kib > 2048 {
            TX_GAS_LIMIT_CAP
        } else {
            3_000_000
        };
        Case::new(name, pointer_chase(kib << 10, offset)).with_gas(gas)
    }))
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

/// Links the cache lines of a frame of `size` bytes into one cycle with no stride, and follows it.
fn pointer_chase(size: i64, offset: i64) -> Vec<u8> {
    let len = size - 2 * PAGE_SIZE as i64;
    // The cycle has a power of two of lines, so it passes over the few that are not there.
    let link = riscv!(
        ; li s1, DATA + offset ; li t1, MIXER ; li t2, size - 1 ; li t3, len ; li a1, 0 ; mv a0, s1
        ; next: ; mul a1, a1, t1 ; addi a1, a1, 64 ; and a1, a1, t2 ; bgeu a1, t3, <next
        ; add a2, a1, s1 ; sd a2, [a0] ; mv a0, a2 ; bne a1, zero, <next
    );
    image(
        &forever(link, riscv!(; ld a0, [a0]).repeat(100)),
        len as u32 + 64,
    )
}
