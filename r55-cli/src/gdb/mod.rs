//! Runs a transaction under GDB, which sees the frames of one contract as one process.

mod connection;
mod debuggee;
mod debugger;
mod rehearsal;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, ensure};
use eth_riscv_vm::{Machine, has_magic};
use r55::revm::{context::result::ResultAndState, database::InMemoryDB};
use r55_debug::{Contract, Contracts, Transaction, text::one_line};

use crate::terminal;
use connection::{Connection, StopReason};
use debuggee::Debuggee;
use debugger::Debugger;

pub(crate) fn listen(port: u16) -> anyhow::Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port)).with_context(|| {
        format!("cannot wait for GDB on port {port}; choose another, or 0 for any")
    })
}

pub(crate) fn serve(
    listener: &TcpListener,
    contract: &Arc<Contract>,
    contracts: &Contracts,
    transaction: &Transaction,
    state: &InMemoryDB,
) -> anyhow::Result<ResultAndState> {
    let name = &contract.name;
    ensure!(
        has_magic(&contract.creation),
        "{name} is EVM code; name a RISC-V contract with --gdb-contract"
    );
    ensure!(
        transaction.trace(state, contracts)?.runs(name),
        "the last step never runs {name}, so there is nothing to debug"
    );
    let elf = contract.has_symbols().then_some(&*contract.elf);
    if elf.is_none() {
        let elf = contract.elf.display().to_string();
        terminal::note(format_args!(
            "warning: {} is missing or is of other code, so GDB gets no names or lines",
            one_line(&elf)
        ));
    }
    let fatal_syscalls = rehearsal::fatal_syscalls(transaction, state)?;
    let address = listener.local_addr()?;
    let mut script = tempfile::Builder::new()
        .prefix("r55-")
        .suffix(".gdb")
        .tempfile()?;
    writeln!(script, "{}target remote {address}", set_up(elf, contracts))?;
    terminal::note(format_args!(
        "Waiting for GDB on {address}, to debug {name}. In another terminal:\n\n    \
         gdb-multiarch -x '{}'\n",
        script.path().to_string_lossy().replace('\'', r"'\''")
    ));

    let connection = Connection::new(listener.accept()?.0, Debuggee::of(contract))?;
    let mut debugger = Debugger::new(connection, contracts, contract, fatal_syscalls);
    let (outcome, _) = transaction.debug(state, &mut debugger, |it, machine| it.drive(machine))?;
    let exit = StopReason::Exited((!outcome.result.is_success()).into());
    (debugger.connection).pause(&mut Machine::default(), 0, Some(exit));
    Ok(outcome)
}

/// The commands that load the symbols and find the sources.
fn set_up(elf: Option<&Path>, contracts: &Contracts) -> String {
    let elf = elf.and_then(|elf| std::path::absolute(elf).ok());
    let file = elf.and_then(|elf| Some(format!("file {}\n", quoted(&elf)?)));
    let sources = contracts.sources.iter().filter_map(|(package, directory)| {
        let [from, to] = [Path::new(package), directory].map(quoted);
        Some(format!("set substitute-path {} {}\n", from?, to?))
    });
    file.into_iter().chain(sources).collect()
}

/// GDB has no way to write a line break in a path.
fn quoted(path: &Path) -> Option<String> {
    let path = path.to_str().filter(|it| !it.contains(char::is_control))?;
    Some(format!(
        "\"{}\"",
        path.replace('\\', r"\\").replace('"', "\\\"")
    ))
}
