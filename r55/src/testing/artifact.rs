//! Reads creation code and parts from artifacts in Foundry's shape.

use std::{fs, io, path::Path};

use revm::primitives::{Bytes, hex};
use serde::Deserialize;

use super::{Error, Part};

#[derive(Deserialize)]
struct Artifact {
    bytecode: Bytecode,
    #[serde(default)]
    parts: Vec<Part>,
}

#[derive(Deserialize)]
struct Bytecode {
    object: String,
}

pub(super) fn read(directory: &Path, name: &str) -> Result<(Bytes, Vec<Part>), Error> {
    let path = directory.join(format!("{name}.json"));
    let text = match fs::read_to_string(&path) {
        Ok(text) => text,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Err(Error::UnknownContract {
                path,
                known: contract_names(directory),
            });
        }
        Err(source) => return Err(Error::UnreadableArtifact { path, source }),
    };
    let artifact: Artifact = match serde_json::from_str(text.trim_start_matches('\u{feff}')) {
        Ok(artifact) => artifact,
        Err(source) => return Err(Error::MalformedArtifact { path, source }),
    };
    match hex::decode(artifact.bytecode.object) {
        Ok(code) if code.is_empty() => Err(Error::EmptyBytecode { path }),
        Ok(code) => Ok((code.into(), artifact.parts)),
        Err(source) => Err(Error::MalformedBytecode { path, source }),
    }
}

fn contract_names(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries
        .filter_map(|entry| {
            Some(
                entry
                    .file_name()
                    .to_str()?
                    .strip_suffix(".json")?
                    .to_owned(),
            )
        })
        .collect();
    names.sort();
    names
}
