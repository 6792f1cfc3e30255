//! What version 2 of the rules changes.

mod large_code;
mod neighbours;
mod parts;
mod warmth;

use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;
use eth_riscv_vm::{Image, Version, rules::Rules};
use r55::{Syscall, revm::primitives::Address, testing::Chain};

use crate::support::*;

const RULES: &Rules = Version::V2.rules();
const CODE_PAGE: usize = CODE_PAGE_SIZE as usize;

fn image_of(code: &[u8]) -> Image<'_> {
    Image {
        version: Version::V2,
        code,
        ..Image::default()
    }
}

fn deployed(code: &[u8]) -> Vec<u8> {
    image_of(code).to_bytes().unwrap()
}

/// Code that runs on so many pages, and then makes this syscall with no data.
fn through_pages(count: usize, end: Syscall) -> Vec<u8> {
    let mut hop = riscv!(; jal zero, CODE_PAGE as i32);
    hop.resize(CODE_PAGE, 0);
    [hop.repeat(count - 1), ecall(end, &[0, 0])].concat()
}

/// The gas that EVM code pays for each of these calls, when it makes them in one transaction.
fn gas_of_calls(chain: &mut Chain, calls: &[(u64, Address)]) -> Vec<u64> {
    let mut script = Script::new().number(Syscall::Gas, []);
    for &(gas, to) in calls {
        script = script.call(gas, to).number(Syscall::Gas, []);
    }
    chain.set_code(A, script.code(Vm::Evm));
    let left = Vec::from_iter(
        words(&call(chain))
            .iter()
            .step_by(2)
            .map(|it| it.to::<u64>()),
    );
    left.windows(2).map(|pair| pair[0] - pair[1]).collect()
}
