//! Every function of `env`, and raw logs.

use alloy_primitives::{Address, B256, Bytes, TxKind, U256, keccak256};
use alloy_sol_types::{SolCall, sol};
use r55::revm::context::{BlockEnv, TxEnv};
use r55::revm::context_interface::block::BlobExcessGasAndPrice;
use r55::revm::{Context, ExecuteEvm, MainContext, primitives::hardfork::SpecId};
use r55::{R55Evm, testing::Chain};
use r55_tests::Twins;
use r55_tests::abi::{RawCaller, Surroundings::*};

use super::{WEI, funded};
use crate::{ALICE, BOB, OWNER};

const BLOB: B256 = B256::repeat_byte(1);

/// Calls both twins in a block and a transaction where no two fields are alike. The test chain
/// cannot: its gas is free, and it has no blobs.
fn ask<C: SolCall>(twins: &Twins, to: Address, call: C) -> C::Return {
    let [rust, solidity] = [&twins.rust, &twins.solidity].map(|chain| {
        let block = BlockEnv {
            beneficiary: BOB,
            timestamp: WEI,
            number: U256::from(300),
            prevrandao: Some(U256::from(11).into()),
            gas_limit: 40_000_000,
            basefee: 13,
            blob_excess_gas_and_price: Some(BlobExcessGasAndPrice {
                excess_blob_gas: 0,
                blob_gasprice: 17,
            }),
            ..BlockEnv::default()
        };
        let tx = TxEnv {
            tx_type: 3,
            caller: ALICE,
            kind: TxKind::Call(to),
            data: call.abi_encode().into(),
            gas_limit: 1_090_000,
            gas_price: 100,
            gas_priority_fee: Some(6),
            blob_hashes: vec![BLOB],
            max_fee_per_blob_gas: 100,
            chain_id: Some(55),
            ..TxEnv::default()
        };
        let context = Context::mainnet()
            .with_db(chain.db().clone())
            .with_block(block);
        let mut evm = R55Evm::new(context.modify_cfg_chained(|cfg| cfg.chain_id = 55));
        let result = evm.transact(tx).unwrap().result;
        assert!(result.is_success(), "{result:?}");
        result.into_output().unwrap()
    });
    assert_eq!(rust, solidity);
    C::abi_decode_returns(&rust).unwrap()
}

fn surroundings() -> (Twins, Address) {
    let (mut twins, contract) = funded("Surroundings");
    twins.set_balance(ALICE, WEI);
    (twins, contract)
}

#[test]
fn the_block_is_as_solidity_sees_it() {
    let (twins, contract) = surroundings();
    let block = ask(&twins, contract, ofBlockCall);
    assert_eq!((block._0, block._1[0]), (BOB, WEI));
    assert_eq!(
        block._1[1..],
        [300, 11, 40_000_000, 13, 17, 55].map(U256::from)
    );
    for (number, index, known) in [(299, 0, true), (300, 1, false), (43, 1, false)] {
        let hashes = ask(
            &twins,
            contract,
            hashesCall::new((U256::from(number), U256::from(index))),
        );
        assert_eq!((!hashes._0.is_zero(), hashes._1 == BLOB), (known, known));
    }
}

#[test]
fn the_call_is_as_solidity_sees_it() {
    let (mut twins, contract) = surroundings();
    let (relay, value) = (twins.deploy_solidity("RawCaller", ()), U256::from(5));
    twins.set_balance(relay, value);
    let data = Bytes::from([&ofCallCall::SELECTOR[..], b"tail"].concat());
    let call = RawCaller::rawCall::new((0, contract, value, u64::MAX, data.clone()));
    let answer = ofCallCall::abi_decode_returns(&ask(&twins, relay, call)._1).unwrap();
    let expected = (
        contract,
        WEI + WEI + value,
        relay,
        value,
        ALICE,
        U256::from(19),
        data,
    );
    assert_eq!(expected, answer.into());
    assert_eq!(ask(&twins, contract, roughGasCall), 10);
    assert!(ask(&twins, contract, runsOwnCodeCall));
}

#[test]
fn accounts_are_as_solidity_sees_them() {
    let (mut twins, contract) = surroundings();
    let witness = twins.deploy_solidity("Witness", ());
    let code = twins.rust.code(witness);
    for (account, expected) in [
        (
            witness,
            (U256::ZERO, code.len() as u64, keccak256(&code), code),
        ),
        (ALICE, (WEI, 0, keccak256([]), Bytes::new())),
        (BOB, Default::default()),
    ] {
        assert_eq!(
            expected,
            twins.call(contract, ofAccountCall { account }).into()
        );
    }
}

#[test]
fn the_slot_number_is_the_blocks() {
    sol!(function slot() returns (uint256););
    let mut chain = Twins::default().rust.with_spec(SpecId::AMSTERDAM);
    chain.block_mut().slot_num = 77;
    let clock = Address::repeat_byte(0xC1);
    let mut osaka = Chain::with_artifacts(r55_tests::rust_artifacts());
    let deployed = osaka.deploy("SlotClock", ()).unwrap();
    chain.set_code(clock, osaka.code(deployed));
    assert_eq!(chain.call(clock, slotCall).unwrap(), U256::from(77));
    assert!(osaka.call(deployed, slotCall).is_err());
}

#[test]
fn a_log_has_from_no_topics_to_four() {
    let (mut twins, contract) = surroundings();
    let topics = [1, 2, 3, 4].map(B256::with_last_byte);
    for data in [Bytes::new(), vec![7; 33].into()] {
        let logs = twins
            .send(OWNER, contract, logAllCall { topics, data })
            .rust
            .logs;
        assert!(
            logs.iter()
                .map(|log| log.topics())
                .eq((0..=4).map(|count| &topics[..count]))
        );
    }
}

#[test]
fn self_destruct_gives_the_balance_away() {
    let (mut twins, contract) = surroundings();
    twins.call(contract, destroyCall { heir: BOB });
    assert_eq!(twins.rust.balance(BOB), WEI + WEI);
}
