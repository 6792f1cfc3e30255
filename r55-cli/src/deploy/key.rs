//! The key that signs. No message here quotes a key, a password, or what may be one by mistake.

use std::env;
use std::fs::File;
use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use alloy_consensus::crypto::secp256k1::{recover_signer, sign_message};
use alloy_primitives::{Address, B256, Signature, U256};
use anyhow::{Context, bail, ensure};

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
    pub(crate) fn unlock(&self, secrets: &Secrets) -> anyhow::Result<Key> {
        let Some(path) = &self.keystore else {
            ensure!(
                secrets.key.is_some(),
                "there is no key to sign with; give --keystore FILE, or set {KEY}"
            );
            return Key::in_environment(secrets)
                .with_context(|| format!("{KEY} is no private key, which has 64 hex digits"));
        };
        let keystore = read(path).and_then(|bytes| Keystore::parse(&bytes));
        let keystore = keystore.context("the file of --keystore")?;
        let password = match (&self.password_file, &secrets.password) {
            (Some(file), _) => first_line(file).context("the file of --password-file")?,
            (None, Some(password)) => password.as_encoded_bytes().to_vec(),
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

    pub(crate) fn in_environment(secrets: &Secrets) -> Option<Self> {
        let written = secrets.key.as_ref()?.to_str()?;
        Self::new(&text::hex(written.trim_matches('\u{FEFF}')).ok()?)
    }

    /// Arguments are printed, recorded and sent to the chain.
    pub(crate) fn check_not_in_arguments(&self) -> anyhow::Result<()> {
        for (index, argument) in env::args_os().enumerate().skip(1) {
            ensure!(
                !self.is_in(&argument.to_string_lossy()),
                "argument {index} after `r55` holds the private key, which it would make public. \
                 Nothing was sent. The key comes only from --keystore or {KEY}"
            );
        }
        Ok(())
    }

    fn is_in(&self, text: &str) -> bool {
        let text = text
            .to_lowercase()
            .replace(|it: char| it == '_' || it.is_whitespace(), "");
        let number = U256::from_be_bytes(self.secret.0);
        // A toy key such as 1 is also an everyday argument, so it counts only when written in full.
        let spellings = match number > U256::from(u128::MAX) {
            true => vec![format!("{number:x}"), number.to_string()],
            false => vec![format!("{:x}", self.secret)],
        };
        spellings.iter().any(|it| text.contains(it))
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
