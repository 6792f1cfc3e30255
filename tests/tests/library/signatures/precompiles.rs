//! The typed calls of the precompiles, against published vectors and the precompiles themselves.

use alloy_primitives::hex;
use eth_riscv_runtime::abi::{Decode, Encode};
use eth_riscv_runtime::error::DecodeError;
use eth_riscv_runtime::prelude::v2::*;
use precompile::PrecompileError::{self, *};
use precompile::bls12_381::{Fp, Fp2, G1Affine, G2Affine};
use precompile::bn254::{FIELD_MODULUS, G1Point, G2Point};
use r55::revm::primitives::hardfork::SpecId;
use r55::testing::{Chain, Receipt};
use r55_tests::library_artifacts;
use serde_json::Value;

use super::PACKAGE;

struct Caller {
    chain: Chain,
    contract: Address,
    selectors: Value,
}

impl Caller {
    fn new() -> Self {
        let artifacts = library_artifacts(PACKAGE);
        let mut artifact = crate::twin_artifacts::read(&artifacts, "TypedPrecompiles");
        let mut chain = Chain::with_artifacts(artifacts);
        Self {
            contract: chain.deploy("TypedPrecompiles", ()).unwrap(),
            selectors: artifact["methodIdentifiers"].take(),
            chain,
        }
    }

    fn send(&mut self, name: &str, arguments: impl Encode) -> Receipt {
        let mut selectors = self.selectors.as_object().unwrap().iter();
        let (_, selector) = selectors
            .find(|(key, _)| key.starts_with(&format!("{name}(")))
            .unwrap();
        let selector = hex::decode(selector.as_str().unwrap()).unwrap();
        let calldata = [selector, abi::encode(&arguments)].concat();
        self.chain.tx().send_raw(self.contract, calldata).unwrap()
    }

    #[track_caller]
    fn call<T: Decode>(&mut self, name: &str, arguments: impl Encode) -> T {
        abi::decode(&self.send(name, arguments).success().unwrap().output).unwrap()
    }

    #[track_caller]
    fn error(&mut self, name: &str, arguments: impl Encode) -> PrecompileError {
        PrecompileError::from_data(&self.send(name, arguments).output).unwrap()
    }

    /// What a transaction to the precompile itself gives.
    #[track_caller]
    fn direct<T: Decode>(&mut self, number: u16, input: impl Encode) -> T {
        let receipt = self.chain.tx().send_raw(at(number), abi::encode(&input));
        abi::decode(&receipt.unwrap().success().unwrap().output).unwrap()
    }
}

fn at(number: u16) -> Address {
    Address::left_padding_from(&number.to_be_bytes())
}

fn failed(number: u16) -> PrecompileError {
    let precompile = at(number);
    PrecompileFailed { precompile }
}

fn bytes(bytes: impl AsRef<[u8]>) -> Bytes {
    Bytes::copy_from_slice(bytes.as_ref())
}

fn number(text: &str) -> U256 {
    text.parse().unwrap()
}

#[test]
fn ripemd160_and_identity() {
    let mut caller = Caller::new();
    for (message, digest) in [
        ("", hex!("9c1185a5c5e9fc54612808977ee8f548b2258d31")),
        ("abc", hex!("8eb208f7e05d987a9b044a8e98c6b087f15a0bfc")),
    ] {
        assert_eq!(
            caller.call::<FixedBytes<20>>("ripemd", bytes(message)),
            digest
        );
        assert_eq!(
            caller.call::<Bytes>("identity", bytes(message)),
            bytes(message)
        );
    }
}

#[test]
fn modular_powers() {
    let mut caller = Caller::new();
    // EIP-198's example, by Fermat's little theorem.
    let prime = U256::MAX - (1 << 32) - 976;
    assert_eq!(
        caller.call::<U256>("modExp", (U256::from(3), prime - 1, prime)),
        1
    );
    assert_eq!(
        caller.call::<U256>("modExp", [4, 13, 497].map(U256::from)),
        445
    );
    let numbers = (bytes([0, 0, 4]), bytes([13]), bytes(497_u16.to_be_bytes()));
    assert_eq!(
        caller.call::<Bytes>("modExpBytes", numbers),
        bytes(445_u16.to_be_bytes())
    );

    let by_zero = Panic::DivisionByZero.with_data(|data| bytes(data));
    assert_eq!(
        caller.send("modExp", [4, 13, 0].map(U256::from)).output,
        by_zero
    );
    for zero in [bytes([]), bytes([0, 0])] {
        assert_eq!(
            caller
                .send("modExpBytes", (bytes([4]), bytes([1]), zero))
                .output,
            by_zero
        );
    }
    let too_long = (bytes([1; 1025]), bytes([1]), bytes([7]));
    assert_eq!(caller.error("modExpBytes", too_long), failed(5));
}

