//! `r55 check-upgrade`.

use std::path::PathBuf;

use anyhow::{anyhow, ensure};
use r55_debug::text::one_line;
use serde_json::json;

use crate::terminal;
use crate::upgrade::{self, Rename, Report};

/// Check that a new implementation finds a proxy's storage where the old one left it
///
/// Compares the storage layouts of two artifacts, Rust or Solidity, with their namespaces and
/// chosen slots. Variables may be appended, or put in a `__gap`. The exit status is 1 if one is
/// swapped, moved, removed, renamed or retyped. Names match whatever their case and underscores.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    r55 check-upgrade deployed/Vault.json target/r55/Vault.json\n  \
    r55 check-upgrade out/Vault.sol/Vault.json target/r55/Vault.json --rename fee=entry_fee")]
pub(crate) struct CheckUpgrade {
    /// The artifact of the implementation in use; `-` for standard input
    old: PathBuf,
    /// The artifact of the one that is to replace it
    new: PathBuf,
    /// Accept that a variable, field or type has another name; may be repeated
    #[arg(long, value_name = "OLD=NEW")]
    rename: Vec<Rename>,
    /// solc's build info for OLD, or a directory of it [default: Foundry's or Hardhat's, beside it]
    #[arg(long, value_name = "PATH")]
    old_build_info: Option<PathBuf>,
    /// The same for NEW
    #[arg(long, value_name = "PATH")]
    new_build_info: Option<PathBuf>,
    /// Fail if an artifact's namespaces cannot all be read
    #[arg(long)]
    strict: bool,
    /// Print one JSON object in place of text
    #[arg(long)]
    json: bool,
}

impl CheckUpgrade {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let (report, outcome) = match self.compare() {
            Ok(report) => {
                let verdict = self.judge(&report);
                (report, verdict)
            }
            Err(error) => (Report::default(), Err(error)),
        };
        let not_compared = Vec::from_iter(report.unread.iter().chain(&report.unknowable));
        if self.json {
            let error = outcome.as_ref().err().map(|error| format!("{error:#}"));
            terminal::print_json(&json!({
                "success": error.is_none(),
                "error": error,
                "compared": report.compared,
                "problems": report.problems,
                "notCompared": not_compared,
            }))?;
            return outcome;
        }
        if outcome.is_ok() {
            let verdict = if not_compared.is_empty() {
                "Compatible"
            } else {
                "Compatible as far as compared"
            };
            let count = report.compared;
            let variables = if count == 1 { "variable" } else { "variables" };
            terminal::print(format_args!("{verdict}: {count} {variables} kept in place"))?;
        }
        for note in not_compared {
            terminal::print(format_args!("Not compared: {}", one_line(note)))?;
        }
        outcome
    }

    fn compare(&self) -> anyhow::Result<Report> {
        ensure!(
            self.old != *"-" || self.new != *"-",
            "only one artifact can come from standard input"
        );
        let old = upgrade::read(&self.old, self.old_build_info.as_deref())?;
        let new = upgrade::read(&self.new, self.new_build_info.as_deref())?;
        upgrade::compare(&old, &new, &self.rename)
    }

    fn judge(&self, report: &Report) -> anyhow::Result<()> {
        if !report.problems.is_empty() {
            let lines = report
                .problems
                .iter()
                .map(|it| format!("\n  {}", one_line(&it.message)));
            return Err(anyhow!(
                "the upgrade would corrupt storage:{}",
                String::from_iter(lines)
            ));
        }
        ensure!(
            !self.strict || report.unread.is_empty(),
            "some namespaces could not be read, and --strict needs them all"
        );
        Ok(())
    }
}
