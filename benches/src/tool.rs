//! Runs other programs.

use anyhow::{Context, Result, ensure};
use std::process::{Command, Stdio};

/// What `command` prints. Its messages go to the terminal.
pub fn output(command: &mut Command) -> Result<Vec<u8>> {
    let name = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {name}; is it installed?"))?;
    ensure!(output.status.success(), "{name} failed ({})", output.status);
    Ok(output.stdout)
}
