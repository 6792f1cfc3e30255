//! The file of a contract's deployments on one chain. A crash leaves it whole, old or new.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::record::Deployment;
use crate::input::{self, text};
use crate::terminal;

const FORMAT: u64 = 1;
const MAX_MIB: u64 = 256;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct RecordFile {
    format: u64,
    chain_id: u64,
    /// Oldest first.
    pub(super) deployments: Vec<Deployment>,
    /// What a user has added.
    #[serde(flatten)]
    other: Map<String, Value>,
    #[serde(skip)]
    pub(super) path: PathBuf,
    /// The locked directory, unless nothing is to be written. The file itself gets replaced, so it
    /// cannot hold a lock.
    #[serde(skip)]
    directory: Option<File>,
}

impl RecordFile {
    /// For a dry run: [`Self::save`] will do nothing.
    pub(super) fn read(path: &Path, chain_id: u64) -> anyhow::Result<Self> {
        let exists = path
            .try_exists()
            .with_context(|| path.display().to_string())?;
        let mut record = match exists {
            true => input::read(path, MAX_MIB, |bytes| Self::parse(&bytes, chain_id))
                .context("cannot use the record, which is left as it is; see --record")?,
            false => Self {
                format: FORMAT,
                chain_id,
                deployments: Vec::new(),
                other: Map::new(),
                path: PathBuf::new(),
                directory: None,
            },
        };
        record.path = path.to_owned();
        Ok(record)
    }

    /// Waits for any other deployment that records in the same directory.
    pub(super) fn open(path: &Path, chain_id: u64) -> anyhow::Result<Self> {
        let directory = lock(&real(path).with_file_name("."));
        let directory = Some(directory.with_context(|| cannot_write(path))?);
        Ok(Self {
            directory,
            ..Self::read(path, chain_id)?
        })
    }

    fn parse(bytes: &[u8], chain_id: u64) -> anyhow::Result<Self> {
        let json = text::json(&text::decode(bytes)?)?;
        let format = json["format"]
            .as_u64()
            .context("it is no record of deployments")?;
        ensure!(
            format == FORMAT,
            "its format is {format}, and this r55 knows only {FORMAT}"
        );
        let record = Self::deserialize(json)?;
        let recorded = record.chain_id;
        ensure!(
            recorded == chain_id,
            "it is of chain {recorded}, and the node's is {chain_id}"
        );
        Ok(record)
    }

    /// Returns once the record is on the disk.
    pub(super) fn save(&self) -> anyhow::Result<()> {
        let Some(directory) = &self.directory else {
            return Ok(());
        };
        let path = real(&self.path);
        // One name, so that the next run clears what a crash leaves.
        let draft = path.with_added_extension("draft");
        let write = || {
            let mut file = File::create(&draft)?;
            file.write_all((serde_json::to_string_pretty(self)? + "\n").as_bytes())?;
            file.sync_all()?;
            fs::rename(&draft, &path)?;
            directory.sync_all()
        };
        write().with_context(|| cannot_write(&self.path))
    }
}

/// A link stays a link.
fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn lock(directory: &Path) -> std::io::Result<File> {
    // Without the `.` at its end, which `create_dir_all` cannot make.
    fs::create_dir_all(PathBuf::from_iter(directory.components()))?;
    let file = File::open(directory)?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            terminal::note("Waiting for another `r55 deploy`, which records in the same directory");
            file.lock()?;
        }
        other => other?,
    }
    Ok(file)
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write the record {}", path.display())
}