#[test]
fn blake2f_gives_the_blake2b_of_abc() {
    let state: [u64; 8] = [
        0x6a09e667f3bcc908 ^ 0x0101_0040,
        0xbb67ae8584caa73b,
        0x3c6ef372fe94f82b,
        0xa54ff53a5f1d36f1,
        0x510e527fade682d1,
        0x9b05688c2b3e6c1f,
        0x1f83d9abfb41bd6b,
        0x5be0cd19137e2179,
    ];
    let mut block = [0; 128];
    block[..3].copy_from_slice(b"abc");
    let mut caller = Caller::new();
    let mut digest = |is_last: bool| {
        let next: [u64; 8] = caller.call("blake", (12_u32, state, bytes(block), 3_u128, is_last));
        hex::encode(next.map(u64::to_le_bytes).as_flattened())
    };
    assert_eq!(
        digest(true),
        "ba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d1\
         7d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923"
    );
    assert!(digest(false).starts_with("75ab69d3190a562c51aef8d88f1c2775"));
}

#[test]
fn bn254_points_add_multiply_and_pair() {
    let mut caller = Caller::new();
    let point = |x: u8, y: u8| G1Point {
        x: x.into(),
        y: y.into(),
    };
    // The generators of EIP-197.
    let g1 = point(1, 2);
    let g2 = G2Point {
        x_imaginary: number(
            "11559732032986387107991004021392285783925812861821192530917403151452391805634",
        ),
        x_real: number(
            "10857046999023057135944570762232829481370756359578518086990519993285655852781",
        ),
        y_imaginary: number(
            "4082367875863433681332203403145435568316851327593401208105741076214120093531",
        ),
        y_real: number(
            "8495653923123431417604973247489272438418190587263600148770280649306958101930",
        ),
    };
    let double: G1Point = caller.direct(6, (g1, g1));
    assert_eq!(caller.call::<G1Point>("bnAdd", (g1, g1)), double);
    assert_eq!(caller.call::<G1Point>("bnMul", (g1, U256::from(2))), double);
    let negated: G1Point = caller.call("bnNegate", g1);
    assert_eq!(
        caller.call::<G1Point>("bnAdd", (g1, negated)),
        G1Point::default()
    );
    for unchanged in [
        G1Point::default(),
        G1Point {
            x: U256::ZERO,
            y: FIELD_MODULUS,
        },
    ] {
        assert_eq!(-unchanged, unchanged);
    }

    assert!(caller.call::<bool>("bnPairing", vec![(g1, g2), (negated, g2)]));
    assert!(!caller.call::<bool>("bnPairing", vec![(g1, g2)]));
    assert!(caller.call::<bool>("bnPairing", Vec::<(G1Point, G2Point)>::new()));
    assert_eq!(caller.error("bnAdd", (g1, point(1, 1))), failed(6));
    assert_eq!(
        caller.error("bnPairing", vec![(point(1, 1), g2)]),
        failed(8)
    );
}

const BLS_GENERATOR_X: [u8; 48] = hex!(
    "17f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bb"
);
const BLS_GENERATOR_Y: [u8; 48] = hex!(
    "08b3f481e3aaa0f1a09e30ed741d8ae4fcf5e095d5d00af600db18cb2c04b3edd03cc744a2888ae40caa232946c5e7e1"
);

fn element(bytes: [u8; 48]) -> Fp {
    Fp {
        high: u128::from_be_bytes(*bytes.first_chunk().unwrap()),
        low: U256::from_be_bytes(*bytes.last_chunk().unwrap()),
    }
}

