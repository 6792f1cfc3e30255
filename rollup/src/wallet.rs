//! Signs transactions, for the tour and the tests.

use alloy_consensus::{
    SignableTransaction, TxEip1559,
    crypto::secp256k1::{recover_signer, sign_message},
};
use alloy_primitives::{Address, B256, Bytes, Signature, TxKind, keccak256};

use crate::{Rollup, RollupEnvelope};

/// An account whose key anyone can work out.
#[derive(Clone, Debug)]
pub struct Wallet {
    /// Its address.
    pub address: Address,
    /// The nonce of its next transaction.
    pub nonce: u64,
    chain_id: u64,
    key: B256,
}

impl Wallet {
    /// The gas limit of its transactions.
    pub const GAS: u64 = 10_000_000;
    /// The wei that it gives the sequencer for each gas.
    pub const TIP: u64 = 7;

    /// The account whose key is the hash of `name`.
    pub fn named(name: &str, chain_id: u64) -> Self {
        let key = keccak256(name);
        let address = recover_signer(&signature(key, B256::ZERO), B256::ZERO);
        Self {
            address: address.expect("the signature is valid"),
            nonce: 0,
            chain_id,
            key,
        }
    }

    /// Its next transaction, which calls `to` or creates a contract.
    pub fn send(&mut self, to: impl Into<TxKind>, input: impl Into<Bytes>) -> RollupEnvelope {
        let tx = TxEip1559 {
            chain_id: self.chain_id,
            nonce: self.nonce,
            gas_limit: Self::GAS,
            max_fee_per_gas: (Rollup::BASE_FEE + Self::TIP).into(),
            max_priority_fee_per_gas: Self::TIP.into(),
            to: to.into(),
            input: input.into(),
            ..TxEip1559::default()
        };
        self.nonce += 1;
        let signature = signature(self.key, tx.signature_hash());
        RollupEnvelope::Eip1559(tx.into_signed(signature))
    }
}

fn signature(key: B256, hash: B256) -> Signature {
    sign_message(key, hash).expect("a hash is all but certain to be a valid key")
}
