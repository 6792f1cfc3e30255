//! The deposit, as it stands in a block.

use alloy_consensus::Transaction;
use alloy_eips::{
    Decodable2718, Encodable2718, Typed2718,
    eip2718::{Eip2718Error, Eip2718Result},
    eip2930::AccessList,
    eip7702::SignedAuthorization,
};
use alloy_primitives::{Address, B256, Bytes, TxKind, U256};
use alloy_rlp::{BufMut, Decodable, Encodable, RlpDecodable, RlpEncodable};

/// A transaction that was made, and paid for, on L1. So it has no signature, nonce or gas price.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, RlpEncodable, RlpDecodable)]
pub struct Deposit {
    /// Its place in L1's queue, which gives equal deposits different hashes.
    pub index: u64,
    /// Who made it on L1.
    pub from: Address,
    /// The wei that were locked on L1. `from` gets them first, and keeps them if the rest fails.
    pub mint: U256,
    /// The account to call, or a creation.
    pub to: TxKind,
    /// The wei to send there.
    pub value: U256,
    /// The gas that it asks for.
    pub gas: u64,
    /// Calldata, or creation data.
    pub input: Bytes,
}

impl Deposit {
    /// Its EIP-2718 type.
    pub const TYPE: u8 = 0x44;
    /// The most gas that a deposit gets. One that fitted in no block would hold up L1's queue.
    pub const MAX_GAS: u64 = 10_000_000;

    pub(crate) fn granted_gas(&self) -> u64 {
        self.gas.min(Self::MAX_GAS)
    }
}

impl Typed2718 for Deposit {
    fn ty(&self) -> u8 {
        Self::TYPE
    }
}

impl Encodable2718 for Deposit {
    fn encode_2718_len(&self) -> usize {
        1 + self.length()
    }

    fn encode_2718(&self, out: &mut dyn BufMut) {
        out.put_u8(Self::TYPE);
        self.encode(out);
    }
}

impl Decodable2718 for Deposit {
    fn typed_decode(ty: u8, bytes: &mut &[u8]) -> Eip2718Result<Self> {
        match ty {
            Self::TYPE => Ok(Self::decode(bytes)?),
            other => Err(Eip2718Error::UnexpectedType(other)),
        }
    }

    /// Only a legacy transaction may come without its type.
    fn fallback_decode(_: &mut &[u8]) -> Eip2718Result<Self> {
        Err(Eip2718Error::UnexpectedType(0))
    }
}

impl Transaction for Deposit {
    fn kind(&self) -> TxKind {
        self.to
    }

    fn is_create(&self) -> bool {
        self.to.is_create()
    }

    fn value(&self) -> U256 {
        self.value
    }

    fn input(&self) -> &Bytes {
        &self.input
    }

    fn gas_limit(&self) -> u64 {
        self.granted_gas()
    }

    fn chain_id(&self) -> Option<u64> {
        None
    }

    fn nonce(&self) -> u64 {
        0
    }

    fn gas_price(&self) -> Option<u128> {
        None
    }

    fn max_fee_per_gas(&self) -> u128 {
        0
    }

    fn max_priority_fee_per_gas(&self) -> Option<u128> {
        None
    }

    fn max_fee_per_blob_gas(&self) -> Option<u128> {
        None
    }

    fn priority_fee_or_price(&self) -> u128 {
        0
    }

    fn effective_gas_price(&self, _base_fee: Option<u64>) -> u128 {
        0
    }

    fn is_dynamic_fee(&self) -> bool {
        false
    }

    fn access_list(&self) -> Option<&AccessList> {
        None
    }

    fn blob_versioned_hashes(&self) -> Option<&[B256]> {
        None
    }

    fn authorization_list(&self) -> Option<&[SignedAuthorization]> {
        None
    }
}
