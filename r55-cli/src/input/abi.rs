//! A contract's ABI, alone or in an artifact.

use std::path::Path;

use alloy_json_abi::AbiItem;
use alloy_json_abi::parser::{RootType, is_valid_identifier};
use anyhow::{Context, ensure};
use r55::testing::artifact::Artifact;
use serde_json::Value;

use super::text;

pub(crate) type Abi = Vec<AbiItem<'static>>;

/// Reads an ABI that may have been written by hand, and that will become Solidity source.
pub(crate) fn read(path: &Path) -> anyhow::Result<Abi> {
    super::read(path, super::MAX_MIB, |bytes| {
        let text = text::decode(&bytes)?;
        let json = match text.trim_start().starts_with('{') {
            true => Artifact::parse(&bytes)?.abi,
            false => text::json(&text)?,
        };
        let abi = parse(&json)?;
        json.as_array()
            .into_iter()
            .flatten()
            .try_for_each(check_parameters)?;
        Ok(abi)
    })
}

pub(crate) fn parse(json: &Value) -> anyhow::Result<Abi> {
    let entries = json
        .as_array()
        .context("not an ABI: give a JSON array of entries, or an artifact with an \"abi\"")?;
    let parse_entry = |(entry, number): (&Value, usize)| {
        serde_json::from_value(entry.clone()).with_context(|| format!("entry {number} of the ABI"))
    };
    entries.iter().zip(1..).map(parse_entry).collect()
}

/// A selector hashes the types as they are written, so `uint` would silently give a wrong one.
fn check_parameters(owner: &Value) -> anyhow::Result<()> {
    let lists = ["inputs", "outputs", "components"].map(|key| owner[key].as_array());
    for parameter in lists.into_iter().flatten().flatten() {
        let ty = parameter["type"].as_str().unwrap_or_default();
        let root = without_dimensions(ty);
        let is_basic = RootType::parse(root)
            .is_ok_and(|parsed| parsed.span() == root && parsed.try_basic_solidity().is_ok());
        ensure!(
            root == "tuple" || is_basic && !["int", "uint"].contains(&root),
            "{ty:?} is not a type of the ABI; write it in full, as in \"uint256\""
        );
        let internal = parameter["internalType"].as_str().unwrap_or(ty);
        ensure!(
            without_dimensions(internal)
                .split([' ', '.'])
                .all(is_valid_identifier),
            "the internalType {internal:?} is not the name of a type"
        );
        check_parameters(parameter)?;
    }
    Ok(())
}

fn without_dimensions(mut ty: &str) -> &str {
    while let Some((element, len)) = ty.strip_suffix(']').and_then(|ty| ty.rsplit_once('['))
        && len.bytes().all(|byte| byte.is_ascii_digit())
    {
        ty = element;
    }
    ty
}
