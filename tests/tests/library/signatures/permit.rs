//! `Erc20Permit`, and the domain under it.

use alloy_primitives::{Address, U256, keccak256};
use alloy_sol_types::{SolCall, SolStruct, SolValue};
use eth_riscv_runtime::storage::erc7201;

use super::session::{
    PERMIT_ERRORS, Permit, PermitToken::*, SIGNATURE_ERRORS, Session, TOKEN_ERRORS,
};
use super::{PACKAGE, parts};
use crate::{ALICE, BOB};

fn session() -> Session {
    Session::new("PermitToken", (), ["Permit Token", "1"])
}

/// A good permit for `BOB`, in the session's domain.
fn first_permit(session: &Session) -> permitCall {
    let signer = &session.signers[0];
    let permit = Permit {
        owner: signer.address,
        spender: BOB,
        value: U256::from(7),
        nonce: U256::ZERO,
        deadline: U256::from(session.block().1),
    };
    permit.call(parts(
        signer.sign(permit.eip712_signing_hash(&session.domain)),
    ))
}

#[test]
fn random_calls_match_openzeppelins() {
    let mut session = session();
    for _ in 0..80 {
        session.send_any_permit();
        for _ in 0..8 {
            session.send_any_token_call();
        }
    }
    let errors = [&TOKEN_ERRORS[..], &SIGNATURE_ERRORS, &PERMIT_ERRORS].concat();
    session.reached.assert_all("PermitToken", &errors);
}

#[test]
fn a_permit_works_once() {
    let mut session = session();
    let permit = first_permit(&session);
    assert!(session.send(permit.clone()).is_success());
    let allowance = allowanceCall::new((permit.owner, BOB));
    assert_eq!(session.twins.call(session.token, allowance), permit.value);
    assert!(
        session
            .send(permit)
            .error::<ERC2612InvalidSigner>()
            .is_some()
    );
}

#[test]
fn the_same_code_at_another_address_has_another_domain() {
    let mut session = session();
    let for_original = first_permit(&session);
    for chain in [&mut session.twins.rust, &mut session.twins.solidity] {
        chain.set_code(ALICE, chain.code(session.token));
    }
    (session.token, session.domain.verifying_contract) = (ALICE, Some(ALICE));

    let separator = session.twins.call(ALICE, DOMAIN_SEPARATORCall);
    assert_eq!(separator, session.domain.separator());
    assert!(
        session
            .send(for_original)
            .error::<ERC2612InvalidSigner>()
            .is_some()
    );
    assert!(session.send(first_permit(&session)).is_success());
}

#[test]
fn a_name_or_version_has_31_bytes_at_most() {
    let mut twins = crate::twins(PACKAGE);
    let (longest, too_long) = ("é".repeat(15) + "!", "x".repeat(32));
    for texts in [
        (longest.clone(), String::new()),
        (String::new(), longest.clone()),
    ] {
        let token = twins.deploy("TimedVotesToken", texts.clone());
        let domain = twins.call(token, eip712DomainCall);
        assert_eq!((domain.name, domain.version), texts);
    }
    for texts in [
        (too_long.clone(), longest.clone()),
        (longest, too_long.clone()),
    ] {
        let receipts = twins.run(|chain| chain.tx().deploy("TimedVotesToken", texts.clone()));
        assert_eq!(
            receipts.rust.error::<StringTooLong>().unwrap().str,
            too_long
        );
    }
}

#[test]
fn nonces_can_be_kept_in_openzeppelins_namespace() {
    let mut session = session();
    let token: Address = session
        .twins
        .rust
        .deploy("NamespacedPermitToken", ())
        .unwrap();
    session.domain.verifying_contract = Some(token);
    let permit = first_permit(&session);
    let slot = keccak256((permit.owner, erc7201("openzeppelin.storage.Nonces")).abi_encode());
    let chain = &mut session.twins.rust;
    chain.call(token, permit).unwrap();
    assert_eq!(chain.storage(token, slot.into()), U256::ONE);
}
