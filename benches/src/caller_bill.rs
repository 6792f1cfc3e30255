//! What a callee can make Solidity pay for `(ok, data) = to.call{gas: cap}(…)`.

use crate::assembly::{DATA, LARGEST, image, syscall};
use crate::contract::Contract;
use crate::report::{Report, print_table};
use crate::solidity;
use alloy_sol_types::{SolValue, sol};
use anyhow::{Context, Result};
use eth_riscv_syscalls::Syscall::{self, CallDataLoad, GrowMemory, Return, Revert};
use r55::revm::bytecode::opcode;
use r55::revm::primitives::{Address, U256};

sol! {
    function relay(address to, uint256 cap, uint256 size) returns (uint256 answered);
}

const CAPS: [u64; 7] = [2_300, 5_000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
const CALLEE: Address = Address::repeat_byte(0xCA);

pub fn measure(report: &mut Report) -> Result<()> {
    let mut relayer = Contract::deploy(&solidity::compile("Relayer")?, ())?;
    let (mut rows, mut worst) = (Vec::new(), 0.0f64);
    for cap in CAPS {
        let mut dearest = |callees: &[Vec<u8>]| {
            let bills = callees.iter().map(|it| dearest_bill(&mut relayer, it, cap));
            bills
                .map(Result::ok)
                .max()
                .flatten()
                .context("the relayer failed")
        };
        let evm = dearest(&[opcode::RETURN, opcode::REVERT].map(evm_callee))?;
        let small = dearest(&[Return, Revert].map(|end| riscv_callee(end, 0)))?;
        let large = dearest(&[Return, Revert].map(|end| riscv_callee(end, LARGEST)))?;
        let ratio = small.max(large) as f64 / evm as f64;
        worst = worst.max(ratio);
        let cells = [cap, evm, small, large].map(|gas| gas.to_string());
        rows.push([&cells[..], &[format!("{ratio:.3}")]].concat());
    }
    print_table(
        "The most that a Solidity caller pays, less the 21,000",
        &[
            "Cap",
            "EVM callee",
            "RISC-V callee",
            "The same, of 64 KiB",
            "Ratio",
        ],
        rows,
    );
    report.add("caller_bill_vs_evm_callee", worst, Some(1.1));
    Ok(())
}

/// Each callee answers with as many bytes as its calldata says.
fn evm_callee(end: u8) -> Vec<u8> {
    vec![opcode::PUSH0, opcode::CALLDATALOAD, opcode::PUSH0, end]
}

fn riscv_callee(end: Syscall, padded_len: usize) -> Vec<u8> {
    let mut code = [
        riscv!(; addi a1, sp, -32),
        syscall(CallDataLoad),
        riscv!(; ld a1, [a1] ; mv a0, a1),
        syscall(GrowMemory),
        riscv!(; li a0, DATA),
        syscall(end),
    ]
    .concat();
    code.resize(code.len().max(padded_len), 0);
    image(&code, 0)
}

/// The gas when the callee sends the most that it can, or burns all that it gets.
fn dearest_bill(relayer: &mut Contract, callee: &[u8], cap: u64) -> Result<u64> {
    relayer.chain.set_code(CALLEE, callee);
    let (mut words, mut too_many, mut dearest) = (0, 1 << 20, 0);
    while words + 1 < too_many {
        let tried = u64::midpoint(words, too_many);
        let size = U256::from(32 * tried);
        let call = relayCall {
            to: CALLEE,
            cap: U256::from(cap),
            size,
        };
        let result = relayer.on_r55(r55::Engine::Interpreter, &call)?.0.result;
        dearest = dearest.max(result.tx_gas_used() - 21_000);
        match result.output() == Some(&size.abi_encode().into()) {
            true => words = tried,
            false => too_many = tried,
        }
    }
    Ok(dearest)
}
