//! The reader of artifacts, for the test chain and all of R55's tools. No part of the API.
//!
//! It takes the JSON of `r55 build`, Foundry and Hardhat, in UTF-8 or UTF-16. A field is checked
//! only when it is asked for, so code with unlinked libraries still gives its name and its ABI.

mod directory;
pub mod encoding;
mod json;
mod parts;

use revm::primitives::{Bytes, hex, hex::FromHexError};
use serde::Deserialize;
use serde_json::Value;

pub use directory::names_in;
pub(super) use directory::read_by_name;
use encoding::EncodingError;
pub use parts::Part;

/// Why an artifact, or one of its fields, cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum ArtifactError {
    /// It is not text.
    #[error("not an artifact: {0}")]
    Encoding(EncodingError),
    /// It is not JSON.
    #[error("not valid JSON, so not an artifact: {0}")]
    Json(serde_json::Error),
    /// It is other JSON, such as an array.
    #[error("not an artifact: {0}")]
    Shape(serde_json::Error),
    /// The code in this field is not hex.
    #[error("its {field:?} is not hex: {cause}{hint}", field = .0, cause = .1, hint = linking_hint(.1))]
    Hex(&'static str, FromHexError),
    /// Its list of parts is malformed.
    #[error("its \"parts\" are malformed: {0}")]
    Parts(serde_json::Error),
}

/// solc writes `__$…$__` where the address of a library belongs.
pub(super) fn linking_hint(error: &FromHexError) -> &'static str {
    match error {
        FromHexError::InvalidHexCharacter { c: '_', .. } => "; link its Solidity libraries first",
        _ => "",
    }
}

/// What a compiler wrote about one contract. A field that it left out is `Null` or `None`.
#[derive(Clone, Debug, Default)]
pub struct Artifact {
    /// The JSON ABI.
    pub abi: Value,
    /// The tools and settings that built it, if they are R55's.
    pub compiler: Value,
    creation_hex: Option<String>,
    deployed_hex: Option<String>,
    parts: Value,
    contract_name: Value,
    metadata: Value,
}

impl Artifact {
    /// Reads the contents of a file.
    ///
    /// # Errors
    /// If they are not a JSON object.
    pub fn parse(bytes: &[u8]) -> Result<Self, ArtifactError> {
        let text = encoding::decode(bytes).map_err(ArtifactError::Encoding)?;
        serde_json::from_str(&text).map_err(|cause| match cause.is_data() {
            true => ArtifactError::Shape(cause),
            false => ArtifactError::Json(cause),
        })
    }

    /// The creation code. That of an interface is empty.
    ///
    /// # Errors
    /// If it is not hex.
    pub fn creation_code(&self) -> Result<Option<Bytes>, ArtifactError> {
        decode_hex("bytecode", self.creation_hex.as_deref())
    }

    /// The deployed code.
    ///
    /// # Errors
    /// If it is not hex.
    pub fn deployed_code(&self) -> Result<Option<Bytes>, ArtifactError> {
        decode_hex("deployedBytecode", self.deployed_hex())
    }

    /// The deployed code in lower case and without `0x`, with any placeholders for libraries.
    pub fn deployed_hex(&self) -> Option<&str> {
        self.deployed_hex.as_deref()
    }

    /// The parts of a large contract. Most contracts have none.
    ///
    /// # Errors
    /// If one is malformed, or does not match its hash.
    pub fn parts(&self) -> Result<Vec<Part>, ArtifactError> {
        let parts = Option::deserialize(&self.parts).map_err(ArtifactError::Parts)?;
        Ok(parts.unwrap_or_default())
    }

    /// The contract's name, where Hardhat or Foundry records it.
    pub fn contract_name(&self) -> Option<&str> {
        let targets = self.metadata["settings"]["compilationTarget"].as_object();
        let target = targets.and_then(|it| it.values().next()?.as_str());
        self.contract_name.as_str().or(target)
    }
}

fn decode_hex(field: &'static str, text: Option<&str>) -> Result<Option<Bytes>, ArtifactError> {
    let code = text.map(|text| hex::decode(text).map(Bytes::from));
    code.transpose()
        .map_err(|cause| ArtifactError::Hex(field, cause))
}
