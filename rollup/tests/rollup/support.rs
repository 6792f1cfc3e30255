//! Twin programs for both VMs, and short ways to run them.

use alloy_evm::block::{BlockExecutionError::Validation, BlockValidationError::InvalidTx};
use alloy_primitives::{Address, B256, Bytes, TxKind, U256};
use dynasmrt::DynasmApi;
use eth_riscv_syscalls::memory_map::DATA_START;
use eth_riscv_vm::{CreationCode, Image};
use r55::{Syscall, Version};
use r55_rollup::{Deposit, Genesis, L1Origin, Rollup, RollupEnvelope, RollupHalt, Wallet};
use revm::{
    DatabaseRef,
    bytecode::{Bytecode, opcode::*},
    context::result::{ExecutionResult, InvalidTransaction},
    state::AccountInfo,
};

/// Assembles RISC-V instructions, each after a `;`, to bytes.
macro_rules! riscv {
    ($($instructions:tt)*) => {{
        let mut ops = dynasmrt::VecAssembler::<dynasmrt::riscv::RiscvRelocation>::new(0);
        dynasmrt::dynasm!(ops ; .arch riscv64i $($instructions)*);
        ops.finalize().unwrap()
    }};
}

// As in genesis.json.
pub(crate) const CHAIN_ID: u64 = 5555;
pub(crate) const R55_BLOCK: u64 = 2;
pub(crate) const BIRCH_BLOCK: u64 = 4;

pub(crate) const L1: L1Origin = L1Origin {
    number: 777,
    beacon_root: B256::repeat_byte(0xbe),
    data_price: 13,
};
pub(crate) const FUNDS: u64 = 1 << 60;
pub(crate) const MINT: u64 = 900;
pub(crate) const DEPOSITOR: Address = Address::repeat_byte(0xd0);
pub(crate) const CONTRACT: Address = Address::repeat_byte(0xc0);

pub(crate) type Outcome = ExecutionResult<RollupHalt>;

/// A chain whose next block is `block`, and an account on it that has [`FUNDS`].
pub(crate) fn before_block(block: u64) -> (Rollup, Wallet) {
    let mut rollup = Rollup::new(&Genesis::example(), L1);
    rollup.head = block - 1;
    let wallet = Wallet::named("user", CHAIN_ID);
    set_balance(&mut rollup, wallet.address, FUNDS);
    (rollup, wallet)
}

pub(crate) fn set_balance(rollup: &mut Rollup, address: Address, wei: u64) {
    let account = AccountInfo::from_balance(U256::from(wei));
    rollup.db.insert_account_info(address, account);
}

pub(crate) fn set_code(rollup: &mut Rollup, address: Address, code: Vec<u8>) {
    let account = AccountInfo::from_bytecode(Bytecode::new_legacy(code.into()));
    rollup.db.insert_account_info(address, account);
}

pub(crate) fn balance(rollup: &Rollup, address: Address) -> u64 {
    rollup.account(address).balance.to()
}

pub(crate) fn first_slot(rollup: &Rollup, address: Address) -> U256 {
    rollup.db.storage_ref(address, U256::ZERO).unwrap()
}

/// A deposit by [`DEPOSITOR`] that mints [`MINT`].
pub(crate) fn deposit(to: impl Into<TxKind>, input: impl Into<Bytes>) -> Deposit {
    Deposit {
        from: DEPOSITOR,
        mint: U256::from(MINT),
        to: to.into(),
        gas: 5_000_000,
        input: input.into(),
        ..Deposit::default()
    }
}

/// Runs a block of one transaction.
#[track_caller]
pub(crate) fn run(rollup: &mut Rollup, tx: impl Into<RollupEnvelope>) -> Outcome {
    rollup.add_block(&[tx.into()]).unwrap().remove(0).0
}

#[track_caller]
pub(crate) fn halt(outcome: Outcome) -> RollupHalt {
    match outcome {
        ExecutionResult::Halt { reason, .. } => reason,
        other => panic!("no halt: {other:?}"),
    }
}

