use std::fmt::Debug;

use alloy_sol_types::{SolType, SolValue, abi::TokenSeq, sol};
use eth_riscv_runtime::abi::{AbiType, Decode, Encode, decode, encode};
use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::aliases::{I24, I136, U24, U160};
use proptest::collection::vec;
use proptest::prelude::*;

/// `values` has the name and encoding of the Solidity tuple `S`, and decodes back.
fn agrees<S: SolType>(values: S::RustType)
where
    S::RustType: Encode + Decode + PartialEq + Debug,
    for<'a> S::Token<'a>: TokenSeq<'a>,
{
    let expected = S::abi_encode_params(&values);
    assert_eq!(<S::RustType as AbiType>::TYPE.to_string(), S::SOL_NAME);
    assert_eq!(encode(&values), expected);
    assert_eq!(
        decode::<S::RustType>(&[&expected[..], &[0xFF; 5]].concat()).as_ref(),
        Some(&values)
    );
    assert_eq!(
        decode::<S::RustType>(&expected[..expected.len() - 32]),
        None
    );
}

/// A word decodes as `S` exactly when alloy would encode the result as that same word.
fn is_strict<S: SolType>(word: [u8; 32])
where
    S::RustType: Decode + PartialEq + Debug,
{
    let canonical = S::abi_decode(&word)
        .ok()
        .filter(|value| S::abi_encode(value) == word);
    assert_eq!(decode::<S::RustType>(&word), canonical, "{}", S::SOL_NAME);
}

/// Words whose padding is clean, or dirty from some byte on, at either end.
fn edge_words() -> impl Strategy<Value = [u8; 32]> {
    let byte = prop_oneof![
        Just(0u8),
        Just(1),
        Just(2),
        Just(0x7F),
        Just(0x80),
        any::<u8>()
    ];
    let kept = prop::sample::select(&[1usize, 2, 3, 4, 8, 9, 16, 17, 18, 20, 21, 32][..]);
    (vec(byte, 32), kept, any::<(bool, bool)>()).prop_map(|(mut word, kept, flags)| {
        word[..32 - kept].fill(if flags.0 { 0xFF } else { 0 });
        if flags.1 {
            word.reverse();
        }
        word.try_into().unwrap()
    })
}

fn words<const N: usize>(numbers: [u128; N]) -> Vec<u8> {
    numbers.abi_encode()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn value_types_agree_with_alloy(
        unsigned: (u8, u16, u32, u64, u128),
        signed: (i8, i16, i32, i64, i128),
        word: [u8; 32],
        flag: bool,
    ) {
        agrees::<sol!((uint8, uint16, uint32, uint64, uint128))>(unsigned);
        agrees::<sol!((int8, int16, int32, int64, int128))>(signed);
        let number = U256::from_be_bytes(word);
        agrees::<sol!((uint24, uint160, uint256, int24, int136, int256))>((
            number.wrapping_to::<U24>(),
            number.wrapping_to::<U160>(),
            number,
            I24::from_raw(number.wrapping_to()),
            I136::from_raw(number.wrapping_to()),
            I256::from_raw(number),
        ));
        let short = FixedBytes::from_slice(&word[..3]);
        let address = Address::from_word(word.into());
        agrees::<sol!((bool, address, bytes3, bytes32))>((flag, address, short, word.into()));
    }

    #[test]
    fn nested_types_agree_with_alloy(
        bytes in vec(any::<u8>(), 0..70),
        texts: [String; 2],
        rows in vec(vec(any::<i16>(), 0..4), 0..4),
        pairs in vec(any::<(u64, String)>(), 0..3),
        grid: [[u32; 2]; 3],
        inner: (bool, u8),
    ) {
        agrees::<sol!((bytes, uint32[2][3], string[2]))>((bytes.into(), grid, texts));
        agrees::<sol!(((bool, uint8), int16[][], (uint64, string)[]))>((inner, rows, pairs));
    }

    #[test]
    fn dirty_padding_is_refused(word in edge_words()) {
        is_strict::<sol!(bool)>(word);
        is_strict::<sol!(address)>(word);
        is_strict::<sol!(uint8)>(word);
        is_strict::<sol!(uint24)>(word);
        is_strict::<sol!(uint64)>(word);
        is_strict::<sol!(uint128)>(word);
        is_strict::<sol!(uint160)>(word);
        is_strict::<sol!(int8)>(word);
        is_strict::<sol!(int24)>(word);
        is_strict::<sol!(int128)>(word);
        is_strict::<sol!(int136)>(word);
        is_strict::<sol!(bytes3)>(word);
    }
}

#[test]
fn a_list_has_no_offset_of_its_own() {
    let encoded = encode(&(Bytes::from([1, 2, 3]), 42u8));
    assert_eq!(encoded[..96], words([0x40, 42, 3]));
    assert_eq!(encode("abc"), ("abc",).abi_encode_params());
}

#[test]
fn lengths_and_offsets_past_the_data_are_refused() {
    for data in [
        [32, 1 << 64],
        [32, u64::MAX.into()],
        [32, 1 << 59],
        [32, 1],
        [33, 0],
        [1 << 64, 0],
    ] {
        assert_eq!(decode::<Vec<U256>>(&words(data)), None);
        assert_eq!(decode::<Bytes>(&words(data)), None);
    }
}

#[test]
fn only_a_rust_string_must_be_utf8() {
    let data = Bytes::from([0xFF]).abi_encode();
    assert_eq!(decode::<SolString>(&data), Some(SolString(vec![0xFF])));
    assert_eq!(decode::<String>(&data), None);
}
