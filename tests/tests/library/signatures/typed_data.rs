//! `#[derive(Eip712)]`, against the EIP's example and alloy.

use alloy_primitives::{Signature, keccak256};
use alloy_sol_types::SolStruct;
use eth_riscv_runtime::{num::I24, prelude::v2::*};

#[derive(Eip712)]
#[eip712(name = "EIP712Domain")]
struct Domain<'a> {
    name: &'a str,
    version: &'a str,
    chain_id: U256,
    verifying_contract: Address,
}

#[derive(Eip712)]
struct Person {
    name: String,
    wallet: Address,
}

#[derive(Eip712)]
struct Mail {
    from: Person,
    to: Person,
    contents: String,
}

#[test]
fn the_eips_example_has_its_hashes_and_signer() {
    let person = |name: &str, wallet| Person {
        name: name.into(),
        wallet,
    };
    let cow = address!("0xCD2a3d9F938E13CD947Ec05AbC7FE734Df8DD826");
    let mail = Mail {
        from: person("Cow", cow),
        to: person("Bob", Address::repeat_byte(0xBB)),
        contents: "Hello, Bob!".into(),
    };
    let domain = Domain {
        name: "Ether Mail",
        version: "1",
        chain_id: U256::ONE,
        verifying_contract: Address::repeat_byte(0xCC),
    };
    assert_eq!(
        Mail::encode_type(),
        "Mail(Person from,Person to,string contents)Person(string name,address wallet)"
    );
    let hash = mail.signing_hash(domain.struct_hash());
    assert_eq!(
        [
            Mail::TYPE_HASH,
            mail.struct_hash(),
            domain.struct_hash(),
            hash
        ],
        [
            b256!("a0cedeb2dc280ba39b857546d74f5549c3a1d7bdc2dd96bf881f76108e23dac2"),
            b256!("c52c0ee5d84264471806290a3f2c4cecfc5490626bf912d01f240d7a274b371e"),
            b256!("f2cee375fa42b42143804025fc449deafd50cc031ca257e0b194a650a912090f"),
            b256!("be609aee343fb3c4b28e1df9e632fca64fcfaede20f02e86244efddf30957bd2"),
        ]
    );
    let r = b256!("4355c47d63924e8a72e509b65029052eb6c299d53a04e167c5775fd466751c9d");
    let s = b256!("07299936d304c153f6443dfa05f40ff007d72911b6f72307f996231605b91562");
    let signer = super::Signer::new(keccak256("cow"));
    assert_eq!(signer.address, cow);
    assert_eq!(
        signer.sign(hash),
        Signature::from_scalars_and_parity(r, s, true)
    );
}

#[derive(Abi, Clone, Copy)]
enum Side {
    Buy,
    Sell,
}

#[derive(Eip712, Clone)]
struct Asset {
    tag: FixedBytes<3>,
    tick: I24,
}

#[derive(Eip712)]
struct AssetPair {
    assets: [Asset; 2],
    side: Side,
}

#[derive(Eip712)]
struct Zone {
    open: bool,
    asset: Asset,
}

/// The structs within it come out of order, twice, and with one's name as the start of another's.
#[derive(Eip712)]
struct Order<'a> {
    zone: Zone,
    pairs: &'a [AssetPair],
    grid: Vec<[Vec<u8>; 2]>,
    #[eip712(name = "tokenURIs")]
    token_uris: Vec<SolString>,
    payload: Bytes,
    max_fee: I256,
}

mod alloy {
    alloy_sol_types::sol! {
        struct Asset { bytes3 tag; int24 tick; }
        struct AssetPair { Asset[2] assets; uint8 side; }
        struct Zone { bool open; Asset asset; }
        struct Order {
            Zone zone; AssetPair[] pairs; uint8[][2][] grid; string[] tokenURIs; bytes payload; int256 maxFee;
        }
    }
}

#[test]
fn nested_structs_arrays_and_strings_hash_as_in_alloy() {
    assert_eq!(Order::encode_type(), alloy::Order::eip712_encode_type());
    let rng = &mut fastrand::Rng::with_seed(55);
    let bytes = |rng: &mut fastrand::Rng| Vec::from_iter((0..rng.u8(..40)).map(|_| rng.u8(..)));
    let asset = |rng: &mut fastrand::Rng| Asset {
        tag: FixedBytes([rng.u8(..), 0, rng.u8(..)]),
        tick: I24::from(rng.i16(..)),
    };
    let alloy_asset = |asset: &Asset| alloy::Asset {
        tag: asset.tag,
        tick: asset.tick.into(),
    };
    for _ in 0..100 {
        let pairs = Vec::from_iter((0..rng.u8(..3)).map(|_| AssetPair {
            assets: [asset(rng), asset(rng)],
            side: if rng.bool() { Side::Buy } else { Side::Sell },
        }));
        let uris = Vec::from_iter((0..rng.u8(..3)).map(|_| "é".repeat(rng.usize(..20))));
        let order = Order {
            zone: Zone {
                open: rng.bool(),
                asset: asset(rng),
            },
            pairs: &pairs,
            grid: (0..rng.u8(..3)).map(|_| [bytes(rng), bytes(rng)]).collect(),
            token_uris: uris.iter().cloned().map(SolString::from).collect(),
            payload: bytes(rng).into(),
            max_fee: rng.i128(..).into(),
        };
        let alloy_pair = |pair: &AssetPair| alloy::AssetPair {
            assets: pair.assets.each_ref().map(alloy_asset),
            side: pair.side as u8,
        };
        let alloys = alloy::Order {
            zone: alloy::Zone {
                open: order.zone.open,
                asset: alloy_asset(&order.zone.asset),
            },
            pairs: pairs.iter().map(alloy_pair).collect(),
            grid: order.grid.clone(),
            tokenURIs: uris,
            payload: order.payload.clone(),
            maxFee: order.max_fee.into(),
        };
        assert_eq!(order.struct_hash(), alloys.eip712_hash_struct());
    }
}

#[test]
fn a_keyword_can_name_a_field() {
    #[derive(Eip712)]
    struct Tagged {
        r#type: u8,
    }
    assert_eq!(Tagged::encode_type(), "Tagged(uint8 type)");
}
