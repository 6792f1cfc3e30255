//! EIP-2612, with the digest from alloy's EIP-712.

use alloy_primitives::{Address, B256, U256};
use alloy_sol_types::{SolCall, SolStruct, eip712_domain, sol};
use k256::ecdsa::SigningKey;
use r55_tests::abi::Shares::*;

use super::{Pool, Token::Twin, whole};
use crate::{ALICE, BOB};

sol! {
    struct Permit {
        address owner;
        address spender;
        uint256 value;
        uint256 nonce;
        uint256 deadline;
    }
}

#[test]
fn a_permit_works_once_and_until_its_deadline() {
    let mut pool = Pool::new([Twin, Twin]);
    let domain = eip712_domain! { name: "R55 Liquidity", version: "1", chain_id: 1, verifying_contract: pool.pair, };
    assert_eq!(pool.call(DOMAIN_SEPARATORCall), domain.separator());

    let key = SigningKey::from_slice(&[0x46; 32]).unwrap();
    let point = key.verifying_key().to_encoded_point(false);
    let owner = Address::from_raw_public_key(&point.as_bytes()[1..]);
    let (spender, value, deadline) = (BOB, whole(3), pool.twins.rust.block_mut().timestamp);
    let signed = |nonce| {
        let permit = Permit {
            owner,
            spender,
            value,
            nonce,
            deadline,
        };
        let (signature, id) = key
            .sign_prehash_recoverable(&permit.eip712_signing_hash(&domain).0)
            .unwrap();
        let (r, s) = signature.split_bytes();
        let call = permitCall::new((
            owner,
            spender,
            value,
            deadline,
            27 + id.to_byte(),
            B256::from_slice(&r),
            B256::from_slice(&s),
        ));
        (call, permit.eip712_type_hash())
    };

    let (permit, type_hash) = signed(U256::ZERO);
    assert_eq!(pool.call(PERMIT_TYPEHASHCall), type_hash);
    for forged in [
        permitCall {
            spender: ALICE,
            ..permit.clone()
        },
        permitCall {
            owner: Address::ZERO,
            v: 0,
            ..permit.clone()
        },
    ] {
        assert_eq!(pool.send(forged).rust.error(), Some(InvalidSignature));
    }
    pool.call(permit.clone());
    assert_eq!(pool.call(allowanceCall { owner, spender }), value);
    assert_eq!(pool.call(noncesCall { owner }), U256::ONE);
    assert_eq!(pool.send(permit).rust.error(), Some(InvalidSignature));
    pool.wait(1);
    assert_eq!(
        pool.send(signed(U256::ONE).0).rust.error(),
        Some(PermitExpired)
    );
}
