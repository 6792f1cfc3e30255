//! `r55 node`.

use std::net::IpAddr;

use r55_node::{Account, Options};

use crate::terminal;

/// Run a development chain in memory, over HTTP and WebSocket
///
/// It runs R55 and EVM contracts, funds the ten accounts of the standard test mnemonic, and mines a
/// block for each transaction. Ctrl-C stops it and discards the chain.
#[derive(clap::Args)]
pub(crate) struct Node {
    /// The port to listen on; 0 takes any free one
    #[arg(short, long, default_value_t = Options::default().port)]
    port: u16,
    /// The IP address to listen on; whoever can reach it controls the chain
    #[arg(long, value_name = "IP", default_value_t = Options::default().host)]
    host: IpAddr,
    /// The chain's id
    #[arg(long, value_name = "ID", default_value_t = Options::default().chain_id)]
    chain_id: u64,
}

impl Node {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut options = Options::default();
        (options.host, options.port, options.chain_id) = (self.host, self.port, self.chain_id);
        let node = r55_node::Node::start(options)?;
        let list = |field: fn(&Account) -> String| -> String {
            let accounts = node.accounts().iter().enumerate();
            accounts
                .map(|(index, account)| format!("({index}) {}\n", field(account)))
                .collect()
        };
        terminal::print(format_args!(
            "Available accounts\n\n{}\n\
             Private keys, which everyone knows: never use them on a real chain\n\n{}\n\
             Chain id {}\n\nListening on {}",
            list(|account| account.address.to_string()),
            list(|account| account.private_key.to_string()),
            self.chain_id,
            node.address()
        ))?;
        Ok(node.wait_for_ctrl_c()?)
    }
}
