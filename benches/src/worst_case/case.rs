//! One transaction that runs until its gas is gone, and the pieces that programs share.

use anyhow::{Result, anyhow, ensure};
use eth_riscv_syscalls::{Syscall, memory_map::DATA_START};
use eth_riscv_vm::Image;
use r55::revm::context::TxEnv;
use r55::revm::context::result::{ExecutionResult, HaltReason};
use r55::revm::primitives::{Address, hardfork::SpecId};
use r55::revm::{ExecuteEvm, bytecode::Bytecode, database::InMemoryDB, database::WrapDatabaseRef};
use r55::revm::{handler::MainnetContext, state::AccountInfo};
use std::{fmt::Debug, time::Instant};

/// The start of a contract's data, as an immediate.
pub const DATA: i64 = DATA_START as i64;

/// The contract that the transaction calls. Others follow it.
pub const FIRST: u64 = 0x1000;

/// An odd number with no pattern in its bits.
pub const MIXER: i64 = 0x5851_F42D_4C95_7F2D;

const TRANSACTION_GAS: u64 = 21_000;

pub struct Case {
    pub name: String,
    state: InMemoryDB,
    gas: u64,
    primed: u64,
}

impl Case {
    pub fn new(name: impl Into<String>, code: Vec<u8>) -> Self {
        let case = Self {
            name: name.into(),
            state: InMemoryDB::default(),
            gas: 1_500_000,
            primed: 0,
        };
        case.with_contracts([code])
    }

    pub fn with_gas(self, gas: u64) -> Self {
        Self { gas, ..self }
    }

    /// Beforehand, this many contracts after the first each get a transaction with one byte of calldata.
    pub fn primed(self, primed: u64) -> Self {
        Self { primed, ..self }
    }

    /// Adds contracts at the next addresses.
    pub fn with_contracts(mut self, codes: impl IntoIterator<Item = Vec<u8>>) -> Self {
        for code in codes {
            let number = FIRST + self.state.cache.accounts.len() as u64;
            let account = AccountInfo::default().with_code(Bytecode::new_raw(code.into()));
            self.state.insert_account_info(address(number), account);
        }
        self
    }

    /// Seconds for each gas beyond the 21,000.
    pub fn time_per_gas<'a, E>(
        &'a self,
        make: impl FnOnce(MainnetContext<WrapDatabaseRef<&'a InMemoryDB>>) -> E,
    ) -> Result<f64>
    where
        E: ExecuteEvm<Tx = TxEnv, ExecutionResult = ExecutionResult, Error: Debug>,
    {
        let mut evm = make(MainnetContext::new(
            WrapDatabaseRef(&self.state),
            SpecId::OSAKA,
        ));
        for number in 1..=self.primed {
            let transaction = TxEnv {
                kind: address(FIRST + number).into(),
                data: [1].into(),
                ..TxEnv::default()
            };
            let outcome = evm
                .transact(transaction)
                .map_err(|error| anyhow!("{error:?}"))?;
            ensure!(outcome.result.is_success(), "{} was not primed", self.name);
        }
        let transaction = TxEnv {
            kind: address(FIRST).into(),
            gas_limit: self.gas,
            ..TxEnv::default()
        };
        let start = Instant::now();
        let result = evm
            .transact(transaction)
            .map_err(|error| anyhow!("{error:?}"))?
            .result;
        let elapsed = start.elapsed().as_secs_f64();
        // Any other halt also takes all the gas, and would make the program look cheap.
        let ran_out = matches!(
            result,
            ExecutionResult::Halt {
                reason: HaltReason::OutOfGas(_),
                ..
            }
        );
        ensure!(ran_out, "{} did not run out of gas: {result:?}", self.name);
        Ok(elapsed / (self.gas - TRANSACTION_GAS) as f64)
    }
}

fn address(number: u64) -> Address {
    Address::left_padding_from(&number.to_be_bytes())
}

/// Deployed code with these instructions and this many zeros of data.
pub fn image(code: &[u8], zeroed_len: u32) -> Vec<u8> {
    Image {
        code,
        zeroed_len,
        ..Image::default()
    }
    .to_bytes()
    .expect("the code is valid")
}

/// `setup`, then `body` for ever.
pub fn forever(setup: Vec<u8>, body: Vec<u8>) -> Vec<u8> {
    let back = -(body.len() as i32);
    [setup, body, riscv!(; jal zero, back)].concat()
}

pub fn syscall(syscall: Syscall) -> Vec<u8> {
    riscv!(; li.12 t0, syscall as i32 ; ecall)
}

/// Random two-byte arithmetic, which the interpreter runs in pairs.
pub fn random_code(len: usize, seed: u64) -> Vec<u8> {
    random_choice(len, seed, &simple())
}

/// The same with dearer instructions between, so that each needs a dispatch of its own.
pub fn unpaired_code(len: usize, seed: u64) -> Vec<u8> {
    let others = [riscv!(; c.srai a4, 1), riscv!(; c.subw a5, a2)];
    let kinds = simple().into_iter().flat_map(|first| {
        others
            .clone()
            .map(|second| [first.clone(), second].concat())
    });
    random_choice(len, seed, &kinds.collect::<Vec<_>>())
}

fn simple() -> Vec<Vec<u8>> {
    vec![
        riscv!(; c.add a1, a2),
        riscv!(; c.sub a2, a3),
        riscv!(; c.xor a3, a4),
        riscv!(; c.or a4, a1),
        riscv!(; c.and a5, a1),
        riscv!(; c.addi a1, 3),
        riscv!(; c.addiw a4, 1),
        riscv!(; c.slli a2, 1),
        riscv!(; c.srli a3, 1),
        riscv!(; c.addw a1, a5),
        riscv!(; c.andi a2, 7),
        riscv!(; c.lui a3, 4096),
    ]
}

pub fn random_choice(len: usize, mut seed: u64, kinds: &[Vec<u8>]) -> Vec<u8> {
    let mut code = Vec::with_capacity(len);
    while code.len() < len {
        seed = seed.wrapping_mul(MIXER as u64).wrapping_add(1);
        code.extend(&kinds[(seed >> 48) as usize % kinds.len()]);
    }
    code
}

/// 48 branches that no predictor can learn, on the bits of a random number in `a0`.
pub fn random_branches() -> Vec<u8> {
    let next = riscv!(; li t1, MIXER ; mul a0, a0, t1 ; addi a0, a0, 1 ; mv a1, a0);
    [next, riscv!(; slli a1, a1, 1 ; blt a1, zero, 4).repeat(48)].concat()
}
