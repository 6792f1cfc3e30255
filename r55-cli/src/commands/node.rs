//! `r55 node`.

use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;

use alloy_primitives::U256;
use alloy_primitives::utils::Unit;
use r55_node::{Account, Fork, Hardfork, Mining, Options};

use crate::failure_log::{FailureLog, LogArguments};
use crate::terminal;

/// Run a development chain, over HTTP and WebSocket
///
/// It runs R55 and EVM contracts, funds the ten accounts of the standard test mnemonic, and mines a
/// block for each transaction. Ctrl-C stops it, and without --state discards the chain.
///
/// In a project, it prints the trace, the prints and the backtrace when a Rust contract panics or
/// halts.
#[derive(clap::Args)]
pub(crate) struct Node {
    /// The port to listen on; 0 takes any free one
    #[arg(short, long, default_value_t = Options::default().port)]
    port: u16,
    /// The IP address to listen on; whoever can reach it controls the chain
    #[arg(long, value_name = "IP", default_value_t = Options::default().host)]
    host: IpAddr,
    /// The chain's id [default: 31337, or that of the saved or forked chain]
    #[arg(long, value_name = "ID")]
    chain_id: Option<u64>,
    /// Keep the chain in this file, and go on with the one that it holds
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// The version of Ethereum's rules, from byzantium on [default: osaka]
    #[arg(long, value_name = "NAME")]
    hardfork: Option<Hardfork>,

    /// How many accounts to fund and sign for
    #[arg(short, long, value_name = "COUNT", default_value_t = Options::default().accounts, help_heading = "Accounts")]
    accounts: u32,
    /// The first balance of each, in whole ether [default: 10000]
    #[arg(long, value_name = "ETHER", value_parser = ether, help_heading = "Accounts")]
    balance: Option<U256>,
    /// Their BIP-39 phrase [default: "test test … junk"]
    #[arg(short, long, value_name = "WORDS", help_heading = "Accounts")]
    mnemonic: Option<String>,

    /// Mine a block at this interval, and not one for each transaction
    #[arg(short, long, value_name = "SECONDS", value_parser = seconds, help_heading = "Mining")]
    block_time: Option<Duration>,
    /// Mine only when a client asks, with evm_mine
    #[arg(
        long,
        alias = "no-mine",
        conflicts_with = "block_time",
        help_heading = "Mining"
    )]
    no_mining: bool,
    /// The gas of a block [default: 30000000, or that of the saved or forked chain]
    #[arg(long, value_name = "GAS", help_heading = "Mining")]
    gas_limit: Option<u64>,

    /// Start from the chain of the node at this URL, and fetch its state when it is needed
    #[arg(short, long, value_name = "URL", help_heading = "Forking")]
    fork_url: Option<String>,
    /// The block to start from [default: its latest]
    #[arg(
        long,
        value_name = "NUMBER",
        requires = "fork_url",
        help_heading = "Forking"
    )]
    fork_block_number: Option<u64>,
    /// How long one request to that node may take [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "fork_url", help_heading = "Forking")]
    fork_timeout: Option<Duration>,

    #[command(flatten, next_help_heading = "Log")]
    log: LogArguments,
}

impl Node {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut options = self.options();
        options.on_failure = self.log.open()?.map(FailureLog::into_observer);
        let warning = match self.mnemonic {
            Some(_) => "",
            None => ", which everyone knows: never use them on a real chain",
        };
        let node = r55_node::Node::start(options)?;
        let list = |field: fn(&Account) -> String| -> String {
            let accounts = node.accounts().iter().enumerate();
            accounts
                .map(|(index, account)| format!("({index}) {}\n", field(account)))
                .collect()
        };
        let position = match node.block_number() {
            0 => String::new(),
            number => format!(", at block {number}"),
        };
        terminal::print(format_args!(
            "Available accounts\n\n{}\nPrivate keys{warning}\n\n{}\n\
             Chain id {}{position}\n\nListening on {}",
            list(|account| account.address.to_string()),
            list(|account| account.private_key.to_string()),
            node.chain_id(),
            node.address()
        ))?;
        Ok(node.wait_for_ctrl_c()?)
    }

    fn options(&self) -> Options {
        let mut options = Options::default();
        (options.host, options.port) = (self.host, self.port);
        options.chain_id = self.chain_id.unwrap_or(options.chain_id);
        options.is_chain_id_chosen = self.chain_id.is_some();
        options.state = self.state.clone();
        options.hardfork = self.hardfork;
        options.accounts = self.accounts;
        options.balance = self.balance.unwrap_or(options.balance);
        options.mnemonic = self.mnemonic.clone().unwrap_or(options.mnemonic);
        options.gas_limit = self.gas_limit;
        options.mining = match self.block_time {
            Some(interval) => Mining::Interval(interval),
            None if self.no_mining => Mining::Manual,
            None => Mining::Automatic,
        };
        options.fork = self.fork_url.as_ref().map(|url| {
            let mut fork = Fork::new(url);
            fork.block_number = self.fork_block_number;
            fork.timeout = self.fork_timeout.unwrap_or(fork.timeout);
            fork
        });
        options
    }
}

/// In wei.
fn ether(text: &str) -> Result<U256, &'static str> {
    let ether = U256::from_str_radix(text, 10)
        .ok()
        .filter(|_| !text.is_empty());
    let ether = ether.ok_or("not a whole number of ether")?;
    let wei = ether.checked_mul(Unit::ETHER.wei());
    wei.ok_or("in wei, that does not fit in 256 bits")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    const YEAR: f64 = 365.0 * 24.0 * 3600.0;
    let seconds = text.parse().ok().filter(|it| (0.001..=YEAR).contains(it));
    let seconds = seconds.ok_or("not a number of seconds from 0.001 to a year")?;
    Ok(Duration::from_secs_f64(seconds))
}