#[test]
fn bls12_381_points_map_add_multiply_and_pair() {
    let mut caller = Caller::new();
    let [x, y] = [BLS_GENERATOR_X, BLS_GENERATOR_Y].map(element);
    let (g1, pair) = (G1Affine { x, y }, Fp2 { c0: x, c1: y });
    let (p, q): (G1Affine, G2Affine) = (caller.call("mapToG1", x), caller.call("mapToG2", pair));
    assert_eq!((p, q), (caller.direct(0x10, x), caller.direct(0x11, pair)));

    let sum: G1Affine = caller.call("g1Add", (g1, p));
    assert_eq!(sum, caller.direct(0x0B, (g1, p)));
    assert_eq!(
        sum,
        caller.call("g1Msm", vec![(g1, U256::ONE), (p, U256::ONE)])
    );
    let double: G2Affine = caller.call("g2Add", (q, q));
    assert_eq!(double, caller.direct(0x0D, (q, q)));
    assert_eq!(double, caller.call("g2Msm", vec![(q, U256::from(2))]));

    let minus_one = number("0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000000");
    let negated: G1Affine = caller.call("g1Msm", vec![(g1, minus_one)]);
    assert!(caller.call::<bool>("blsPairing", vec![(g1, q), (negated, q)]));
    assert!(!caller.call::<bool>("blsPairing", vec![(g1, q)]));
    assert_eq!(
        caller.error("g1Add", (g1, G1Affine { x, y: x })),
        failed(0x0B)
    );
    assert_eq!(
        caller.error("blsPairing", Vec::<(G1Affine, G2Affine)>::new()),
        failed(0x0F)
    );
}

/// A claim that the constant polynomial 1, whose commitment is the generator, is `y` at 5.
fn kzg_claim(caller: &mut Caller, y: u8) -> (B256, U256, U256, Bytes, Bytes) {
    let (mut commitment, mut infinity) = (BLS_GENERATOR_X, [0; 48]);
    commitment[0] |= 0x80;
    infinity[0] = 0xC0;
    let sha256 = caller
        .chain
        .tx()
        .send_raw(at(2), commitment)
        .unwrap()
        .output;
    let mut versioned_hash = B256::from_slice(&sha256);
    versioned_hash.0[0] = 1;
    (
        versioned_hash,
        U256::from(5),
        y.into(),
        bytes(commitment),
        bytes(infinity),
    )
}

#[test]
fn a_false_claim_about_a_blob_reverts() {
    let mut caller = Caller::new();
    let [true_claim, false_claim] = [1, 2].map(|y| kzg_claim(&mut caller, y));
    assert!(caller.send("kzg", true_claim).is_success());
    assert_eq!(caller.error("kzg", false_claim), failed(0x0A));
}

/// A hash, `r`, `s` and a public key, from revm's tests of the precompile.
const P256_SIGNATURE: [B256; 5] = [
    b256!("4cee90eb86eaa050036147a12d49004b6b9c72bd725d39d4785011fe190f0b4d"),
    b256!("a73bd4903f0ce3b639bbbf6e8e80d16931ff4bcf5993d58468e8fb19086e8cac"),
    b256!("36dbcd03009df8c59286b162af3bd7fcc0450c9aa81be5d10d312af6c66b1d60"),
    b256!("4aebd3099c618202fcfe16ae7770b0c49ab5eadf74b754204a3bb6060e44eff3"),
    b256!("7618b065f9832de4ca6ca971a7a1adc826d0f7c00181a5fb2ddf79ae00b4e10e"),
];

#[test]
fn a_p256_signature_is_good_only_as_it_stands() {
    let mut caller = Caller::new();
    assert!(caller.call::<bool>("p256", P256_SIGNATURE));
    for part in 0..5 {
        let mut changed = P256_SIGNATURE;
        changed[part].0[31] ^= 1;
        assert!(!caller.call::<bool>("p256", changed));
    }
}

#[test]
fn a_precompile_that_the_fork_lacks_reverts_and_says_so() {
    let mut caller = Caller::new();
    caller.chain = caller.chain.with_spec(SpecId::SHANGHAI);
    let missing = |number| PrecompileMissing {
        precompile: at(number),
    };
    let claim = kzg_claim(&mut caller, 1);
    assert_eq!(caller.error("kzg", claim), missing(0x0A));
    assert_eq!(caller.error("mapToG1", Fp::default()), missing(0x10));
    assert_eq!(caller.error("p256", P256_SIGNATURE), missing(0x100));
}
