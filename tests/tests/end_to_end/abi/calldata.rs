//! Random arguments for whatever solc's ABI lists, encoded by alloy, and sometimes corrupted.

use alloy_dyn_abi::{DynSolType, DynSolValue, Specifier};
use alloy_json_abi::{JsonAbi, Param};
use alloy_primitives::{Address, B256, I256, U256};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::Union;
use r55_tests::solidity_artifacts;

use crate::{random, twin_artifacts};

pub(super) fn abi(twin: &str) -> JsonAbi {
    serde_json::from_str(&twin_artifacts::read(solidity_artifacts(), twin)["abi"].to_string())
        .unwrap()
}

/// Calls of each of a twin's functions.
pub(super) fn calls(twin: &str) -> impl Strategy<Value = Vec<u8>> {
    Union::new(abi(twin).functions().map(|function| {
        let selector = function.selector();
        arguments(&function.inputs).prop_map(move |data| [&selector[..], &data].concat())
    }))
}

/// Half are intact. The others have a word or two replaced, and some lose their last words.
pub(super) fn arguments(params: &[Param]) -> BoxedStrategy<Vec<u8>> {
    let types = params.iter().map(|param| param.resolve().unwrap());
    let intact = value(&DynSolType::Tuple(types.collect())).prop_map(|it| it.abi_encode_params());
    let edits = vec((any::<Index>(), troublesome_word()), 1..3);
    let kept = prop::option::weighted(0.2, any::<Index>());
    let corrupt = (intact.clone(), edits, kept).prop_map(|(mut data, edits, kept)| {
        let words = data.as_chunks_mut::<32>().0;
        for (index, word) in edits {
            *index.get_mut(words) = word.to_be_bytes();
        }
        data.truncate(kept.map_or(usize::MAX, |kept| kept.index(data.len() / 32) * 32));
        data
    });
    prop_oneof![intact, corrupt].boxed()
}

/// Another length, another offset, or a number at the edge of a type or of solc's memory.
fn troublesome_word() -> impl Strategy<Value = U256> {
    prop_oneof![
        (0..70u8).prop_map(U256::from),
        (0..30u16).prop_map(|words| U256::from(words * 32)),
        (1..32usize, 0..2usize).prop_map(|(bytes, less)| U256::ONE << (bytes * 8 - less)),
        select(&[58usize, 59, 63, 64, 255]).prop_map(|bits| U256::ONE << bits),
        select(&[0u8, 31]).prop_map(|below| U256::MAX - U256::from(below)),
        Just(U256::from(u64::MAX)),
    ]
}

fn value(ty: &DynSolType) -> BoxedStrategy<DynSolValue> {
    let bytes = || vec(any::<u8>(), 0..70);
    match *ty {
        DynSolType::Bool => any::<bool>().prop_map(DynSolValue::Bool).boxed(),
        DynSolType::Address => any::<[u8; 20]>()
            .prop_map(|it| Address::new(it).into())
            .boxed(),
        // Most of these stand for enums.
        DynSolType::Uint(8) => prop_oneof![12 => 0..3u8, 3 => 3..7u8, 1 => any::<u8>()]
            .prop_map(DynSolValue::from)
            .boxed(),
        DynSolType::Uint(bits) => number(bits)
            .prop_map(move |number| DynSolValue::Uint(number >> (256 - bits), bits))
            .boxed(),
        DynSolType::Int(bits) => number(bits)
            .prop_map(move |number| DynSolValue::Int(I256::from_raw(number).asr(256 - bits), bits))
            .boxed(),
        DynSolType::FixedBytes(len) => vec(any::<u8>(), len)
            .prop_map(move |it| DynSolValue::FixedBytes(B256::right_padding_from(&it), len))
            .boxed(),
        // A string is encoded as bytes are, and need not be UTF-8.
        DynSolType::Bytes | DynSolType::String => bytes().prop_map(DynSolValue::Bytes).boxed(),
        DynSolType::Array(ref item) => vec(value(item), 0..3).prop_map(DynSolValue::Array).boxed(),
        DynSolType::FixedArray(ref item, len) => vec(value(item), len)
            .prop_map(DynSolValue::FixedArray)
            .boxed(),
        DynSolType::Tuple(ref members)
        | DynSolType::CustomStruct {
            tuple: ref members, ..
        } => Vec::from_iter(members.iter().map(value))
            .prop_map(DynSolValue::Tuple)
            .boxed(),
        DynSolType::Function => panic!("no twin takes a function"),
    }
}

/// A number of so many bits, at the top of a word: often small, or the most or least of its type.
fn number(bits: usize) -> impl Strategy<Value = U256> {
    let edges = vec![U256::ZERO, U256::MAX, U256::MAX >> 1, U256::ONE << 255];
    prop_oneof![2 => random::amount().prop_map(move |it| it << (256 - bits)), 1 => select(edges)]
}
