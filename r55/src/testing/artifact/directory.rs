//! A directory of artifacts, as the test chain uses it.

use std::{fs, io, path::Path};

use revm::primitives::Bytes;
use serde::de::Error as _;

use super::{Artifact, ArtifactError, Part};
use crate::testing::Error;

/// The creation code and the parts in `<directory>/<name>.json`.
pub(crate) fn read_by_name(directory: &Path, name: &str) -> Result<(Bytes, Vec<Part>), Error> {
    let path = directory.join(format!("{name}.json"));
    let bytes = match fs::read(&path) {
        Ok(bytes) => bytes,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let known = names_in(directory);
            return Err(Error::UnknownContract { path, known });
        }
        Err(source) => return Err(Error::UnreadableArtifact { path, source }),
    };
    let contents = Artifact::parse(&bytes).and_then(|artifact| {
        let parts = artifact.parts()?;
        Ok((artifact.creation_code()?, parts))
    });
    let source = match contents {
        Ok((Some(code), _)) if code.is_empty() => return Err(Error::EmptyBytecode { path }),
        Ok((Some(code), parts)) => return Ok((code, parts)),
        Ok((None, _)) => serde_json::Error::missing_field("bytecode"),
        Err(ArtifactError::Hex(_, source)) => {
            return Err(Error::MalformedBytecode { path, source });
        }
        Err(ArtifactError::Encoding(cause)) => {
            let source = io::Error::new(io::ErrorKind::InvalidData, cause);
            return Err(Error::UnreadableArtifact { path, source });
        }
        Err(
            ArtifactError::Json(source)
            | ArtifactError::Shape(source)
            | ArtifactError::Parts(source),
        ) => source,
    };
    Err(Error::MalformedArtifact { path, source })
}

/// The names of the `.json` files in a directory, sorted. One that cannot be read has none.
pub fn names_in(directory: &Path) -> Vec<String> {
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
