//! What a node asks of R55 beside running blocks: a pool's limit, counters, and a warm cache.

use std::time::Duration;

use eth_riscv_vm::{Image, PART_SIZE, Version};
use r55::revm::{
    ExecuteEvm,
    context::BlockEnv,
    context::result::{EVMError, InvalidTransaction},
    database::InMemoryDB,
    handler::MainnetContext,
    primitives::{Bytes, hardfork::SpecId, keccak256},
};
use r55::{Config, Engine, ProgramCache, R55Evm, Syscall as S};
use serde_json::json;

use crate::{schedule::config_with, support::*};

const HAS_JITS: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

#[test]
fn the_pools_limit_is_the_length_past_which_a_creation_is_invalid() {
    let config = config_with(json!([{ "block": 10, "version": 1, "action": "activate" }]));
    let (r55, evm) = (deploying(&stopping(&[]), &[]), vec![0]);
    for (data, spec, number, expected) in [
        (&r55, SpecId::OSAKA, 9, Some(49_152)),
        (&r55, SpecId::OSAKA, 10, Some(131_072)),
        (&r55, SpecId::LONDON, 9, None),
        (&r55, SpecId::LONDON, 10, Some(131_072)),
        (&evm, SpecId::OSAKA, 10, Some(49_152)),
        (&evm, SpecId::LONDON, 10, None),
    ] {
        let mut context = MainnetContext::new(InMemoryDB::default(), spec);
        context.block.number = word(number);
        let limit = config.creation_limit(data, &context.cfg, &context.block);
        assert_eq!(limit, expected);

        let mut evm = R55Evm::with_config(context, config.clone());
        let mut error_at = |len| {
            let mut data = data.clone();
            data.resize(len, 0);
            evm.transact(creating(data)).err()
        };
        let too_long = EVMError::Transaction(InvalidTransaction::CreateInitCodeSizeLimit);
        assert_eq!(error_at(limit.unwrap_or(200_000)), None);
        assert_eq!(
            error_at(limit.unwrap_or(200_000) + 1),
            limit.map(|_| too_long)
        );
    }
}

fn version_2(code: &[u8]) -> Image<'_> {
    Image {
        version: Version::V2,
        code,
        ..Image::default()
    }
}

/// Code that counts down from this number, and stops.
fn countdown(rounds: i64) -> Vec<u8> {
    let count = riscv!(; li a0, rounds ; again: ; addi a0, a0, -1 ; bnez a0, <again);
    [count, ecall(S::Stop, &[])].concat()
}

fn deployed_countdown(rounds: i64) -> Bytes {
    version_2(&countdown(rounds)).to_bytes().unwrap().into()
}

#[test]
fn a_transaction_counts_one_hit_or_miss_for_each_contract() {
    let config = Config::for_new_chain();
    let caller = Script::new().call(ALL_GAS, B).call(ALL_GAS, B);
    let contracts = [
        (A, caller.code(Vm::RiscvV2)),
        (B, deployed_countdown(1).into()),
    ];
    let mut chain = chain_with(contracts).with_config(config.clone());
    for transactions in 0..3 {
        assert_eq!(words(&call(&mut chain)), [word(1); 2]);
        let stats = config.cache.stats();
        assert_eq!((stats.hits, stats.misses), (2 * transactions, 2));
        assert_eq!((stats.programs, stats.bytes), (2, config.cache.size()));
        assert_eq!((stats.baseline_pages, stats.optimised_programs), (0, 0));
        assert_eq!(stats.baseline_time + stats.optimising_time, Duration::ZERO);
    }
}

