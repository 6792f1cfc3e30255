//! Sequences of syscalls, through the host.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use arbitrary::{Result, Unstructured};
use dynasmrt::{DynasmApi, VecAssembler, dynasm, riscv::RiscvRelocation};
use eth_riscv_syscalls::memory_map::{DATA_START, STACK_LIMIT};
use eth_riscv_vm::{CreationCode, Image, Version};
use r55::revm::context::TxEnv;
use r55::revm::database::InMemoryDB;
use r55::revm::handler::MainnetContext;
use r55::revm::inspector::NoOpInspector;
use r55::revm::primitives::{Address, TxKind, U256, hardfork::SpecId};
use r55::revm::{ExecuteEvm, InspectEvm, bytecode::Bytecode, state::AccountInfo};
use r55::{Config, Engine, R55Evm, Syscall};

/// Two RISC-V contracts, an EVM one that calls the first, a precompile, and an empty account.
const ACCOUNTS: [u8; 5] = [0xA0, 0xA1, 0xA2, 4, 0xA3];
const EVM_CALLER: [u8; 10] = [0x5F, 0x5F, 0x5F, 0x5F, 0x5F, 0x60, 0xA0, 0x5A, 0xF1, 0];
const FORKS: [SpecId; 6] = [
    SpecId::OSAKA,
    SpecId::OSAKA,
    SpecId::AMSTERDAM,
    SpecId::CANCUN,
    SpecId::LONDON,
    SpecId::FRONTIER,
];

/// Data starts with the accounts and two small numbers, a word each, and then creation code.
const CREATION: u64 = DATA_START + 32 * (ACCOUNTS.len() as u64 + 2);

/// One input in this many goes to the JITs in a long run.
const JIT_SAMPLE: u64 = 16;

/// No transaction panics. It does the same on each engine, inspected or not, and on a used EVM.
pub fn check(bytes: &[u8]) -> bool {
    compare(bytes, &[Engine::Baseline, Engine::Compiler])
}

/// The same for a long run, in which compiling would take most of the time. The inputs that also go
/// to the JITs are chosen by their hash, so that the fuzzer cannot come to favour them.
pub fn check_sampling_jits(bytes: &[u8]) -> bool {
    let hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(bytes);
    if hash.is_multiple_of(JIT_SAMPLE) {
        check(bytes)
    } else {
        compare(bytes, &[])
    }
}

fn compare(bytes: &[u8], jits: &[Engine]) -> bool {
    let Ok((context, transaction)) = case(&mut Unstructured::new(bytes)) else {
        return false;
    };
    let evm_on = |engine| {
        let mut config = Config::default();
        config.engine = engine;
        R55Evm::with_config(context.clone(), config)
    };
    let mut interpreter = evm_on(Engine::Interpreter);
    let expected = interpreter.transact(transaction.clone());
    let mut used = interpreter.with_inspector(NoOpInspector);
    assert_eq!(used.inspect_tx(transaction.clone()), expected);
    for &engine in jits {
        let mut evm = evm_on(engine).with_inspector(NoOpInspector);
        assert_eq!(evm.transact(transaction.clone()), expected);
        assert_eq!(evm.inspect_tx(transaction.clone()), expected);
    }
    expected.is_ok_and(|outcome| {
        assert!(outcome.result.tx_gas_used() <= transaction.gas_limit);
        !outcome.result.is_halt()
    })
}

fn case(input: &mut Unstructured<'_>) -> Result<(MainnetContext<InMemoryDB>, TxEnv)> {
    let (spec, gas_limit) = (
        *input.choose(&FORKS)?,
        input.int_in_range(21_000..=400_000)?,
    );
    // The lowest bits of the limit choose the version of each program.
    let version = |bit: u32| Version::ALL[(gas_limit >> bit) as usize % Version::ALL.len()];
    let mut data = Vec::new();
    for account in ACCOUNTS {
        data.extend([Address::with_last_byte(account).as_slice(), &[0; 12]].concat());
    }
    data.extend(
        [U256::ZERO, U256::ONE]
            .iter()
            .flat_map(U256::to_le_bytes::<32>),
    );
    let constructor = program(input, 0, Syscall::Deploy)?;
    let image = Image {
        version: version(0),
        code: &constructor,
        data: &data,
        zeroed_len: 512,
        ..Image::default()
    };
    let creation = CreationCode {
        image,
        ..CreationCode::default()
    };
    let creation = creation.to_bytes().expect("it is valid");
    data.extend(&creation);

    let mut contract = |version| -> Result<Vec<u8>> {
        let code = &program(input, creation.len() as u64, Syscall::Stop)?;
        let image = Image {
            version,
            code,
            data: &data,
            zeroed_len: 512,
            ..Image::default()
        };
        Ok(image.to_bytes().expect("it is valid"))
    };
    let mut state = InMemoryDB::default();
    for (account, code) in ACCOUNTS.into_iter().zip([
        contract(version(1))?,
        contract(version(2))?,
        EVM_CALLER.into(),
    ]) {
        let info =
            AccountInfo::from_balance(U256::from(1000)).with_code(Bytecode::new_raw(code.into()));
        state.insert_account_info(Address::with_last_byte(account), info);
    }
    let (kind, data) = match input.int_in_range(0..=7)? {
        7 => (TxKind::Create, creation),
        _ => (Address::with_last_byte(ACCOUNTS[0]).into(), vec![7; 40]),
    };
    let transaction = TxEnv {
        kind,
        data: data.into(),
        gas_limit,
        ..TxEnv::default()
    };
    Ok((MainnetContext::new(state, spec), transaction))
}

/// Some syscalls, and then `last`.
#[expect(
    clippy::useless_conversion,
    reason = "dynasm converts a register number"
)]
fn program(input: &mut Unstructured<'_>, creation_len: u64, last: Syscall) -> Result<Vec<u8>> {
    let mut code = VecAssembler::<RiscvRelocation>::new(0);
    for _ in 0..input.int_in_range(0..=8)? {
        let syscall = *input.choose(Syscall::ALL)?;
        for register in 10..15u8 {
            let value = match input.arbitrary::<u8>()? {
                kind @ 0..130 => DATA_START + 32 * u64::from(kind % 7),
                kind @ 130..190 => u64::from(kind - 130),
                190..205 => CREATION,
                205..220 => creation_len,
                220..235 => DATA_START.wrapping_add_signed(input.arbitrary::<i16>()?.into()),
                235..245 => input.arbitrary::<u32>()?.into(),
                245..252 => *input.choose(&[STACK_LIMIT, 1 << 20, 1 << 32, 1 << 63, u64::MAX])?,
                _ => input.arbitrary()?,
            };
            dynasm!(code; .arch riscv64i; li X(register), value as i64);
        }
        dynasm!(code; .arch riscv64i; li.12 t0, syscall as i32; ecall);
    }
    dynasm!(code; .arch riscv64i; li.12 t0, last as i32; ecall);
    Ok(code.finalize().expect("it has no labels"))
}