/// Asserts that a block is invalid, because of a transaction that breaks `rule`.
#[track_caller]
pub(crate) fn assert_refused(
    rollup: &mut Rollup,
    block: &[RollupEnvelope],
    rule: InvalidTransaction,
) {
    match rollup.add_block(block) {
        Err(Validation(InvalidTx { error, .. })) => {
            assert_eq!(error.as_invalid_tx_err(), Some(&rule))
        }
        other => panic!("not refused: {other:?}"),
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Vm {
    Evm,
    Riscv,
}

pub(crate) const VMS: [Vm; 2] = [Vm::Evm, Vm::Riscv];

// A RISC-V program's memory: a word of zeros, then a word for an address or a hash, then a buffer.
const ZERO: u64 = DATA_START;
const WORD: u64 = DATA_START + 32;
const BUFFER: u64 = DATA_START + 64;

impl Vm {
    /// Halts.
    pub(crate) fn halter(self) -> Vec<u8> {
        self.program(&[INVALID], &[riscv!(; ebreak)])
    }

    /// Reverts.
    pub(crate) fn reverter(self) -> Vec<u8> {
        self.program(
            &[PUSH0, PUSH0, REVERT],
            &[ecall(Syscall::Revert, &[BUFFER, 0])],
        )
    }

    /// Stores the result of `NUMBER` in its first slot.
    pub(crate) fn number_keeper(self) -> Vec<u8> {
        let riscv = [
            ecall(Syscall::Number, &[BUFFER]),
            ecall(Syscall::SStore, &[ZERO, BUFFER]),
        ];
        self.program(&[NUMBER, PUSH0, SSTORE], &riscv)
    }

    /// Stores the first word of its calldata in its first slot.
    pub(crate) fn input_keeper(self) -> Vec<u8> {
        let riscv = [
            ecall(Syscall::CallDataLoad, &[0, BUFFER]),
            ecall(Syscall::SStore, &[ZERO, BUFFER]),
        ];
        self.program(&[PUSH0, CALLDATALOAD, PUSH0, SSTORE], &riscv)
    }

    /// Hashes `len` zeros.
    pub(crate) fn hasher(self, len: u8) -> Vec<u8> {
        let riscv = ecall(Syscall::Keccak256, &[BUFFER, len.into(), WORD]);
        self.program(&[PUSH1, len, PUSH0, KECCAK256], &[riscv])
    }

    /// Passes four bytes of its calldata to `target`, and returns a word of the answer. It halts
    /// if there is none.
    pub(crate) fn forwarder(self, target: Address) -> Vec<u8> {
        let evm: [&[u8]; 6] = [
            &[PUSH1, 4, PUSH0, PUSH0, CALLDATACOPY],
            &[PUSH0, PUSH0, PUSH1, 4, PUSH0, PUSH20],
            target.as_slice(),
            &[GAS, STATICCALL],
            &[PUSH1, 32, PUSH0, PUSH0, RETURNDATACOPY],
            &[PUSH1, 32, PUSH0, RETURN],
        ];
        let riscv = [
            ecall(Syscall::CallDataCopy, &[BUFFER, 0, 4]),
            ecall(Syscall::StaticCall, &[u64::MAX, WORD, BUFFER, 4]),
            ecall(Syscall::ReturnDataCopy, &[BUFFER, 0, 32]),
            ecall(Syscall::Return, &[BUFFER, 32]),
        ];
        match self {
            Self::Evm => evm.concat(),
            Self::Riscv => {
                let data = [&[0; 32], target.as_slice()].concat();
                image(&riscv.concat(), &data).to_bytes().unwrap()
            }
        }
    }

    /// Creation data of exactly `len` bytes, most of them arguments, which deploys some code.
    pub(crate) fn creation(self, len: usize) -> Vec<u8> {
        let mut data = match self {
            Self::Evm => vec![PUSH1, 1, PUSH0, RETURN],
            Self::Riscv => {
                let code = ecall(Syscall::Stop, &[]);
                let creation = CreationCode {
                    image: image(&code, &[]),
                    constructor_entry: code.len() as u32,
                    constructor_code: &ecall(Syscall::Deploy, &[]),
                };
                creation.to_bytes().unwrap()
            }
        };
        data.resize(len, 0);
        data
    }

    fn program(self, evm: &[u8], riscv: &[Vec<u8>]) -> Vec<u8> {
        match self {
            Self::Evm => evm.to_vec(),
            Self::Riscv => {
                let code = [riscv.concat(), ecall(Syscall::Stop, &[])].concat();
                image(&code, &[]).to_bytes().unwrap()
            }
        }
    }
}

fn image<'a>(code: &'a [u8], data: &'a [u8]) -> Image<'a> {
    Image {
        version: Version::V2,
        code,
        data,
        zeroed_len: 512,
        ..Image::default()
    }
}

/// Instructions that make a syscall with these values in `a0` and up.
#[expect(
    clippy::useless_conversion,
    reason = "dynasm converts a register number"
)]
fn ecall(syscall: Syscall, arguments: &[u64]) -> Vec<u8> {
    let mut code = Vec::new();
    for (register, &value) in (10u8..).zip(arguments) {
        code.extend(riscv!(; li X(register), value as i64));
    }
    code.extend(riscv!(; li t0, syscall as i64 ; ecall));
    code
}
