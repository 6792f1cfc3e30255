//! The transaction that the handler sees, and how a block's transactions become one.

use alloy_eips::Encodable2718;
use alloy_evm::{FromRecoveredTx, FromTxWithEncoded, IntoTxEnv};
use revm::{
    context::{Transaction, TxEnv},
    primitives::{Address, B256, Bytes, TxKind, U256},
};

use crate::{Deposit, RollupEnvelope};

/// Takes the place of revm's `TxEnv`.
#[derive(Clone, Debug, Default)]
pub struct RollupTx {
    /// The fields that Ethereum has too.
    pub base: TxEnv,
    /// Where it comes from, which decides who pays.
    pub source: Source,
}

/// Where a [`RollupTx`] comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Source {
    /// A user has signed it, and the rollup must publish it on L1.
    User {
        /// The bytes of its encoding.
        size: usize,
    },
    /// It is a [`Deposit`].
    Deposit {
        /// The wei that its sender gets.
        mint: U256,
    },
    /// The node itself, for a system call or a simulation. Nothing is published.
    #[default]
    Node,
}

impl RollupTx {
    fn new(tx: &RollupEnvelope, sender: Address, size: usize) -> Self {
        let base = match tx {
            RollupEnvelope::Legacy(tx) => TxEnv::from_recovered_tx(tx.tx(), sender),
            RollupEnvelope::Eip1559(tx) => TxEnv::from_recovered_tx(tx.tx(), sender),
            RollupEnvelope::Deposit(deposit) => return deposit.into(),
        };
        let source = Source::User { size };
        Self { base, source }
    }
}

impl From<&Deposit> for RollupTx {
    fn from(deposit: &Deposit) -> Self {
        // revm checks neither the price nor the chain of a type that it does not know.
        let base = TxEnv {
            tx_type: Deposit::TYPE,
            caller: deposit.from,
            kind: deposit.to,
            value: deposit.value,
            data: deposit.input.clone(),
            gas_limit: deposit.granted_gas(),
            gas_price: 0,
            chain_id: None,
            ..TxEnv::default()
        };
        let source = Source::Deposit { mint: deposit.mint };
        Self { base, source }
    }
}

impl FromRecoveredTx<RollupEnvelope> for RollupTx {
    fn from_recovered_tx(tx: &RollupEnvelope, sender: Address) -> Self {
        Self::new(tx, sender, tx.encode_2718_len())
    }
}

impl FromTxWithEncoded<RollupEnvelope> for RollupTx {
    fn from_encoded_tx(tx: &RollupEnvelope, sender: Address, encoded: Bytes) -> Self {
        Self::new(tx, sender, encoded.len())
    }
}

impl IntoTxEnv<Self> for RollupTx {
    fn into_tx_env(self) -> Self {
        self
    }
}

impl Transaction for RollupTx {
    type AccessListItem<'a> = <TxEnv as Transaction>::AccessListItem<'a>;
    type Authorization<'a> = <TxEnv as Transaction>::Authorization<'a>;

    fn tx_type(&self) -> u8 {
        self.base.tx_type()
    }

    fn caller(&self) -> Address {
        self.base.caller()
    }

    fn gas_limit(&self) -> u64 {
        self.base.gas_limit()
    }

    fn value(&self) -> U256 {
        self.base.value()
    }

    fn input(&self) -> &Bytes {
        self.base.input()
    }

    fn nonce(&self) -> u64 {
        self.base.nonce()
    }

    fn kind(&self) -> TxKind {
        self.base.kind()
    }

    fn chain_id(&self) -> Option<u64> {
        self.base.chain_id()
    }

    fn gas_price(&self) -> u128 {
        self.base.gas_price()
    }

    fn max_priority_fee_per_gas(&self) -> Option<u128> {
        self.base.max_priority_fee_per_gas()
    }

    fn access_list(&self) -> Option<impl Iterator<Item = Self::AccessListItem<'_>>> {
        self.base.access_list()
    }

    fn blob_versioned_hashes(&self) -> &[B256] {
        self.base.blob_versioned_hashes()
    }

    fn max_fee_per_blob_gas(&self) -> u128 {
        self.base.max_fee_per_blob_gas()
    }

    fn authorization_list_len(&self) -> usize {
        self.base.authorization_list_len()
    }

    fn authorization_list(&self) -> impl Iterator<Item = Self::Authorization<'_>> {
        self.base.authorization_list()
    }
}
