//! Blocks through alloy-evm's own executor, beside their all-EVM twins on its stock factory.

use alloy_consensus::{
    SignableTransaction, TxEip1559, TxEip2930, TxEip7702, TxEnvelope, TxLegacy,
    transaction::Recovered,
};
use alloy_evm::{
    EthEvmFactory, Evm, EvmEnv, EvmFactory,
    block::{BlockExecutor, BlockExecutorFactory},
    eth::{
        EthBlockExecutionCtx, EthBlockExecutorFactory, receipt_builder::AlloyReceiptBuilder,
        spec::EthSpec,
    },
};
use r55::{
    R55EvmFactory, Syscall as S,
    revm::{
        context::{BlockEnv, CfgEnv, TxEnv, transaction::Authorization},
        database::State,
        inspector::CountInspector,
        primitives::{
            Address, B256, Log, TxKind, U256, address, alloy_primitives::Signature,
            hardfork::SpecId,
        },
    },
    testing::Chain,
};

use crate::support::{Arg::*, *};

/// EIP-4788's contract, which the executor calls before the first transaction.
const BEACON_ROOTS: Address = address!("0x000F3df6D732807Ef1319fB7B8bB8522d0Beac02");
const SHA256: Address = Address::with_last_byte(2);
const SENDER: Address = Chain::SENDER;
const GAS: u64 = 1_000_000;

/// A mainnet block in Prague.
fn environment() -> EvmEnv {
    let (number, timestamp) = (word(22_500_000), word(1_747_000_000));
    let block = BlockEnv {
        number,
        timestamp,
        gas_limit: 30 * GAS,
        ..BlockEnv::default()
    };
    EvmEnv::new(CfgEnv::new_with_spec(SpecId::PRAGUE), block)
}

/// `B` is always EVM code. It calls `A`, and `C` calls it.
fn genesis(vm: Vm) -> Chain {
    let hash = [Number(ALL_GAS), Account(SHA256), Data(pattern(5))];
    let a = Script::new()
        .store(1, 11)
        .number(S::StaticCall, hash)
        .return_data(32);
    chain_with([
        (A, a.effect(S::Log0, [Transcript]).code(vm)),
        (
            B,
            Script::new()
                .call(ALL_GAS, A)
                .store(1, 22)
                .log(b"B")
                .code(Vm::Evm),
        ),
        (
            C,
            Script::new()
                .call(ALL_GAS, B)
                .store(1, 33)
                .log(b"C")
                .code(vm),
        ),
        (BEACON_ROOTS, Script::new().store(1, 44).code(vm)),
    ])
}

/// The transactions, and the account that the last one delegates to `A`.
fn transactions(vm: Vm) -> (Vec<Recovered<TxEnvelope>>, Address) {
    let reverts = Script::new()
        .store(1, 55)
        .log(b"lost")
        .effect(S::Revert, [Data(vec![])]);
    let creation = Script::new().store(1, 66).log(b"born").constructor(vm);
    let authorization = Authorization {
        chain_id: U256::ZERO,
        address: A,
        nonce: 0,
    };
    // Any signature that recovers names some account, which is all that this needs.
    let authorization = authorization.into_signed(Signature::test_signature());
    let delegator = authorization.recover_authority().unwrap();

    let sign = Signature::test_signature();
    let dynamic = |nonce, to, input: Vec<u8>| {
        let base = TxEip1559 {
            chain_id: 1,
            gas_limit: GAS,
            ..Default::default()
        };
        TxEip1559 {
            nonce,
            to,
            input: input.into(),
            ..base
        }
        .into_signed(sign)
        .into()
    };
    let legacy = TxLegacy {
        to: A.into(),
        gas_limit: GAS,
        value: word(7),
        ..Default::default()
    };
    let listed = TxEip2930 {
        chain_id: 1,
        nonce: 1,
        to: B.into(),
        gas_limit: GAS,
        ..Default::default()
    };
    let delegating = TxEip7702 {
        chain_id: 1,
        nonce: 5,
        to: delegator,
        gas_limit: GAS,
        authorization_list: vec![authorization],
        ..Default::default()
    };
    let all: [TxEnvelope; 6] = [
        legacy.into_signed(sign).into(),
        listed.into_signed(sign).into(),
        dynamic(2, C.into(), vec![]),
        dynamic(3, TxKind::Create, creation),
        dynamic(4, TxKind::Create, reverts.constructor(vm)),
        delegating.into_signed(sign).into(),
    ];
    (
        all.map(|tx| Recovered::new_unchecked(tx, SENDER)).into(),
        delegator,
    )
}

