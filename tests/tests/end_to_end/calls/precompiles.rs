//! `ecrecover` and SHA-256.

use alloy_primitives::{Address, B256, U256, address, b256};
use alloy_sol_types::SolCall;
use r55_tests::abi::RawCaller::*;

use super::funded;
use crate::OWNER;

#[test]
fn sha256_gives_the_hashes_of_fips_180() {
    let (mut twins, caller) = funded("RawCaller");
    for (text, hash) in [
        (
            "",
            b256!("e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"),
        ),
        (
            "abc",
            b256!("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"),
        ),
    ] {
        assert_eq!(twins.call(caller, shaCall::new((text.into(),))), hash);
    }
}

/// The example of EIP-155.
fn signed() -> recoverCall {
    recoverCall {
        hash: b256!("daf5a779ae972f972197303d7b574746c7ef83eadac0f2791ad23db92e4c8e53"),
        v: 27,
        r: b256!("28ef61340bd939bc2195fe537567866003e1a15d3c71ff63e1590620aa636276"),
        s: b256!("67cbe9d8997f761aecb703304b3800ccf555c9f3dc64214b297fb1966a3b6d83"),
    }
}

#[test]
fn ecrecover_gives_the_signer_or_nothing() {
    let (mut twins, caller) = funded("RawCaller");
    let signer = address!("9d8A62f656a8d1615C1294fd71e9CFb3E4855A4F");
    let order = b256!("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141");
    let high_s = (U256::from_be_bytes(order.0) - U256::from_be_bytes(signed().s.0)).into();
    for (call, expected) in [
        (signed(), signer),
        (
            recoverCall {
                v: 28,
                s: high_s,
                ..signed()
            },
            signer,
        ),
        (recoverCall { v: 0, ..signed() }, Address::ZERO),
        (
            recoverCall {
                r: B256::ZERO,
                ..signed()
            },
            Address::ZERO,
        ),
        (
            recoverCall {
                s: order,
                ..signed()
            },
            Address::ZERO,
        ),
    ] {
        assert_eq!(twins.call(caller, call), expected);
    }
}

#[test]
fn too_little_gas_is_not_a_bad_signature() {
    let (mut twins, caller) = funded("RawCaller");
    let needed = twins.send(OWNER, caller, signed()).rust.gas_used;
    // Below EIP-7623's floor for its calldata, the transaction would not run at all.
    let tokens = signed()
        .abi_encode()
        .into_iter()
        .map(|byte| if byte == 0 { 1 } else { 4 });
    let least = (needed - 1000).max(21_000 + 10 * tokens.sum::<u64>());
    assert!(least + 500 < needed);
    for limit in (least..needed).step_by(100) {
        let receipt = twins.rust.tx().gas_limit(limit).send(caller, signed());
        assert!(!receipt.unwrap().is_success());
    }
}
