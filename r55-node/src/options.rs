//! How a node is set up.

use std::{
    fmt,
    net::{IpAddr, Ipv4Addr},
    path::PathBuf,
    time::Duration,
};

use alloy_primitives::{U256, uint};

use crate::{Hardfork, Observer};

pub(crate) const DEFAULT_CHAIN_ID: u64 = 31337;
pub(crate) const FORK_TIMEOUT: Duration = Duration::from_secs(30);
const TEST_MNEMONIC: &str = "test test test test test test test test test test test junk";

/// Where a [`Node`](crate::Node) listens, and which chain it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The interface to listen on. The default is 127.0.0.1.
    pub host: IpAddr,
    /// The port for both HTTP and WebSocket, or 0 for any free one. The default is 8545.
    pub port: u16,
    /// The chain's id. The default, 31337, gives way to the id of a saved or forked chain.
    pub chain_id: u64,
    /// Makes even the default id count as a choice, which does not give way.
    pub is_chain_id_chosen: bool,
    /// How many accounts the node signs for, and funds in a new chain. The default is 10.
    pub accounts: u32,
    /// The first balance of each of those, in wei. The default is 10,000 ether.
    pub balance: U256,
    /// The BIP-39 phrase of those accounts. The default is the one that anvil and Hardhat use.
    pub mnemonic: String,
    /// The gas of a block. The default is 30 million, or that of a saved or forked chain.
    pub gas_limit: Option<u64>,
    /// The rules. The default is the latest fork, or that of a saved chain.
    pub hardfork: Option<Hardfork>,
    /// When blocks are mined.
    pub mining: Mining,
    /// The file that keeps the chain. With none, it is in memory.
    pub state: Option<PathBuf>,
    /// The chain to start from.
    pub fork: Option<Fork>,
    /// Who is told of each transaction, call or estimate that fails.
    pub on_failure: Option<Observer>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            host: Ipv4Addr::LOCALHOST.into(),
            port: 8545,
            chain_id: DEFAULT_CHAIN_ID,
            is_chain_id_chosen: false,
            accounts: 10,
            balance: uint!(10_000_000_000_000_000_000_000_U256),
            mnemonic: TEST_MNEMONIC.into(),
            gas_limit: None,
            hardfork: None,
            mining: Mining::default(),
            state: None,
            fork: None,
            on_failure: None,
        }
    }
}

/// When a node mines a block, besides when a client asks for one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mining {
    /// For each transaction, before its sender gets an answer.
    #[default]
    Automatic,
    /// Never.
    Manual,
    /// Each time that this has passed.
    Interval(Duration),
}

/// Another chain, whose state a node reads as it needs it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Fork {
    /// The HTTP or HTTPS address of one of its nodes.
    pub url: String,
    /// The block to build on. The default is its latest.
    pub block_number: Option<u64>,
    /// How long one request to it may take. The default is 30 seconds.
    pub timeout: Duration,
}

impl Fork {
    /// The chain at this address, from its latest block.
    pub fn new(url: impl Into<String>) -> Self {
        Self {
            url: url.into(),
            block_number: None,
            timeout: FORK_TIMEOUT,
        }
    }
}

/// Leaves out the URL, which often holds a provider's key.
impl fmt::Debug for Fork {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Fork"))
            .field("block_number", &self.block_number)
            .finish_non_exhaustive()
    }
}
