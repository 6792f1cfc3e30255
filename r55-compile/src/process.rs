//! Running other programs.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;

use crate::lock;

/// Another program did not do its job.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CommandError {
    /// It could not be run.
    #[error("cannot run `{program}`: {cause}")]
    Start {
        /// The program.
        program: String,
        /// What the system said.
        cause: io::Error,
    },
    /// It ran, and failed.
    #[error("`{program}` failed ({status})\n{output}")]
    Failed {
        /// The program.
        program: String,
        /// How it ended.
        status: ExitStatus,
        /// What it said.
        output: String,
    },
}

fn program(command: &Command) -> String {
    command.get_program().to_string_lossy().into_owned()
}

pub(crate) fn cannot_start(command: &Command, cause: io::Error) -> CommandError {
    CommandError::Start {
        program: program(command),
        cause,
    }
}

pub(crate) fn check(
    command: &Command,
    status: ExitStatus,
    output: &str,
) -> Result<(), CommandError> {
    if status.success() {
        return Ok(());
    }
    let output = output.trim_end().to_owned();
    Err(CommandError::Failed {
        program: program(command),
        status,
        output,
    })
}

/// The one way to start a tool, so that each shares the caller's lock.
pub(crate) fn spawn(command: &mut Command) -> Result<Child, CommandError> {
    lock::child_input()
        .and_then(|input| command.stdin(input).spawn())
        .map_err(|cause| cannot_start(command, cause))
}

fn spawn_piped(command: &mut Command) -> Result<Child, CommandError> {
    spawn(command.stdout(Stdio::piped()).stderr(Stdio::piped()))
}

/// Runs a command silently, and returns its standard output.
pub(crate) fn output(command: &mut Command) -> Result<String, CommandError> {
    let output = spawn_piped(command)?
        .wait_with_output()
        .map_err(|cause| cannot_start(command, cause))?;
    check(
        command,
        output.status,
        &String::from_utf8_lossy(&output.stderr),
    )?;
    Ok(String::from_utf8_lossy(&output.stdout)
        .trim_end()
        .to_owned())
}

/// Runs a command, hands `on_output` each line that it prints, and shows its progress.
/// Its complaints are kept for the error, from the first one on.
pub(crate) fn stream(
    command: &mut Command,
    on_output: impl FnMut(String),
) -> Result<(), CommandError> {
    let mut child = spawn_piped(command)?;
    let mut complaints = String::new();
    thread::scope(|scope| {
        scope.spawn(|| {
            for line in lines(child.stderr.take()) {
                if !complaints.is_empty() || line.starts_with("error") || line.starts_with("E:") {
                    complaints.extend([&line, "\n"]);
                } else if !line.trim_start().starts_with("Finished") {
                    eprintln!("{line}");
                }
            }
        });
        lines(child.stdout.take()).for_each(on_output);
    });
    let status = child.wait().map_err(|cause| cannot_start(command, cause))?;
    check(command, status, &complaints)
}

fn lines(pipe: Option<impl Read>) -> impl Iterator<Item = String> {
    pipe.into_iter()
        .flat_map(|pipe| BufReader::new(pipe).split(b'\n').map_while(Result::ok))
        .map(|line| String::from_utf8_lossy(&line).into_owned())
}