#[derive(Debug, PartialEq)]
struct Effects {
    receipts: Vec<(bool, Vec<Log>)>,
    first_slots: [U256; 7],
}

/// The block's effects and its gas.
fn execute<F>(factory: F, vm: Vm) -> (Effects, u64)
where
    F: EvmFactory<Tx = TxEnv, Spec = SpecId, BlockEnv = BlockEnv> + 'static,
{
    let mut state = State::builder()
        .with_database(genesis(vm).db().clone())
        .build();
    let evm = factory.create_evm(&mut state, environment());
    let context = EthBlockExecutionCtx {
        parent_hash: B256::repeat_byte(1),
        parent_beacon_block_root: Some(B256::repeat_byte(2)),
        ommers: &[],
        withdrawals: None,
        extra_data: Default::default(),
        tx_count_hint: None,
        slot_number: None,
    };
    let blocks =
        EthBlockExecutorFactory::new(AlloyReceiptBuilder::default(), EthSpec::mainnet(), factory);
    let (transactions, delegator) = transactions(vm);
    let result = blocks
        .create_executor(evm, context)
        .execute_block(&transactions)
        .unwrap();

    let accounts = [
        A,
        B,
        C,
        BEACON_ROOTS,
        SENDER.create(3),
        SENDER.create(4),
        delegator,
    ];
    let receipts = result
        .receipts
        .iter()
        .map(|each| (each.status(), each.logs().to_vec()));
    let first_slots =
        accounts.map(|account| r55::revm::Database::storage(&mut state, account, word(1)).unwrap());
    (
        Effects {
            receipts: receipts.collect(),
            first_slots,
        },
        result.gas_used,
    )
}

#[test]
fn a_mixed_block_does_what_its_evm_twin_does() {
    let (expected, evm_gas) = execute(EthEvmFactory::default(), Vm::Evm);
    let statuses: Vec<_> = expected
        .receipts
        .iter()
        .map(|(status, _)| *status)
        .collect();
    assert_eq!(statuses, [true, true, true, true, false, true]);
    assert_eq!(expected.first_slots, [11, 22, 33, 44, 66, 0, 11].map(word));

    assert_eq!(
        execute(R55EvmFactory::new(new_config()), Vm::Riscv).0,
        expected
    );
    assert_eq!(
        execute(R55EvmFactory::new(new_config()), Vm::Evm),
        (expected, evm_gas)
    );
}

#[test]
fn threads_share_the_factorys_cache() {
    let config = new_config();
    let factory = R55EvmFactory::new(config.clone());
    let alone = execute(R55EvmFactory::new(new_config()), Vm::Riscv);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(execute(factory.clone(), Vm::Riscv), alone));
        }
    });
    let cached = config.cache.size();
    assert!(cached > 0);
    execute(factory, Vm::Riscv);
    assert_eq!(config.cache.size(), cached);
}

#[test]
fn the_inspector_can_be_switched() {
    let (db, inspector) = (genesis(Vm::Riscv).db().clone(), CountInspector::new());
    let mut evm =
        R55EvmFactory::new(new_config()).create_evm_with_inspector(db, environment(), inspector);
    for enabled in [true, false] {
        evm.set_inspector_enabled(enabled);
        let tx = TxEnv {
            gas_limit: GAS,
            ..call_to(C)
        };
        assert!(evm.transact(tx).unwrap().result.is_success());
        assert_eq!(
            (evm.inspector().call_count(), evm.inspector().log_count()),
            (4, 3)
        );
    }
}
