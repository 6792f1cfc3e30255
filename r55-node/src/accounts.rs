//! The funded accounts.

use alloy_consensus::crypto::secp256k1::sign_message;
use alloy_primitives::{Address, B256, Signature};
use bip32::{ChildNumber, XPrv};
use bip39::Mnemonic;

use crate::{Error, limits};

/// Ethereum's path in BIP-44. An account's index follows it.
const PATH: &str = "m/44'/60'/0'/0";

/// A funded account. With the default mnemonic its key is public: never use it on a real chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Account {
    /// The account's address.
    pub address: Address,
    /// The secp256k1 key that signs for it.
    pub private_key: B256,
}

impl Account {
    /// The first accounts of a BIP-39 phrase.
    pub(crate) fn derive(phrase: &str, count: u32) -> Result<Vec<Self>, Error> {
        if count > limits::ACCOUNTS {
            let most = limits::ACCOUNTS;
            return Err(Error::Option(format!("the limit is {most} accounts")));
        }
        let mnemonic = Mnemonic::parse(phrase.to_lowercase()).map_err(|cause| {
            Error::Option(format!("the mnemonic is not a BIP-39 phrase: {cause}"))
        })?;
        let derive = || -> bip32::Result<Vec<Self>> {
            let parent = XPrv::derive_from_path(mnemonic.to_seed(""), &PATH.parse()?)?;
            let account = |index| {
                let key = parent.derive_child(ChildNumber::new(index, false)?)?;
                let point = key.private_key().verifying_key().to_encoded_point(false);
                Ok(Self {
                    address: Address::from_raw_public_key(&point.as_bytes()[1..]),
                    private_key: key.to_bytes().into(),
                })
            };
            (0..count).map(account).collect()
        };
        derive().map_err(|cause| Error::Option(format!("the mnemonic gives no keys: {cause}")))
    }

    pub(crate) fn sign(&self, hash: B256) -> Signature {
        sign_message(self.private_key, hash).expect("a derived key is valid")
    }
}
