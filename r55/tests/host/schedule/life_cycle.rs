//! Activating, closing and stopping a version, on an EVM that is kept across each change.

use r55::revm::{context::result::HaltReason, primitives::Address};
use r55::schedule::Status::{self, Closed, Inactive, Open, Stopped};
use r55::{FaultReason, Syscall as S, Version, testing};
use serde_json::json;

use super::*;

const VERSIONS: [(Version, Vm, Address); 2] =
    [(Version::V1, Vm::Riscv, B), (Version::V2, Vm::RiscvV2, C)];

fn schedule() -> serde_json::Value {
    json!([
        { "block": 10, "version": 1, "action": "activate" },
        { "timestamp": 1000, "version": 2, "action": "activate" },
        { "timestamp": 2000, "version": 1, "action": "close" },
        { "timestamp": 3000, "version": 1, "action": "stop" },
        { "timestamp": 3000, "version": 2, "action": "stop" },
        { "timestamp": 4000, "version": 1, "action": "resume" },
        { "timestamp": 4000, "version": 2, "action": "resume" },
        { "timestamp": 5000, "version": 1, "action": "reopen" },
    ])
}

/// Timestamps from block 10 on, with the status of each version.
const TIMELINE: [(u64, [Status; 2]); 9] = [
    (999, [Open, Inactive]),
    (1000, [Open, Open]),
    (1999, [Open, Open]),
    (2000, [Closed, Open]),
    (2999, [Closed, Open]),
    (3000, [Stopped, Stopped]),
    (3999, [Stopped, Stopped]),
    (4000, [Closed, Open]),
    (5000, [Open, Open]),
];

/// Goes through the timeline and back, as a reorganisation would.
fn at_each_time(mut check: impl FnMut(&mut Chain, (Version, Vm, Address), Status)) {
    let contract = |vm| Script::new().store(1, 7).code(vm);
    let contracts = [(B, contract(Vm::Riscv)), (C, contract(Vm::RiscvV2))];
    let mut chain = chain_under(schedule(), contracts);
    chain.set_block_number(10);
    for (timestamp, statuses) in TIMELINE.iter().chain(TIMELINE.iter().rev()) {
        chain.set_timestamp(*timestamp);
        for (version, status) in VERSIONS.into_iter().zip(statuses) {
            let listed = config_with(schedule())
                .schedule
                .status(version.0, 10, *timestamp);
            assert_eq!(listed, *status);
            check(&mut chain, version, *status);
        }
    }
}

#[test]
fn deployed_code_runs_while_its_version_is_open_or_closed() {
    at_each_time(|chain, (version, _, contract), status| {
        chain.set_storage(contract, word(1), word(0));
        let receipt = chain.tx().gas_limit(90_000).send_raw(contract, []).unwrap();
        assert_eq!(receipt.is_success(), status.runs());
        assert_eq!(chain.storage(contract, word(1)) == word(7), status.runs());
        if !status.runs() {
            assert_eq!(fault(&receipt), FaultReason::Unavailable(version, status));
            assert_eq!(receipt.gas_used, 90_000);
        }

        for kind in [S::Call, S::DelegateCall] {
            let caller = Script::new().call_with(kind, 90_000, contract, word(0), &[]);
            chain.set_code(A, caller.code(Vm::Evm));
            assert_eq!(words(&call(chain)), [word(status.runs().into())]);
        }
    });
}

#[test]
fn code_is_deployed_only_while_its_version_is_open() {
    at_each_time(|chain, (version, vm, _), status| {
        let code = Script::new().code(vm);
        let own_constructor = deploying(&code, &[]);
        let evm_constructor = Script::returning(&code).code(Vm::Evm);
        // What it returns is no R55 code, but it would run some.
        let only_constructor = Script::returning(&[0]).constructor(vm);
        for creation in [own_constructor, evm_constructor, only_constructor] {
            let receipt = chain.tx().deploy_code(&creation, ()).unwrap();
            assert_eq!(receipt.is_success(), status == Open);
            if status != Open {
                assert_eq!(fault(&receipt), FaultReason::Unavailable(version, status));
            }
            chain.set_code(A, Script::new().create(0, &creation, None).code(Vm::Evm));
            assert_eq!(words(&call(chain))[0], word((status == Open).into()));
        }
    });
}

#[test]
fn a_constructor_of_an_open_version_cannot_return_code_of_a_closed_one() {
    let mut chain = chain_under(schedule(), []);
    chain.set_block_number(10);
    chain.set_timestamp(2000);
    let creation = Script::returning(&stopping(&[])).constructor(Vm::RiscvV2);
    let receipt = chain.tx().deploy_code(creation, ()).unwrap();
    let halt = HaltReason::CreateContractStartingWithEF;
    assert_eq!(receipt.status, testing::Status::Halt(halt));
}

/// Otherwise installing a release that knows a new version would be a fork by itself.
#[test]
fn a_version_that_is_not_active_behaves_as_one_that_the_release_does_not_know() {
    let large = large_image();
    let outcomes = |version_byte: u8| {
        let [code, creation] = [large.clone(), deploying(&large, &[])].map(|mut bytes| {
            bytes[4] = version_byte;
            bytes
        });
        let scripts = [
            Script::new().call(50_000, B),
            Script::new().number(S::ExtCodeSize, [Arg::Account(B)]),
            Script::new().create(0, &creation, None),
            Script::new().create(0, &Script::returning(&code).code(Vm::Evm), None),
        ];
        scripts.map(|script| {
            let mut chain = chain_under(schedule(), [(A, script.code(Vm::Evm)), (B, code.clone())]);
            chain.set_block_number(10);
            let receipt = call(&mut chain);
            (receipt.gas_used, words(&receipt))
        })
    };
    assert_eq!(outcomes(2), outcomes(200));
}

#[test]
fn a_stop_does_not_wait_for_a_change_whose_block_has_not_come() {
    let config = config_with(json!([
        { "block": 0, "version": 2, "action": "activate" },
        { "block": 1_000_000, "version": 2, "action": "close" },
        { "timestamp": 50, "version": 2, "action": "stop" },
    ]));
    assert_eq!(config.schedule.status(Version::V2, 1, 50), Stopped);
}
