//! Each syscall that a frame survives, in a loop.

use super::case::Case;
use crate::assembly::{DATA, forever, image};
use eth_riscv_syscalls::Syscall::{self, *};

const LARGE: i64 = 32 << 10;

/// A word with every bit set, and one that makes for slow division.
const ONES: i64 = DATA + 64;
const DIVISOR: i64 = ONES + 12;

pub fn cases() -> impl Iterator<Item = Case> {
    let ends_frame =
        |syscall: &&Syscall| matches!(syscall, Stop | Return | Revert | SelfDestruct | Deploy);
    // `SlotNum` comes after Osaka.
    let syscalls = Syscall::ALL
        .iter()
        .filter(move |syscall| !ends_frame(syscall) && **syscall != SlotNum);
    syscalls.flat_map(|&syscall| {
        let has_buffer =
            arguments(syscall, 0) != arguments(syscall, LARGE) && syscall != ReturnDataCopy;
        let lengths = [0, 1, LARGE]
            .into_iter()
            .take(if has_buffer { 3 } else { 1 });
        lengths.map(move |len| {
            let name = format!("{syscall:?} of {len} bytes");
            let name = if has_buffer {
                name
            } else {
                format!("{syscall:?}")
            };
            Case::new(name, looping(syscall, arguments(syscall, len))).with_gas(400_000)
        })
    })
}

fn arguments(syscall: Syscall, len: i64) -> [i64; 5] {
    let out = DATA + 256;
    match syscall {
        Mul | Div | SDiv | Mod | SMod | Exp => [ONES, DIVISOR, out, 0, 0],
        AddMod | MulMod => [ONES, ONES, DIVISOR, out, 0],
        Keccak256 | Log0 | Log1 | Log2 | Log3 | Log4 => [DATA, len, out, 0, 0],
        CallDataCopy | CodeCopy | ReturnDataCopy => [out, 0, len, 0, 0],
        ExtCodeCopy => [DATA, out, 0, len, 0],
        Create | Create2 => [DATA, out, len, DATA, 0],
        Call | CallCode => [0, DATA, DATA, DATA, len],
        DelegateCall | StaticCall => [0, DATA, DATA, len, 0],
        GrowMemory => [0; 5],
        _ => [DATA, out, 0, 0, 0],
    }
}

fn looping(syscall: Syscall, values: [i64; 5]) -> Vec<u8> {
    let setup = riscv!(
        ; li t1, ONES ; li t2, -1 ; sd t2, [t1] ; sd t2, [t1, 8] ; sd t2, [t1, 16] ; sd t2, [t1, 24]
        ; li t0, syscall as i64 ; li s1, values[0]
        ; li a1, values[1] ; li a2, values[2] ; li a3, values[3] ; li a4, values[4]
    );
    image(
        &forever(setup, riscv!(; c.mv a0, s1 ; ecall).repeat(50)),
        LARGE as u32 + 1024,
    )
}
