//! Where an artifact's fields are in its JSON.
//!
//! Other fields are skipped, not parsed: a syntax tree nests deeper than `serde_json::Value` may.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;

use super::Artifact;

impl<'de> Deserialize<'de> for Artifact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ArtifactVisitor)
    }
}

struct ArtifactVisitor;

impl<'de> Visitor<'de> for ArtifactVisitor {
    type Value = Artifact;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON object")
    }

    fn visit_map<M: MapAccess<'de>>(self, mut fields: M) -> Result<Artifact, M::Error> {
        let mut artifact = Artifact::default();
        while let Some(name) = fields.next_key::<String>()? {
            match name.as_str() {
                "abi" => artifact.abi = fields.next_value()?,
                "bytecode" => artifact.creation_hex = fields.next_value::<Code>()?.0,
                "compiler" => artifact.compiler = fields.next_value()?,
                "contractName" => artifact.contract_name = fields.next_value()?,
                "deployedBytecode" => artifact.deployed_hex = fields.next_value::<Code>()?.0,
                "metadata" => artifact.metadata = fields.next_value()?,
                "parts" => artifact.parts = fields.next_value()?,
                _ => _ = fields.next_value::<IgnoredAny>()?,
            }
        }
        Ok(artifact)
    }
}

/// Hex in lower case, without `0x` or blank space. Foundry nests it in an object; Hardhat does not.
struct Code(Option<String>);

impl Code {
    fn of(written: &str) -> Self {
        let mut hex = written.to_ascii_lowercase();
        hex.retain(|letter| !letter.is_whitespace());
        Self(Some(hex.strip_prefix("0x").unwrap_or(&hex).to_owned()))
    }
}

impl<'de> Deserialize<'de> for Code {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(CodeVisitor)
    }
}

struct CodeVisitor;

impl<'de> Visitor<'de> for CodeVisitor {
    type Value = Code;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bytecode as a hex string, or as an object with one in \"object\"")
    }

    fn visit_unit<E: Error>(self) -> Result<Code, E> {
        Ok(Code(None))
    }

    fn visit_str<E: Error>(self, hex: &str) -> Result<Code, E> {
        Ok(Code::of(hex))
    }

    fn visit_map<M: MapAccess<'de>>(self, mut fields: M) -> Result<Code, M::Error> {
        let mut hex = Value::Null;
        while let Some(name) = fields.next_key::<String>()? {
            match name.as_str() {
                "object" => hex = fields.next_value()?,
                _ => _ = fields.next_value::<IgnoredAny>()?,
            }
        }
        Ok(hex.as_str().map_or(Code(None), Code::of))
    }
}
