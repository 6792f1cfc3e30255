//! Programs for both VMs, and short ways to run them.

/// Assembles RISC-V instructions, each after a `;`, to bytes.
macro_rules! riscv {
    ($($instructions:tt)*) => {{
        #[allow(unused_imports)]
        use dynasmrt::{DynasmApi, DynasmLabelApi};
        let mut ops = dynasmrt::VecAssembler::<dynasmrt::riscv::RiscvRelocation>::new(0);
        dynasmrt::dynasm!(ops ; .arch riscv64i ; .feature IMAFDZbb $($instructions)*);
        ops.finalize().unwrap()
    }};
}

mod evm_twin;
mod riscv_twin;
mod script;

use eth_riscv_syscalls::memory_map::DATA_START;
use eth_riscv_vm::{CreationCode, Image, prices::FUEL_PER_GAS};
use r55::{
    FaultReason, Syscall,
    revm::{
        context::TxEnv,
        database::InMemoryDB,
        handler::MainnetContext,
        primitives::{Address, TxKind, U256, hardfork::SpecId},
    },
    testing::{Chain, Receipt, Status},
};

pub(crate) use script::{Arg, Script, Vm};

pub(crate) const A: Address = Address::repeat_byte(0xA1);
pub(crate) const B: Address = Address::repeat_byte(0xB2);
pub(crate) const C: Address = Address::repeat_byte(0xC3);

pub(crate) const VMS: [Vm; 3] = [Vm::Evm, Vm::Riscv, Vm::RiscvV2];
pub(crate) const DIRECTIONS: [(Vm, Vm); 9] = {
    let (mut pairs, mut index) = ([(Vm::Evm, Vm::Evm); 9], 0);
    while index < pairs.len() {
        pairs[index] = (VMS[index / 3], VMS[index % 3]);
        index += 1;
    }
    pairs
};

pub(crate) const ALL_GAS: u64 = u64::MAX;
pub(crate) const TRANSACTION_GAS: u64 = 21_000;

/// The start of a page that the programs of [`image`] may use.
pub(crate) const PAGE: u64 = DATA_START;

/// Deployed code with these instructions and one page of zeros.
pub(crate) fn image(code: &[u8]) -> Vec<u8> {
    Image {
        code,
        zeroed_len: 1024,
        ..Image::default()
    }
    .to_bytes()
    .unwrap()
}

/// Creation code that deploys `image` as the SDK does: with `constructor`, then `Deploy`.
pub(crate) fn deploying(image: &[u8], constructor: &[u8]) -> Vec<u8> {
    let image = Image::parse(image).unwrap();
    let constructor_code = &[constructor, &ecall(Syscall::Deploy, &[])].concat();
    CreationCode {
        image,
        constructor_entry: image.code.len() as u32,
        constructor_code,
    }
    .to_bytes()
    .unwrap()
}

/// Creation data of version 1 and of this length, for a contract that stops.
pub(crate) fn r55_creation(len: usize) -> Vec<u8> {
    let mut data = deploying(&stopping(&[]), &[]);
    data.resize(len, 0);
    data
}

/// Deployed code of version 2 that stops, and is large enough to have a price for being read.
pub(crate) fn large_image() -> Vec<u8> {
    let image = Image {
        version: r55::Version::V2,
        code: &ecall(Syscall::Stop, &[]),
        attachments: &[1; 40 << 10],
        ..Image::default()
    };
    image.to_bytes().unwrap()
}

/// Instructions that make a syscall with these values in `a0` and up.
pub(crate) fn ecall(syscall: Syscall, arguments: &[u64]) -> Vec<u8> {
    ecall_number(syscall as u64, arguments)
}

#[expect(
    clippy::useless_conversion,
    reason = "dynasm converts a register number"
)]
pub(crate) fn ecall_number(number: u64, arguments: &[u64]) -> Vec<u8> {
    let mut code = Vec::new();
    for (register, &value) in (10u8..).zip(arguments) {
        code.extend(riscv!(; li X(register), value as i64));
    }
    code.extend(riscv!(; li t0, number as i64 ; ecall));
    code
}

/// `code`, then `Stop`.
pub(crate) fn stopping(code: &[u8]) -> Vec<u8> {
    image(&[code, &ecall(Syscall::Stop, &[])].concat())
}

/// The default settings, with the engine that this run of the tests is for.
pub(crate) fn new_config() -> r55::Config {
    let mut config = r55::Config::default();
    config.engine = crate::both_engines::engine();
    config
}

pub(crate) fn new_chain() -> Chain {
    Chain::new().with_config(new_config())
}

pub(crate) fn new_evm<DB: r55::revm::Database>(context: MainnetContext<DB>) -> r55::R55Evm<DB> {
    r55::R55Evm::with_config(context, new_config())
}

pub(crate) fn chain_with<const N: usize>(contracts: [(Address, Vec<u8>); N]) -> Chain {
    let mut chain = new_chain();
    for (address, code) in contracts {
        chain.set_code(address, code);
    }
    chain
}

/// A context for an EVM of a test's own, with `code` at [`A`].
pub(crate) fn context_with(code: Vec<u8>) -> MainnetContext<InMemoryDB> {
    MainnetContext::new(chain_with([(A, code)]).db().clone(), SpecId::OSAKA)
}

pub(crate) fn call_to(address: Address) -> TxEnv {
    TxEnv {
        kind: address.into(),
        ..TxEnv::default()
    }
}

pub(crate) fn creating(data: Vec<u8>) -> TxEnv {
    TxEnv {
        kind: TxKind::Create,
        data: data.into(),
        ..TxEnv::default()
    }
}

/// Calls [`A`] with no calldata.
pub(crate) fn call(chain: &mut Chain) -> Receipt {
    chain.tx().send_raw(A, []).unwrap()
}

pub(crate) fn call_with_gas(chain: &mut Chain, gas_limit: u64) -> Receipt {
    chain.tx().gas_limit(gas_limit).send_raw(A, []).unwrap()
}

/// Calls `code` on a chain of its own.
pub(crate) fn run(code: Vec<u8>) -> Receipt {
    call(&mut chain_with([(A, code)]))
}

/// The output of a transaction that must have succeeded, as words.
#[track_caller]
pub(crate) fn words(receipt: &Receipt) -> Vec<U256> {
    assert!(receipt.is_success(), "{receipt}");
    receipt.output.chunks(32).map(U256::from_be_slice).collect()
}

/// Why a transaction that must have halted did so.
#[track_caller]
pub(crate) fn fault(receipt: &Receipt) -> FaultReason {
    assert!(matches!(receipt.status, Status::Halt(_)), "{receipt}");
    receipt.faults.last().unwrap().reason.clone()
}

pub(crate) fn word(number: u64) -> U256 {
    U256::from(number)
}

pub(crate) fn address_word(address: Address) -> U256 {
    address.into_word().into()
}

pub(crate) fn gas_for(fuel: u64) -> u64 {
    fuel.div_ceil(FUEL_PER_GAS)
}

/// `len` bytes with no zero and no short period.
pub(crate) fn pattern(len: usize) -> Vec<u8> {
    (1..=251).cycle().take(len).collect()
}
