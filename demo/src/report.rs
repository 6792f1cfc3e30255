//! The demo's text: columns of figures, and events and errors with names for addresses.

use std::{
    collections::HashMap,
    io::{self, ErrorKind, Write},
};

use alloy_primitives::{Address, Log};
use alloy_sol_types::SolEvent;
use r55::testing::Receipt;
use r55_tests::{
    Receipts,
    abi::{ERC20, ERC20Factory, ValueStore},
};

#[derive(Default)]
pub(crate) struct Report {
    text: String,
    names: HashMap<Address, &'static str>,
}

impl Report {
    pub(crate) fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }

    pub(crate) fn heading(&mut self, title: &str, unit: &str) {
        let (rust, solidity) = (format!("Rust {unit}"), "Solidity");
        self.line(&format!(
            "\n{title:<54}{rust:>11}{solidity:>11}{:>8}",
            "Ratio"
        ));
        self.line(&"-".repeat(84));
    }

    pub(crate) fn row(&mut self, text: &str, rust: u64, solidity: u64) {
        let ratio = rust as f64 / solidity as f64;
        let (rust, solidity) = (grouped(rust), grouped(solidity));
        self.line(&format!("  {text:<52}{rust:>11}{solidity:>11}{ratio:>8.3}"));
    }

    pub(crate) fn gas(&mut self, text: &str, receipts: &Receipts) {
        self.row(text, receipts.rust.gas_used, receipts.solidity.gas_used);
    }

    pub(crate) fn detail(&mut self, kind: &str, text: &str) {
        self.line(&format!("      {kind:<8}{text}"));
    }

    /// Shows an address once. From then on it goes by its name.
    pub(crate) fn name(&mut self, address: Address, name: &'static str) {
        self.names.insert(address, name);
        self.detail(name, &address.to_string());
    }

    pub(crate) fn label(&self, address: Address) -> String {
        match self.names.get(&address) {
            Some(name) => name.to_string(),
            None if address.is_zero() => "0x0".into(),
            None => address.to_string(),
        }
    }

    pub(crate) fn outcome(&mut self, receipt: &Receipt) {
        for log in &receipt.logs {
            self.detail("event", &self.event(log));
        }
        if !receipt.is_success() {
            self.detail("reverts", &self.error(receipt));
        }
    }

    /// A reader that leaves early, such as `head`, is no error.
    pub(crate) fn print(&self) -> io::Result<()> {
        match io::stdout().write_all(self.text.as_bytes()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            result => result,
        }
    }

    fn event(&self, log: &Log) -> String {
        let who = |address| self.label(address);
        if let Ok(ERC20::Transfer { from, to, value }) = SolEvent::decode_log_data(log) {
            format!(
                "Transfer(from: {}, to: {}, value: {value})",
                who(from),
                who(to)
            )
        } else if let Ok(ERC20::Approval {
            owner,
            spender,
            value,
        }) = SolEvent::decode_log_data(log)
        {
            format!(
                "Approval(owner: {}, spender: {}, value: {value})",
                who(owner),
                who(spender)
            )
        } else if let Ok(event) = ERC20::OwnershipTransferred::decode_log_data(log) {
            let (old, new) = (who(event.previousOwner), who(event.newOwner));
            format!("OwnershipTransferred(previousOwner: {old}, newOwner: {new})")
        } else if let Ok(event) = ERC20Factory::TokenCreated::decode_log_data(log) {
            format!(
                "TokenCreated(creator: {}, token: {})",
                who(event.creator),
                who(event.token)
            )
        } else if let Ok(ValueStore::ValueSet { setter, value }) = SolEvent::decode_log_data(log) {
            format!("ValueSet(setter: {}, value: {value})", who(setter))
        } else {
            format!("{log:?}")
        }
    }

    fn error(&self, receipt: &Receipt) -> String {
        if let Some(ERC20::ERC20InsufficientBalance {
            sender,
            balance,
            needed,
        }) = receipt.error()
        {
            let sender = self.label(sender);
            format!(
                "ERC20InsufficientBalance(sender: {sender}, balance: {balance}, needed: {needed})"
            )
        } else if let Some(ValueStore::ValueTooLarge { value, limit }) = receipt.error() {
            format!("ValueTooLarge(value: {value}, limit: {limit})")
        } else {
            receipt.to_string()
        }
    }
}

/// The number with commas between its thousands.
fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
