//! Each syscall beside its opcode on stock revm: the same result, state, logs, refund and gas.

mod cases;

use std::collections::BTreeMap;

use eth_riscv_vm::prices::{COPY_PER_WORD, CREATE_PER_WORD};
use r55::{
    Syscall,
    revm::{
        ExecuteEvm, MainBuilder,
        context::{
            BlockEnv, TxEnv,
            result::{ExecutionResult, ResultAndState},
        },
        context_interface::block::BlobExcessGasAndPrice,
        database::InMemoryDB,
        handler::MainnetContext,
        primitives::{
            Address, B256, U256,
            hardfork::SpecId::{self, *},
        },
    },
    testing::Chain,
};

use crate::support::*;

const FORKS: [SpecId; 10] = [
    FRONTIER, HOMESTEAD, TANGERINE, BYZANTIUM, ISTANBUL, LONDON, SHANGHAI, CANCUN, OSAKA, AMSTERDAM,
];
const COINBASE: Address = Address::repeat_byte(0xCB);

/// A state with `code` at [`A`].
fn state(code: Vec<u8>) -> InMemoryDB {
    let mut chain = chain_with([(A, code), (B, cases::callee().code(Vm::Evm))]);
    chain.set_balance(A, U256::ONE << 100);
    chain.set_balance(B, word(55));
    chain.set_storage(A, word(1), U256::MAX - word(5));
    chain.db().clone()
}

/// A block in which no two fields are equal.
fn context(spec: SpecId, state: &InMemoryDB) -> MainnetContext<InMemoryDB> {
    let block = BlockEnv {
        number: word(1000),
        beneficiary: COINBASE,
        timestamp: word(1_700_000_000),
        gas_limit: 40_000_000,
        basefee: 7,
        difficulty: word(131_072),
        prevrandao: Some(B256::from_slice(&pattern(32))),
        blob_excess_gas_and_price: Some(BlobExcessGasAndPrice {
            excess_blob_gas: 1,
            blob_gasprice: 3,
        }),
        slot_num: 4242,
    };
    MainnetContext::new(state.clone(), spec).with_block(block)
}

fn transaction(spec: SpecId) -> TxEnv {
    let tx = TxEnv {
        caller: Chain::SENDER,
        kind: A.into(),
        data: pattern(40).into(),
        value: word(12_345),
        gas_limit: 5_000_000,
        gas_price: 9,
        ..TxEnv::default()
    };
    if spec < CANCUN {
        return tx;
    }
    TxEnv {
        tx_type: 3,
        blob_hashes: vec![B256::repeat_byte(1)],
        max_fee_per_blob_gas: 3,
        gas_priority_fee: Some(2),
        ..tx
    }
}

/// All that must be equal between twins. Their own code differs, and so do the fees.
fn observable(outcome: &ResultAndState) -> impl PartialEq + std::fmt::Debug + use<> {
    let accounts = outcome
        .state
        .iter()
        .filter(|(at, _)| ![Chain::SENDER, COINBASE].contains(at));
    let accounts = accounts.map(|(&address, account)| {
        let storage = account
            .storage
            .iter()
            .map(|(&key, slot)| (key, slot.present_value));
        let code_hash = (address != A).then_some(account.info.code_hash);
        let fields = (
            account.info.balance,
            account.info.nonce,
            code_hash,
            account.status,
        );
        (address, (fields, BTreeMap::from_iter(storage)))
    });
    let result = &outcome.result;
    let end = match result {
        ExecutionResult::Success { reason, .. } => Ok(Some(*reason)),
        ExecutionResult::Revert { .. } => Ok(None),
        ExecutionResult::Halt { reason, .. } => Err(reason.clone()),
    };
    let refund = result.gas().inner_refunded();
    (
        end,
        result.output().cloned(),
        result.logs().to_vec(),
        refund,
        BTreeMap::from_iter(accounts),
    )
}

/// The fuel for the data of opcodes that have no price by size.
fn copy_fuel(data_words: &[(Syscall, u64)], spec: SpecId) -> u64 {
    use Syscall::*;
    let prices = data_words.iter().map(|(syscall, words)| match syscall {
        Call | CallCode | DelegateCall | StaticCall | Return | Revert => words * COPY_PER_WORD,
        Create if spec < SHANGHAI => words * CREATE_PER_WORD,
        _ => 0,
    });
    prices.sum()
}

#[test]
fn syscalls_equal_their_opcodes_on_every_fork() {
    for script in cases::all() {
        let (evm, riscv) = (script.evm(), script.riscv());
        let (evm_state, riscv_state) = (state(evm.code), state(riscv.code));
        for spec in FORKS {
            let tx = transaction(spec);
            let expected = context(spec, &evm_state)
                .build_mainnet()
                .transact(tx.clone());
            let actual = new_evm(context(spec, &riscv_state)).transact(tx);
            let (expected, actual) = (expected.unwrap(), actual.unwrap());
            assert_eq!(
                observable(&actual),
                observable(&expected),
                "{spec}: {script:?}"
            );

            let spent = |outcome: &ResultAndState| outcome.result.gas().total_gas_spent();
            if expected.result.is_halt() {
                assert_ne!(
                    spec, AMSTERDAM,
                    "the newest fork has every opcode: {script:?}"
                );
                assert_eq!(spent(&actual), spent(&expected));
                continue;
            }
            let overhead = gas_for(riscv.fuel.last().unwrap() + copy_fuel(&riscv.data_words, spec));
            let opcode_gas = spent(&expected) - evm.glue_gas;
            assert_eq!(spent(&actual), opcode_gas + overhead, "{spec}: {script:?}");
        }
    }
}

#[test]
fn they_do_the_same_under_version_2() {
    for script in cases::all() {
        let states = [Vm::Evm, Vm::RiscvV2].map(|vm| state(script.code(vm)));
        for spec in FORKS {
            let expected = context(spec, &states[0])
                .build_mainnet()
                .transact(transaction(spec));
            let actual = new_evm(context(spec, &states[1])).transact(transaction(spec));
            let [actual, expected] = [actual, expected].map(|it| observable(&it.unwrap()));
            assert_eq!(actual, expected, "{spec}: {script:?}");
        }
    }
}

#[test]
fn evm_code_runs_as_on_stock_revm() {
    for script in cases::all() {
        let state = state(script.code(Vm::Evm));
        for spec in FORKS {
            let context = || context(spec, &state);
            let expected = context().build_mainnet().transact(transaction(spec));
            assert_eq!(new_evm(context()).transact(transaction(spec)), expected);
        }
    }
}

#[test]
fn the_cases_cover_every_syscall_that_has_a_twin() {
    let cases = cases::all();
    let uncovered = Syscall::ALL
        .iter()
        .filter(|&&syscall| !cases.iter().any(|c| c.uses(syscall)));
    // The others read the program's own size or gas, or have no opcode, and have their own tests.
    use Syscall::{CodeSize, Deploy, Gas, GrowMemory, ReturnCreateAddress};
    assert_eq!(
        uncovered.copied().collect::<Vec<_>>(),
        [ReturnCreateAddress, CodeSize, Gas, GrowMemory, Deploy]
    );
}

#[test]
fn code_size_and_code_copy_see_the_whole_image() {
    let script = Script::new().number(Syscall::CodeSize, []);
    let code = script
        .effect(Syscall::CodeCopy, [Arg::CopyOut(1, 64)])
        .code(Vm::Riscv);
    let receipt = run(code.clone());
    assert_eq!(words(&receipt)[0], U256::from(code.len()));
    assert_eq!(receipt.output[32..], code[1..65]);
}
