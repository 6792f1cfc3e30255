//! The kinds of transaction that a block may hold.

use alloy_consensus::{
    Signed, TransactionEnvelope, TxEip1559, TxLegacy,
    crypto::RecoveryError,
    transaction::{Recovered, SignerRecoverable},
};

use crate::Deposit;

/// Takes the place of alloy's `TxEnvelope`.
#[derive(Clone, Debug, TransactionEnvelope)]
// Otherwise the macro's output would depend on the features that other crates ask of alloy.
#[envelope(tx_type_name = RollupTxType, serde_cfg(false), arbitrary_cfg(false))]
pub enum RollupEnvelope {
    /// A signed transaction with a gas price.
    #[envelope(ty = 0)]
    Legacy(Signed<TxLegacy>),
    /// A signed transaction with a fee cap and a tip.
    #[envelope(ty = 2)]
    Eip1559(Signed<TxEip1559>),
    /// A deposit. A node must take these from L1 alone, never from a user or a peer.
    #[envelope(ty = 0x44)]
    Deposit(Deposit),
}

impl RollupEnvelope {
    /// The transaction with its sender.
    ///
    /// # Errors
    /// If its signature is not valid.
    pub fn recover(&self) -> Result<Recovered<&Self>, RecoveryError> {
        let sender = match self {
            Self::Legacy(tx) => SignerRecoverable::recover_signer(tx)?,
            Self::Eip1559(tx) => SignerRecoverable::recover_signer(tx)?,
            Self::Deposit(deposit) => deposit.from,
        };
        Ok(Recovered::new_unchecked(self, sender))
    }
}

impl From<Deposit> for RollupEnvelope {
    fn from(deposit: Deposit) -> Self {
        Self::Deposit(deposit)
    }
}
