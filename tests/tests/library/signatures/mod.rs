//! Signatures, proofs, votes and the precompiles.

mod checks;
mod merkle;
mod permit;
mod precompiles;
mod session;
mod typed_data;
mod votes;

use alloy_primitives::{Address, B256, Signature, U256};
use k256::ecdsa::SigningKey;

const PACKAGE: &str = "signatures";

/// The order of secp256k1.
const ORDER: U256 = alloy_primitives::uint!(
    0xFFFFFFFF_FFFFFFFF_FFFFFFFF_FFFFFFFE_BAAEDCE6_AF48A03B_BFD25E8C_D0364141_U256
);

#[derive(Clone)]
struct Signer {
    key: SigningKey,
    address: Address,
}

impl Signer {
    fn new(secret: B256) -> Self {
        let key = SigningKey::from_slice(secret.as_slice()).unwrap();
        let point = key.verifying_key().to_encoded_point(false);
        let address = Address::from_raw_public_key(&point.as_bytes()[1..]);
        Self { key, address }
    }

    fn sign(&self, hash: B256) -> Signature {
        let (signature, id) = self.key.sign_prehash_recoverable(&hash.0).unwrap();
        Signature::from_bytes_and_parity(&signature.to_bytes(), id.is_y_odd())
    }
}

/// The other signature of the same hash by the same key.
fn mirrored(signature: Signature) -> Signature {
    Signature::new(signature.r(), ORDER - signature.s(), !signature.v())
}

fn parts(signature: Signature) -> (u8, B256, B256) {
    let v = 27 + u8::from(signature.v());
    (v, signature.r().into(), signature.s().into())
}

#[test]
fn the_artifacts_are_solcs() {
    let names = [
        "SignatureChecks",
        "KeyWallet",
        "PermitToken",
        "VotesToken",
        "TimedVotesToken",
    ];
    crate::assert_artifacts_are_solcs(PACKAGE, &names);
}
