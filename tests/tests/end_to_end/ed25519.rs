//! The Ed25519 example, on test vectors from section 7.1 of RFC 8032.

use alloy_primitives::{B256, U256, hex};
use alloy_sol_types::sol;
use r55::testing::Chain;
use r55_tests::rust_artifacts;

sol! {
    function verify(bytes32 publicKey, bytes message, bytes signature) returns (bool);
}

/// Tests 1, 2, 3 and SHA(abc): the public key, the message and the signature.
const VECTORS: [[&str; 3]; 4] = [
    [
        "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a",
        "",
        "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155\
         5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
    ],
    [
        "3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c",
        "72",
        "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da\
         085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00",
    ],
    [
        "fc51cd8e6218a1a38da47ed00230f0580816ed13ba3303ac5deb911548908025",
        "af82",
        "6291d657deec24024827e69c3abe01a30ce548a284743a445e3680d7db5ac3ac\
         18ff9b538d16f290ae67f760984dc6594a7c15e9716ed28dc027beceea1ec40a",
    ],
    [
        "ec172b93ad5e563bf4932c70e1245034c35467ef2efd4d64ebf819683467e2bf",
        "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a\
         2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f",
        "dc2a4459e7369633a52b1bf277839a00201009a3efbf3ecb69bea2186c26b589\
         09351fc9ac90b3ecfdfbc7c66431e0303dca179c138ac17ad9bef1177331a704",
    ],
];

fn verifier() -> impl FnMut(&[Vec<u8>; 3]) -> bool {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let verifier = chain.deploy("Ed25519Verifier", ()).unwrap();
    move |[key, message, signature]| {
        let arguments = (
            B256::from_slice(key),
            message.clone().into(),
            signature.clone().into(),
        );
        chain.call(verifier, verifyCall::from(arguments)).unwrap()
    }
}

fn vectors() -> [[Vec<u8>; 3]; 4] {
    VECTORS.map(|vector| vector.map(|part| hex::decode(part).unwrap()))
}

#[test]
fn the_rfcs_signatures_verify() {
    assert!(vectors().iter().all(verifier()));
}

#[test]
fn a_changed_key_message_or_signature_does_not() {
    let mut verify = verifier();
    for vector in vectors() {
        for part in 0..3 {
            for byte in (0..vector[part].len()).step_by(15) {
                let mut changed = vector.clone();
                changed[part][byte] ^= 1;
                assert!(!verify(&changed), "part {part}, byte {byte}");
            }
        }
    }
}

#[test]
fn malformed_and_malleated_signatures_and_weak_keys_are_false() {
    let mut verify = verifier();
    let [key, message, signature] = vectors()[1].clone();
    for len in [0, 63, 65] {
        let mut resized = signature.clone();
        resized.resize(len, 0);
        assert!(!verify(&[key.clone(), message.clone(), resized]));
    }

    let order = (U256::ONE << 252) + U256::from(27742317777372353535851937790883648493u128);
    let scalar: U256 = U256::from_le_slice(&signature[32..]) + order;
    let malleated = [&signature[..32], &scalar.to_le_bytes::<32>()].concat();
    assert!(!verify(&[key, message.clone(), malleated]));

    let identity = U256::ONE.to_le_bytes_vec();
    let forged = [&identity[..], &[0; 32]].concat();
    assert!(!verify(&[identity, message, forged]));
}
