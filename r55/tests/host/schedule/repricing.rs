//! A chain's own prices. The expected differences are worked out from `docs/prices.md`.

use eth_riscv_vm::{Image, Version};
use r55::{R55Evm, Syscall as S, revm::ExecuteEvm};
use serde_json::{Value, json};

use super::*;

fn repricing(version: Version, prices: &Value) -> Value {
    let version = version as u8;
    json!([
        { "block": 0, "version": version, "action": "activate" },
        { "timestamp": 100, "version": version, "action": "reprice", "prices": prices },
        { "timestamp": 200, "version": version, "action": "reprice", "prices": {} },
    ])
}

fn contract(version: Version, code: &[u8], attachments: &[u8]) -> Vec<u8> {
    let image = Image {
        version,
        code: &[code, &ecall(S::Stop, &[])].concat(),
        attachments,
        ..Image::default()
    };
    image.to_bytes().unwrap()
}

/// 100,000 rounds of a division, a load, an addition and a branch.
fn long_loop() -> Vec<u8> {
    riscv!(; li a0, 100_000 ; again: ; div a1, a1, a0 ; ld a2, [sp, -8] ; addi a0, a0, -1 ; bnez a0, <again)
}

/// How much more a call costs under the table. One EVM and one cache serve before, during and after.
fn added_gas(version: Version, code: Vec<u8>, prices: Value) -> i64 {
    let mut chain = chain_under(repricing(version, &prices), [(A, code)]);
    let [before, during, after, again] = [99, 100, 200, 199].map(|timestamp| {
        chain.set_timestamp(timestamp);
        let receipt = call(&mut chain);
        assert!(receipt.is_success(), "{receipt}");
        receipt.gas_used as i64
    });
    assert_eq!((after, again), (before, during));
    during - before
}

#[test]
fn instructions_cost_what_the_table_says() {
    // In version 1, a tick is a sixteenth of a gas, and nothing else depends on the ticks.
    let added = |prices| {
        added_gas(
            Version::V1,
            contract(Version::V1, &long_loop(), &[]),
            prices,
        )
    };
    assert_eq!(added(json!({ "divide": 6 + 16 })), 100_000);
    assert_eq!(added(json!({ "load": 5 + 32, "branch": 3 + 16 })), 300_000);
    assert_eq!(added(json!({ "multiply": 250, "store": 250 })), 0);

    // In version 2 it is 1/128, and the warm-up of so long a call is a fixed sum.
    let added = |prices| {
        added_gas(
            Version::V2,
            contract(Version::V2, &long_loop(), &[]),
            prices,
        )
    };
    assert_eq!(added(json!({ "divide": 48 + 128 })), 100_000);
    assert_eq!(added(json!({ "divide": 48 - 32 })), -25_000);
    assert_eq!(added(json!({ "fund": 16 * 3000 })), 2000);
    assert_eq!(added(json!({ "fundPerPage": 16 * 250 })), 50);
    assert_eq!(added(json!({ "interpretingPercent": 550 + 100 })), 1024);
    // The loop's 95 ticks once more, and the few instructions around it.
    for curve in ["memoryRate", "codeRate"] {
        let doubled = added(json!({ curve: [[0, 200]] }));
        assert!(
            (0..3).contains(&(doubled - 100_000 * 95 / 128)),
            "{doubled}"
        );
    }
}

#[test]
fn a_frame_costs_what_the_table_says() {
    let large = || contract(Version::V2, &[], &[1; 34 << 10]);
    let added = |prices| added_gas(Version::V2, large(), prices);
    assert_eq!(added(json!({ "syscall": 16 * (3 + 1) })), 1);
    assert_eq!(added(json!({ "entry": 16 * (16 + 2) })), 2);
    assert_eq!(added(json!({ "entryPerPage": 1 + 16 * 3 })), 3);
    assert_eq!(added(json!({ "lookupPerPage": 16 * (2 + 4) })), 4);
    assert_eq!(added(json!({ "knownCodePage": 16 * (2 + 5) })), 5);
    assert_eq!(added(json!({ "memoryPage": 16 * (16 + 6) })), 6);
    assert_eq!(
        added(json!({ "freeCodePages": 0, "newCodePage": 16 * 1002 })),
        1000
    );
    let excess = large().len() as i64 - (24 << 10);
    assert_eq!(added(json!({ "loadGasPerKib": 28 + 1024 })), excess);
}

#[test]
fn a_constructor_pays_the_tables_prices_too() {
    let schedule = repricing(
        Version::V1,
        &json!({ "divide": 6 + 16, "entry": 16 * (16 + 7) }),
    );
    let mut chain = chain_under(schedule, []);
    let creation = deploying(&stopping(&[]), &long_loop());
    let [before, during] = [99, 100].map(|timestamp| {
        chain.set_timestamp(timestamp);
        chain.tx().deploy_code(&creation, ()).unwrap().gas_used
    });
    assert_eq!(during - before, 100_007);
}

#[test]
fn chains_with_different_tables_can_share_a_cache() {
    let cache = r55::ProgramCache::default();
    let gas_under = |divide: u32| {
        let mut config = config_with(repricing(Version::V1, &json!({ "divide": divide })));
        config.cache = cache.clone();
        let mut context = context_with(contract(Version::V1, &long_loop(), &[]));
        context.block.timestamp = word(100);
        let outcome = R55Evm::with_config(context, config).transact(call_to(A));
        outcome.unwrap().result.tx_gas_used()
    };
    assert_eq!(gas_under(26) - gas_under(10), 100_000);
}
