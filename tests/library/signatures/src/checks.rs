//! The functions that check signatures and proofs, and a contract that signs.

use eth_riscv_runtime::prelude::v2::*;
use r55_components::v2::signatures::{ecdsa, erc1271, merkle};

#[derive(Abi, Eip712)]
pub struct Party {
    pub name: SolString,
    pub wallets: Vec<Address>,
}

#[derive(Abi, Eip712)]
pub struct Letter {
    pub parties: Vec<Party>,
    pub attachment: Bytes,
    pub stamps: [i16; 2],
}

#[storage]
pub struct SignatureChecks;

#[contract]
impl SignatureChecks {
    pub fn recover(&self, hash: B256, signature: Bytes) -> Result<Address> {
        Ok(ecdsa::recover(hash, &signature)?)
    }

    pub fn recover_compact(&self, hash: B256, r: B256, vs: B256) -> Result<Address> {
        Ok(ecdsa::recover_compact(hash, r, vs)?)
    }

    pub fn personal_hash(&self, message: Bytes) -> B256 {
        ecdsa::personal_message_hash(&message)
    }

    pub fn letter_hash(&self, letter: Letter) -> B256 {
        letter.struct_hash()
    }

    pub fn is_signed(&self, signer: Address, hash: B256, signature: Bytes) -> bool {
        erc1271::is_valid_signature_now(self, signer, hash, &signature)
    }

    pub fn leaf_of(&self, account: Address, amount: U256) -> B256 {
        merkle::leaf(&(account, amount))
    }

    pub fn verify(&self, proof: Vec<B256>, root: B256, leaf: B256) -> bool {
        merkle::verify(&proof, root, leaf)
    }

    pub fn verify_multi(
        &self,
        proof: Vec<B256>,
        flags: Vec<bool>,
        root: B256,
        leaves: Vec<B256>,
    ) -> bool {
        merkle::verify_multi(&proof, &flags, root, &leaves)
    }
}

#[storage]
pub struct KeyWallet {
    key: Immutable<Address>,
}

#[contract]
impl KeyWallet {
    #[constructor]
    pub fn init(&mut self, key: Address) {
        self.key.set(key);
    }

    pub fn is_valid_signature(&self, hash: B256, signature: Bytes) -> Result<FixedBytes<4>> {
        let is_own = ecdsa::recover(hash, &signature)? == self.key.get();
        Ok(if is_own {
            erc1271::VALID
        } else {
            erc1271::INVALID
        })
    }
}
