//! Compiles a script to straight-line RISC-V code, and prices that from the price list alone.

use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, DATA_START, PAGE_SIZE};
use eth_riscv_vm::{Image, prices};
use r55::Syscall;

use super::{
    ecall,
    script::{Arg, Script, Step, Yields, place},
};

pub(crate) struct RiscvTwin {
    pub(crate) code: Vec<u8>,
    /// The fuel used up to each step's `ecall`, with loading and without copying.
    pub(crate) fuel: Vec<u64>,
    /// Each syscall that has data, and how many words of it.
    pub(crate) data_words: Vec<(Syscall, u64)>,
}

impl Script {
    pub(crate) fn riscv(&self) -> RiscvTwin {
        let mut data = vec![0; self.transcript_len];
        let (mut code, mut ends, mut data_words) = (Vec::new(), Vec::new(), Vec::new());
        for step in self.all_steps() {
            let registers = registers(&step, &mut data);
            code.extend(ecall(step.syscall, &registers));
            ends.push(code.len());
            code.extend(record_result(&step));
            data_words.extend(step.args.iter().filter_map(|arg| match arg {
                Arg::Data(data) => Some((step.syscall, data.len().div_ceil(32) as u64)),
                Arg::Transcript => Some((step.syscall, step.at.div_ceil(32) as u64)),
                _ => None,
            }));
        }
        let pages = 1 + (data.len() as u64).div_ceil(PAGE_SIZE);
        let image = Image {
            code: &code,
            data: &data,
            ..Image::default()
        };
        let entry_fuel = image.load_fuel() + pages * prices::PAGE;
        RiscvTwin {
            code: image.to_bytes().unwrap(),
            fuel: ends
                .iter()
                .map(|&end| {
                    // The last instruction, an `ecall`, counts for the page on which it starts.
                    let code_pages = (end as u64 - 4) / CODE_PAGE_SIZE + 1;
                    entry_fuel + code_pages * prices::CODE_PAGE + fuel(&code[..end])
                })
                .collect(),
            data_words,
        }
    }
}

fn registers(step: &Step, data: &mut Vec<u8>) -> Vec<u64> {
    let at = DATA_START + step.at as u64;
    let mut pointer = |bytes: &[u8]| DATA_START + place(data, bytes);
    let arguments = step.args.iter().flat_map(|arg| match arg {
        Arg::Number(number) => vec![*number],
        Arg::Word(value) => vec![pointer(&value.to_le_bytes::<32>())],
        Arg::Account(address) => vec![pointer(address.as_slice())],
        Arg::Data(bytes) => vec![pointer(bytes), bytes.len() as u64],
        Arg::Topics(topics) => vec![pointer(&topics.concat())],
        Arg::CopyOut(offset, len) => vec![at, *offset, *len as u64],
        Arg::Transcript => vec![DATA_START, step.at as u64],
    });
    let result = match step.yields {
        Yields::Word => Some(at),
        Yields::Address => Some(at + 12),
        _ => None,
    };
    arguments.chain(result).collect()
}

/// Instructions that leave the step's result in the transcript, highest byte first.
fn record_result(step: &Step) -> Vec<u8> {
    let at = DATA_START + step.at as u64;
    let record_a0 = riscv!(; li t1, at as i64 ; rev8 a0, a0 ; sd a0, [t1, 24]);
    match step.yields {
        Yields::Nothing | Yields::Address => Vec::new(),
        Yields::Number => record_a0,
        Yields::Created => [record_a0, ecall(Syscall::ReturnCreateAddress, &[at + 44])].concat(),
        Yields::Word => riscv!(
            ; li t1, at as i64
            ; ld a0, [t1, 0] ; ld a1, [t1, 8] ; ld a2, [t1, 16] ; ld a3, [t1, 24]
            ; rev8 a0, a0 ; rev8 a1, a1 ; rev8 a2, a2 ; rev8 a3, a3
            ; sd a3, [t1, 0] ; sd a2, [t1, 8] ; sd a1, [t1, 16] ; sd a0, [t1, 24]
        ),
    }
}

fn fuel(code: &[u8]) -> u64 {
    const LOAD: u8 = 0x03;
    const STORE: u8 = 0x23;
    const SYSTEM: u8 = 0x73;
    const IMMEDIATE: u8 = 0x13;
    let is_rev8 = |word: &[u8]| word[1] & 0x70 == 0x50 && word[3] == 0x6B;
    let price = |instruction: &[u8]| match instruction[0] & 0x7F {
        LOAD => prices::LOAD,
        STORE => prices::STORE,
        SYSTEM => prices::SYSCALL,
        IMMEDIATE if is_rev8(instruction) => prices::OTHER,
        _ => prices::SIMPLE,
    };
    code.chunks(4).map(price).sum()
}
