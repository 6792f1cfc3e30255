//! ECDSA, ERC-1271, and typed data on the machine.

use alloy_primitives::{Address, B256, Bytes, U256, hex, keccak256};
use alloy_sol_types::{Panic, SolCall, SolError, sol};
use proptest::{collection::vec, prelude::*, sample::select};

use super::{ORDER, PACKAGE, Signer, merkle, mirrored};
use crate::random::{account, amount, compare};
use crate::{ALICE, OWNER, deployed};
use SignatureChecks::*;

sol!(
    #[derive(Debug)]
    SignatureChecks,
    "solidity/out/SignatureChecks.json"
);

const HASH: B256 = B256::repeat_byte(0x55);

fn signer() -> Signer {
    Signer::new(keccak256("signer"))
}

#[test]
fn random_calls_match_openzeppelins() {
    let signer = signer();
    let good = [signer.sign(HASH), signer.sign(B256::ZERO)];
    let signature = || select([good, good.map(mirrored)].concat());
    let bytes = || vec(any::<u8>(), 0..120).prop_map(Bytes::from);
    let signed = || prop_oneof![signature().prop_map(|it| it.as_bytes().into()), bytes()];
    let compact = signature().prop_map(|it| {
        (
            HASH,
            it.r().into(),
            (it.s() | U256::from(it.v()) << 255_u8).into(),
        )
    });
    let party =
        ("\\PC{0,20}", vec(account(), 0..3)).prop_map(|(name, wallets)| Party { name, wallets });
    let letter = (vec(party, 0..3), bytes(), any::<[i16; 2]>());
    let calls = prop_oneof![
        1 => signed().prop_map(|it| recoverCall::new((HASH, it)).abi_encode()),
        1 => compact.prop_map(|it| recoverCompactCall::new(it).abi_encode()),
        1 => (select(vec![signer.address, Address::ZERO]), Just(HASH), signed()).prop_map(|it| isSignedCall::new(it).abi_encode()),
        3 => bytes().prop_map(|message| personalHashCall { message }.abi_encode()),
        1 => (account(), amount()).prop_map(|it| leafOfCall::new(it).abi_encode()),
        3 => letter.prop_map(|(parties, attachment, stamps)| letterHashCall { letter: Letter { parties, attachment, stamps } }.abi_encode()),
        8 => merkle::any_call(),
    ];
    let errors = [
        ECDSAInvalidSignature::SELECTOR,
        ECDSAInvalidSignatureLength::SELECTOR,
        ECDSAInvalidSignatureS::SELECTOR,
        MerkleProofInvalidMultiproof::SELECTOR,
        Panic::SELECTOR,
    ];
    compare(|| deployed(PACKAGE, "SignatureChecks", ()), calls)
        .assert_all("SignatureChecks", &errors);
}

#[test]
fn a_high_s_is_refused_from_just_above_half_the_order() {
    let (mut twins, checks) = deployed(PACKAGE, "SignatureChecks", ());
    let (signer, half) = (signer(), ORDER >> 1_u8);
    let good = signer.sign(HASH);
    let recover = |signature: alloy_primitives::Signature| {
        recoverCall::new((HASH, signature.as_bytes().into()))
    };
    assert_eq!(twins.call(checks, recover(good)), signer.address);
    let compact = recoverCompactCall::new((
        HASH,
        good.r().into(),
        B256::from_slice(&good.as_erc2098()[32..]),
    ));
    assert_eq!(twins.call(checks, compact), signer.address);

    let with_s = |s| alloy_primitives::Signature::new(good.r(), s, good.v());
    assert_ne!(twins.call(checks, recover(with_s(half))), signer.address);
    for high in [mirrored(good), with_s(half + U256::ONE)] {
        let error = twins
            .send(OWNER, checks, recover(high))
            .rust
            .error::<ECDSAInvalidSignatureS>();
        assert_eq!(error.unwrap().s, B256::from(high.s()));
    }
}

#[test]
fn a_contract_has_signed_only_if_it_answers_the_magic_word() {
    let (mut twins, checks) = deployed(PACKAGE, "SignatureChecks", ());
    let signer = signer();
    let (good, of_another) = (
        signer.sign(HASH).as_bytes(),
        signer.sign(B256::ZERO).as_bytes(),
    );
    let is_signed = |by, signature: &[u8]| isSignedCall::new((by, HASH, signature.to_vec().into()));
    let wallets = [
        twins.deploy("KeyWallet", (signer.address,)),
        twins.deploy_solidity("KeyWallet", (signer.address,)),
    ];
    for by in [signer.address, wallets[0], wallets[1]] {
        assert!(twins.call(checks, is_signed(by, &good)));
        assert!(!twins.call(checks, is_signed(by, &of_another)));
        assert!(!twins.call(checks, is_signed(by, &[])));
    }

    // Each stores the magic word, and then ends in its own way.
    for (ending, is_valid) in [
        ("60205ff3", true),            // returns it
        ("60405ff3", true),            // with more after it
        ("601f5ff3", false),           // cut short
        ("00", false),                 // returns nothing
        ("60205ffd", false),           // reverts with it
        ("6001601f5360205ff3", false), // with dirty padding
        ("60015f5560205ff3", false),   // writes to storage first
    ] {
        let code = hex::decode(format!("631626ba7e60e01b5f52{ending}")).unwrap();
        twins.rust.set_code(ALICE, &code);
        twins.solidity.set_code(ALICE, &code);
        assert_eq!(
            twins.call(checks, is_signed(ALICE, &good)),
            is_valid,
            "{ending}"
        );
    }
}
