//! `r55 statetest`.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use r55_debug::text::one_line;

use crate::statetest::{self, Verdict};
use crate::terminal;

/// Run Ethereum's GeneralStateTests on the R55 EVM
///
/// Checks each case's state root and hash of logs. A case is skipped only if stock revm cannot pass it.
/// The exit status is 1 if a case fails, or a file cannot be read.
#[derive(clap::Args)]
pub(crate) struct Statetest {
    /// JSON files, or directories to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

impl Statetest {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let (mut passed, mut failed, mut skipped) = (0, 0, 0);
        let mut files = Vec::new();
        for path in &self.paths {
            files.extend(json_files(path).with_context(|| path.display().to_string())?);
        }
        for file in files {
            let verdicts = match statetest::run_file(&file) {
                Ok(cases) => cases,
                Err(error) => {
                    failed += 1;
                    terminal::print(one_line(&format!("FAILED {error:#}")))?;
                    continue;
                }
            };
            for (case, verdict) in verdicts {
                let (count, word, reason) = match verdict {
                    Verdict::Passed => (&mut passed, None, String::new()),
                    Verdict::Failed(reason) => (&mut failed, Some("FAILED"), reason),
                    Verdict::Skipped(reason) => (&mut skipped, Some("skipped"), reason),
                };
                *count += 1;
                if let Some(word) = word {
                    let line = format!("{word} {}: {case}: {reason}", file.display());
                    terminal::print(one_line(&line))?;
                }
            }
        }
        terminal::print(format_args!(
            "{passed} passed, {failed} failed, {skipped} skipped"
        ))?;
        ensure!(failed == 0, "{failed} failed");
        ensure!(passed + skipped > 0, "there are no cases in those files");
        Ok(())
    }
}

fn json_files(path: &Path) -> anyhow::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(path.metadata().map(|_| vec![path.to_owned()])?);
    }
    let entries = walkdir::WalkDir::new(path).sort_by_file_name().into_iter();
    // Hidden entries are indexes, and the `._` files that macOS leaves in archives.
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    for entry in entries.filter_entry(is_shown) {
        let file = entry?.into_path();
        let is_json = file
            .extension()
            .is_some_and(|it| it.eq_ignore_ascii_case("json"));
        files.extend((is_json && file.is_file()).then_some(file));
    }
    ensure!(!files.is_empty(), "it holds no .json file");
    Ok(files)
}
