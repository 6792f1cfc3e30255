//! Code small enough to read.

use alloy_primitives::Bytes;
use eth_riscv_syscalls::{Syscall, memory_map::DATA_START};
use eth_riscv_vm::{CreationCode, Image};

/// Adds 1 to slot 0, logs with the sum as its topic, and returns the sum.
pub(crate) const COUNTER: &str = "0x5f54600101805f55805f525f5fa160205ff3";
/// Reverts with its calldata.
pub(crate) const REVERTER: &str = "0x365f5f37365ffd";
/// Returns TIMESTAMP.
pub(crate) const CLOCK: &str = "0x425f5260205ff3";
/// Calls the contract installed as 1 with all its gas, and ignores a failure.
pub(crate) const CARELESS_CALLER: &str = "0x5f5f5f5f5f61c0015af100";
/// Loops until 1,000 gas are left.
pub(crate) const BURNER: &str = "0x5b5a6103e8105f5700";
/// Logs 5,001 times.
pub(crate) const CHATTERBOX: &str = "0x6113895b5f5fa0600190038060035700";

/// Stores TIMESTAMP in slot 0, which costs more if the time has changed.
pub(crate) const TIMEKEEPER: &str = "0x425f5500";

pub(crate) const EBREAK: u32 = 0x0010_0073;
const ECALL: u32 = 0x73;
const T0: u32 = 5;
const A0: u32 = 10;
const A1: u32 = 11;

fn load_immediate(register: u32, value: u32) -> u32 {
    value << 20 | register << 7 | 0x13
}

/// Returns the five bytes of its data.
pub(crate) fn greeter() -> [u32; 4] {
    let load_upper_immediate = u32::try_from(DATA_START).unwrap() | A0 << 7 | 0x37;
    [
        load_upper_immediate,
        load_immediate(A1, 5),
        load_immediate(T0, Syscall::Return as u32),
        ECALL,
    ]
}

/// Reverts with no data, as a panic does with its code.
pub(crate) fn reverter() -> [u32; 3] {
    [
        load_immediate(A1, 0),
        load_immediate(T0, Syscall::Revert as u32),
        ECALL,
    ]
}

/// The creation code of an R55 contract with these instructions, and "hello" as its data.
pub(crate) fn r55_creation(instructions: &[u32]) -> Bytes {
    let bytes = |words: &[u32]| Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes()));
    let code = bytes(instructions);
    let creation = CreationCode {
        image: Image {
            code: &code,
            data: b"hello",
            ..Image::default()
        },
        constructor_entry: code.len() as u32,
        constructor_code: &bytes(&[load_immediate(T0, Syscall::Deploy as u32), ECALL]),
    };
    creation.to_bytes().unwrap().into()
}
