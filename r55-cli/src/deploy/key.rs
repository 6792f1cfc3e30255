//! The key that signs. No message here quotes a key, a password, or what may be one by mistake.

use std::fs::File;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use alloy_consensus::crypto::secp256k1::{recover_signer, sign_message};
use alloy_primitives::{Address, B256, Signature};
use anyhow::{Context, bail};

use super::keystore::Keystore;
use crate::input::{self, text};
use crate::secrets::{KEY, PASSWORD, Secrets};

const MAX_FILE_MIB: u64 = 1;

#[derive(clap::Args)]
pub(crate) struct KeyArguments {
    /// Sign with this keystore file, as cast and geth write them [default: the key in
    /// R55_PRIVATE_KEY]
    #[arg(long, value_name = "FILE")]
    keystore: Option<PathBuf>,
    /// A file whose first line is the keystore's password [default: R55_KEYSTORE_PASSWORD, or else
    /// a prompt]
    #[arg(long, value_name = "FILE", requires = "keystore")]
    password_file: Option<PathBuf>,
}

/// It has no `Debug`, so that it cannot be printed.
pub(crate) struct Key {
    secret: B256,
    pub(crate) address: Address,
}

impl KeyArguments {
    pub(crate) fn unlock(&self, secrets: Secrets) -> anyhow::Result<Key> {
        let Some(path) = &self.keystore else {
            let written = secrets.key.with_context(|| {
                format!("there is no key to sign with; give --keystore FILE, or set {KEY}")
            })?;
            let bytes =
                (written.to_str()).and_then(|it| text::hex(it.trim_matches('\u{FEFF}')).ok());
            return (bytes.as_deref().and_then(Key::new))
                .with_context(|| format!("{KEY} is no private key, which has 64 hex digits"));
        };
        let keystore = read(path).and_then(|bytes| Keystore::parse(&bytes));
        let keystore = keystore.context("the file of --keystore")?;
        let password = match (&self.password_file, secrets.password) {
            (Some(file), _) => first_line(file).context("the file of --password-file")?,
            (None, Some(password)) => password.into_encoded_bytes(),
            (None, None) => prompt()?,
        };
        Key::new(&keystore.decrypt(&password)?).context("the keystore holds no secp256k1 key")
    }
}

impl Key {
    fn new(bytes: &[u8]) -> Option<Self> {
        let secret = B256::try_from(bytes).ok()?;
        let hash = B256::with_last_byte(1);
        let address = recover_signer(&sign_message(secret, hash).ok()?, hash).ok()?;
        Some(Self { secret, address })
    }

    pub(super) fn sign(&self, hash: B256) -> Signature {
        sign_message(self.secret, hash).expect("the key has signed before")
    }
}

/// Unlike [`input::read`] it does not name the file, in case the secret itself was given.
fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    if path == "-" {
        return input::at_most(MAX_FILE_MIB, stdin());
    }
    input::at_most(MAX_FILE_MIB, File::open(path)?)
}

/// Spaces at its ends are part of a password.
fn first_line(file: &Path) -> anyhow::Result<Vec<u8>> {
    let text = text::decode_untrimmed(&read(file)?)?;
    Ok(text.lines().next().unwrap_or_default().into())
}

fn prompt() -> anyhow::Result<Vec<u8>> {
    if !stdin().is_terminal() {
        bail!(
            "the keystore needs a password, and there is no terminal to ask on; give \
             --password-file FILE, or set {PASSWORD}"
        );
    }
    let password = rpassword::prompt_password("Keystore password: ");
    Ok(password.context("cannot read the password")?.into())
}
