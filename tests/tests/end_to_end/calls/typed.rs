//! Typed calls, declared with `#[interface]` and with `sol!`.

use alloy_primitives::{Address, Bytes, U256, hex};
use alloy_sol_types::{SolCall, SolError, SolValue};
use r55::testing::Status;
use r55_tests::Twins;
use r55_tests::abi::{ICallee, TypedCaller::*, Witness};

use super::{GAS_METER, WEI, canned, flood, funded, install, word};
use crate::{ALICE, OWNER};

fn callers() -> [(Twins, Address); 2] {
    ["TypedCaller", "SolCaller"].map(funded)
}

fn poke(twins: &mut Twins, caller: Address, call: (Address, U256, u64)) -> (u8, u32, Bytes) {
    twins.call(caller, pokeCall::new(call)).into()
}

#[test]
fn the_error_tells_the_failures_apart() {
    let refused = ICallee::Refused { code: 9 }.abi_encode();
    for (mut twins, caller) in callers() {
        for (reverts, data, kind, number) in [
            (false, word(7), 0, 7),
            (false, [word(7), vec![1]].concat(), 0, 7),
            (true, refused.clone(), 1, 9),
            (true, refused[..35].to_vec(), 2, 0),
            (true, word(1), 2, 0),
            (true, vec![], 2, 0),
            (false, vec![], 4, 0),
            (false, vec![0; 31], 4, 0),
            (false, word(1 << 32), 4, 0),
        ] {
            let target = canned(&mut twins, reverts, &data);
            let rest = if kind == 2 { data.into() } else { Bytes::new() };
            let ending = poke(&mut twins, caller, (target, U256::ZERO, u64::MAX));
            assert_eq!(ending, (kind, number, rest));
        }
        for value in [U256::ZERO, WEI] {
            assert_eq!(poke(&mut twins, caller, (ALICE, value, u64::MAX)).0, 3);
        }
        assert_eq!(twins.rust.balance(ALICE), U256::ZERO);
    }
}

#[test]
fn arguments_and_value_arrive_whole() {
    for (mut twins, caller) in callers() {
        let target = twins.deploy_solidity("Witness", ());
        let receipts = twins.send(OWNER, caller, pokeCall::new((target, WEI, u64::MAX)));
        let called = &receipts.rust.events::<Witness::Called>()[0];
        let data = ICallee::pokeCall::new((hex!("010203").into(), 42)).abi_encode();
        assert_eq!((called.value, &called.data[..]), (WEI, &data[..]));
        let unaffordable = poke(&mut twins, caller, (target, WEI + WEI, u64::MAX));
        assert_eq!(unaffordable, (2, 0, Bytes::new()));
    }
}

#[test]
fn the_callee_gets_the_cap_and_any_stipend() {
    for (mut twins, caller) in callers() {
        let meter = install(&mut twins, GAS_METER);
        assert_eq!(
            poke(&mut twins, caller, (meter, U256::ZERO, 10_000)).1,
            9_998
        );
        assert_eq!(poke(&mut twins, caller, (meter, U256::ONE, 0)).1, 2_298);
        assert_eq!(poke(&mut twins, caller, (meter, U256::ZERO, 0)).0, 2);
    }
}

#[test]
fn an_unknown_revert_passes_up_unchanged() {
    for (mut twins, caller) in callers() {
        for data in [vec![], word(1), vec![0xAB; 4097]] {
            let target = canned(&mut twins, true, &data);
            let receipt = twins.send(OWNER, caller, tellCall { target }).rust;
            assert_eq!((receipt.is_success(), receipt.output), (false, data.into()));
        }
        assert!(
            !twins
                .send(OWNER, caller, tellCall { target: ALICE })
                .rust
                .is_success()
        );
    }
}

#[test]
fn an_optional_answer_may_be_empty_but_not_short() {
    for (mut twins, caller) in callers() {
        let targets = [vec![], word(7), vec![7]].map(|data| canned(&mut twins, false, &data));
        let answers = [targets[0], targets[1], targets[2], ALICE].map(|target| {
            let receipt = twins.send(OWNER, caller, pokeOrCall::new((target, 5))).rust;
            receipt.returns::<pokeOrCall>().ok()
        });
        assert_eq!(answers, [Some(5), Some(7), None, None]);
    }
}

#[test]
fn a_dynamic_answer_is_checked_as_solc_checks_it() {
    let good = (Bytes::from([1, 2, 3]), true).abi_encode_params();
    let with = |at: usize, byte| {
        let mut data = good.clone();
        data[at] = byte;
        data
    };
    for (mut twins, caller) in callers() {
        // After the first: a bool of 2, an offset past the end, and a length of 33.
        for data in [good.clone(), with(63, 2), with(30, 1), with(95, 33)] {
            let target = canned(&mut twins, false, &data);
            let receipt = twins.send(OWNER, caller, pairCall { target }).rust;
            assert_eq!(receipt.is_success(), data == good);
        }
        // For a length of 2^64, solc raises `Panic(0x41)`. Here it is one more malformed answer.
        let target = canned(&mut twins, false, &with(87, 1));
        let receipt = twins.rust.tx().send(caller, pairCall { target }).unwrap();
        assert_eq!(
            (receipt.status, receipt.output),
            (Status::Revert, Bytes::new())
        );
    }
}

#[test]
fn a_view_cannot_write() {
    for (mut twins, caller) in callers() {
        let target = twins.deploy_solidity("Witness", ());
        let receipt = twins.send(OWNER, caller, pairCall { target }).rust;
        // Only a halt, which a write under STATICCALL is, takes this much.
        assert!(!receipt.is_success() && receipt.gas_used > 10_000_000);
    }
}

#[test]
fn a_huge_answer_or_revert_costs_the_caller_nothing() {
    for (mut twins, caller) in callers() {
        for reverts in [false, true] {
            let [small, huge] = [false, true].map(|huge| {
                let target = flood(&mut twins, reverts, huge);
                twins
                    .send(OWNER, caller, answersCall { target })
                    .rust
                    .success()
                    .unwrap()
                    .gas_used
            });
            // The addresses differ in their zero bytes. A copy would cost 98,304.
            assert!(huge.abs_diff(small) < 50, "{small} and {huge}");
        }
    }
}