#[test]
fn the_work_of_each_jit_is_counted() {
    for engine in [Engine::Tiered, Engine::Interpreter] {
        let mut config = Config::for_new_chain();
        config.engine = engine;
        let compiles = u64::from(HAS_JITS && engine == Engine::Tiered);
        let chain = chain_with([(A, deployed_countdown(2_000_000).into())]);
        let mut chain = chain.with_config(config.clone());
        assert!(call(&mut chain).is_success());
        let stats = config.cache.stats();
        assert_eq!(
            (stats.baseline_pages, stats.optimised_programs),
            (compiles, compiles)
        );
        for time in [stats.baseline_time, stats.optimising_time] {
            assert_eq!(time.is_zero(), compiles == 0);
        }

        let constructor = riscv!(; li a0, 20_000 ; again: ; addi a0, a0, -1 ; bnez a0, <again);
        let creation = deploying(&deployed_countdown(1), &constructor);
        chain.deploy_code(creation, ()).unwrap();
        assert_eq!(config.cache.stats().baseline_pages, 2 * compiles);
    }
}

#[test]
fn a_warmed_contract_needs_no_loading_or_compiling_and_costs_the_same() {
    // Its loop is in a part, whose code is listed after the contract's.
    let mut code = riscv!(; jal zero, PART_SIZE as i32);
    code.resize(PART_SIZE, 0);
    code.extend(countdown(50_000));
    let (mut image, parts) = version_2(&code).split(PART_SIZE, 0);
    let table = [&B[..], &keccak256(&parts[0])[..]].concat();
    image.parts.table = &table;
    let (image, part) = (image.to_bytes().unwrap(), parts[0].clone());
    let gas_on = |config: &Config| {
        let chain = chain_with([(A, image.clone()), (B, part.clone())]);
        let receipt = call(&mut chain.with_config(config.clone()));
        assert!(receipt.is_success(), "{receipt}");
        receipt.gas_used
    };

    let (cold, warm) = (Config::for_new_chain(), Config::for_new_chain());
    let cut_short = image[..100].to_vec();
    let of_version_1 = stopping(&[]);
    let list = [
        &image,
        &vec![0x60, 0],
        &cut_short,
        &vec![],
        &of_version_1,
        &image,
        &part,
    ];
    let list = list.map(|code| Bytes::copy_from_slice(code));
    assert_eq!(warm.warm_cache(list, &BlockEnv::default()), 1);
    assert_eq!(warm.cache.stats().optimised_programs, u64::from(HAS_JITS));

    let size = warm.cache.size();
    assert_eq!(gas_on(&warm), gas_on(&cold));
    let stats = warm.cache.stats();
    assert_eq!((stats.hits, stats.misses, stats.baseline_pages), (1, 1, 0));
    assert_eq!(stats.bytes, size);
    assert_eq!(cold.cache.stats().baseline_pages > 0, HAS_JITS);
}

#[test]
fn warming_uses_the_blocks_prices_and_the_nodes_engine() {
    let mut config = config_with(json!([
        { "block": 0, "version": 2, "action": "activate" },
        { "block": 5, "version": 2, "action": "reprice", "prices": { "branch": 50 } },
    ]));
    config.engine = Engine::Interpreter;
    let chain = chain_with([(A, deployed_countdown(1).into())]);
    let mut chain = chain.with_config(config.clone());
    chain.set_block_number(5);
    config.warm_cache([deployed_countdown(1)], chain.block());
    call(&mut chain);
    let stats = config.cache.stats();
    assert_eq!(
        (stats.hits, stats.misses, stats.optimised_programs),
        (1, 1, 0)
    );
}

#[test]
fn warming_stops_before_the_cache_is_full_and_keeps_the_first_of_the_list() {
    let mut config = Config::for_new_chain();
    config.cache = ProgramCache::new(256 << 10);
    let prepared = config.warm_cache((1..=2000).map(deployed_countdown), &BlockEnv::default());
    assert!((5..200).contains(&prepared), "{prepared}");
    let chain = chain_with([(A, deployed_countdown(1).into())]);
    call(&mut chain.with_config(config.clone()));
    assert_eq!(config.cache.stats().hits, 1);
}
