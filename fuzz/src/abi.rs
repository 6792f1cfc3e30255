//! The SDK's ABI decoding against alloy's.

use alloy_sol_types::abi::TokenSeq;
use alloy_sol_types::{SolType, sol};
use eth_riscv_runtime::abi::{Decode, Encode, decode, encode};
use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::aliases::{I24, U112};

/// They accept the same data, as the same values. The first byte picks the types.
pub fn check(bytes: &[u8]) -> bool {
    let Some((kind, compact)) = bytes.split_first() else {
        return false;
    };
    let data = &expand(compact);
    match kind % 8 {
        0 => compare::<(bool, u8, i16, Address), sol!((bool, uint8, int16, address))>(data),
        1 => compare::<(I24, U112, FixedBytes<3>, I256), sol!((int24, uint112, bytes3, int256))>(
            data,
        ),
        2 => compare::<(Bytes, u64), sol!((bytes, uint64))>(data),
        3 => compare::<(String, Vec<u32>), sol!((string, uint32[]))>(data),
        4 => compare::<(Vec<Vec<i8>>, bool), sol!((int8[][], bool))>(data),
        5 => compare::<([Bytes; 2], [u16; 2]), sol!((bytes[2], uint16[2]))>(data),
        6 => compare::<(Vec<(u8, Bytes)>, u8), sol!(((uint8, bytes)[], uint8))>(data),
        _ => compare::<((u8, Vec<[bool; 2]>), U256), sol!(((uint8, bool[2][]), uint256))>(data),
    }
}

/// One byte stands for a word that could be an offset, a length or a value. 255 quotes up to a word.
fn expand(mut compact: &[u8]) -> Vec<u8> {
    let mut data = Vec::new();
    while let Some((&byte, rest)) = compact.split_first() {
        compact = rest;
        let word = match byte {
            0..80 => U256::from(byte % 4),
            80..160 => U256::from(32 * (u16::from(byte) % 16)),
            160..230 => U256::from(byte - 160),
            230..240 => U256::MAX - U256::from(byte - 230),
            240..255 => {
                U256::ONE
                    << [
                        7, 8, 15, 16, 23, 24, 32, 59, 63, 64, 112, 160, 231, 232, 255,
                    ][usize::from(byte - 240)]
            }
            255 => {
                let quoted;
                (quoted, compact) = rest.split_at(rest.len().min(32));
                data.extend(quoted);
                continue;
            }
        };
        data.extend(word.to_be_bytes::<32>());
    }
    data
}

fn compare<Ours: Decode + Encode, Theirs: SolType>(data: &[u8]) -> bool
where
    for<'a> Theirs::Token<'a>: TokenSeq<'a>,
{
    let ours = decode::<Ours>(data).map(|value| encode(&value));
    let theirs = Theirs::abi_decode_params_validate(data).ok();
    assert_eq!(ours, theirs.map(|value| Theirs::abi_encode_params(&value)));
    ours.is_some()
}
