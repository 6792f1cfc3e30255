//! Version 3 of the Web3 Secret Storage format.
//!
//! The file is read field by field, since serde's messages would quote a key that is there unencrypted.

use aes::Aes128;
use aes::cipher::{KeyIvInit, StreamCipher};
use alloy_primitives::{hex, keccak256};
use anyhow::{Context, bail, ensure};
use serde_json::Value;
use sha2::Sha256;

use crate::input::text;

/// Eight times what geth asks for, which is 256 MiB.
const MOST_SCRYPT_BYTES: u128 = 2 << 30;
const MOST_PBKDF2_ROUNDS: u32 = 100_000_000;

pub(super) struct Keystore {
    derivation: Derivation,
    salt: Vec<u8>,
    iv: [u8; 16],
    ciphertext: Vec<u8>,
    mac: Vec<u8>,
}

enum Derivation {
    Scrypt(scrypt::Params),
    Pbkdf2 { rounds: u32 },
}

impl Keystore {
    pub(super) fn parse(file: &[u8]) -> anyhow::Result<Self> {
        let json = text::decode(file)
            .map_err(Into::into)
            .and_then(|text| text::json(&text));
        let json = json.context("not a keystore")?;
        // ethers writes the capital.
        let crypto = json.get("crypto").or(json.get("Crypto"));
        let crypto = crypto.context("not a keystore: it has no \"crypto\"")?;
        ensure!(json["version"] == 3, "its version is not 3");
        ensure!(
            crypto["cipher"] == "aes-128-ctr",
            "its cipher is not aes-128-ctr"
        );
        let iv = bytes(&crypto["cipherparams"], "iv")?.try_into().ok();
        Ok(Self {
            derivation: Derivation::parse(&crypto["kdf"], &crypto["kdfparams"])?,
            salt: bytes(&crypto["kdfparams"], "salt")?,
            iv: iv.context("its \"iv\" is not 16 bytes")?,
            ciphertext: bytes(crypto, "ciphertext")?,
            mac: bytes(crypto, "mac")?,
        })
    }

    pub(super) fn decrypt(self, password: &[u8]) -> anyhow::Result<Vec<u8>> {
        // A longer derived key starts with the same bytes, and the format uses only these.
        let mut derived = [0; 32];
        match self.derivation {
            Derivation::Scrypt(cost) => scrypt::scrypt(password, &self.salt, &cost, &mut derived)
                .expect("scrypt can give 32 bytes"),
            Derivation::Pbkdf2 { rounds } => {
                pbkdf2::pbkdf2_hmac::<Sha256>(password, &self.salt, rounds, &mut derived);
            }
        }
        let (cipher_key, mac_key) = derived.split_at(16);
        ensure!(
            keccak256([mac_key, &self.ciphertext].concat())[..] == self.mac,
            "wrong password for the keystore"
        );
        let mut key = self.ciphertext;
        ctr::Ctr128BE::<Aes128>::new(cipher_key.into(), &self.iv.into()).apply_keystream(&mut key);
        Ok(key)
    }
}

impl Derivation {
    fn parse(name: &Value, parameters: &Value) -> anyhow::Result<Self> {
        let number = |name: &str| {
            let number = parameters[name].as_u64().and_then(|it| it.try_into().ok());
            (number.filter(|it: &u32| *it > 0))
                .with_context(|| format!("its {name:?} is missing or out of range"))
        };
        match name.as_str() {
            Some("scrypt") => {
                let (n, r, p) = (number("n")?, number("r")?, number("p")?);
                ensure!(
                    128 * u128::from(n) * u128::from(r) * u128::from(p) <= MOST_SCRYPT_BYTES,
                    "its scrypt parameters ask for more than 2 GiB of work"
                );
                let cost = scrypt::Params::new(n.ilog2() as u8, r, p, 32).ok();
                let cost = cost.filter(|_| n.is_power_of_two());
                cost.map(Self::Scrypt)
                    .context("its scrypt parameters are invalid")
            }
            Some("pbkdf2") if parameters["prf"] == "hmac-sha256" => {
                let rounds = number("c")?;
                ensure!(
                    rounds <= MOST_PBKDF2_ROUNDS,
                    "it asks for more than {MOST_PBKDF2_ROUNDS} rounds of PBKDF2"
                );
                Ok(Self::Pbkdf2 { rounds })
            }
            _ => bail!("its \"kdf\" is neither scrypt nor pbkdf2 with hmac-sha256"),
        }
    }
}

fn bytes(object: &Value, name: &str) -> anyhow::Result<Vec<u8>> {
    let bytes = object[name].as_str().and_then(|it| hex::decode(it).ok());
    bytes.with_context(|| format!("its {name:?} is missing or is not hex"))
}
