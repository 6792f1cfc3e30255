//! Takes the chain back, or puts another in its place.

use alloy_primitives::{Bytes, U64};
use alloy_rpc_types_eth::TransactionRequest;
use serde::Deserialize;

use super::{Arguments, Methods, transactions::decode, unsigned::Unsigned};
use crate::{backend::Backend, chain::Chain, client::Client, refusal::Refusal};

pub(super) fn register(methods: &mut Methods) {
    methods.add_control("snapshot", |node, _| Ok(U64::from(node.snapshot())));
    methods.add_control("revert", |node, arguments| {
        node.revert(arguments.number(0)?)
    });
    methods.add_control("rollback", |node, arguments| {
        let depth = arguments.optional_number(0)?.unwrap_or(1);
        node.change(|chain| chain.roll_back(depth))
    });
    methods.add_control("reorg", reorg);
    methods.add_control("reset", reset);
    methods.add_control("setRpcUrl", set_rpc_url);
    methods.add_control("dumpState", |node, _| node.chain().dump());
    methods.add_control("loadState", |node, arguments| {
        let dump: Bytes = arguments.get(0)?;
        node.change(|chain| chain.load(&dump)).map(|()| true)
    });
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a transaction, signed or not")]
enum Sent {
    Signed(Bytes),
    Unsigned(Box<TransactionRequest>),
}

/// Mines the latest blocks again, with other transactions, each in the block at its offset.
fn reorg(node: &Backend, arguments: Arguments) -> Result<(), Refusal> {
    let depth = arguments.number(0)?;
    let transactions: Vec<(Sent, U64)> = arguments.get_or_default(1)?;
    if transactions
        .iter()
        .any(|(_, offset)| offset.to::<u64>() >= depth)
    {
        return Err(Refusal::invalid(format!(
            "a transaction's block offset must be less than the depth, {depth}"
        )));
    }
    node.change(|chain| {
        chain.roll_back(depth)?;
        for offset in (0..depth).map(U64::from) {
            // A pool of their own gives each its nonce, and its gas after those before it.
            let mut draft = chain.clone();
            draft.pool.remove_if(|_| true);
            let mut block = Vec::new();
            for (sent, _) in transactions.iter().filter(|(_, own)| *own == offset) {
                let signed = match sent {
                    Sent::Signed(bytes) => decode(bytes)?,
                    Sent::Unsigned(request) => {
                        Unsigned::new(node, *request.clone())?.sign(&draft)?
                    }
                };
                draft.add_to_pool(signed.clone())?;
                block.push(signed);
            }
            chain.mine_exactly(&block)?;
        }
        Ok(())
    })
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Reset {
    forking: Option<Forking>,
    /// anvil also takes the two fields without `forking` around them.
    #[serde(flatten)]
    bare: Forking,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Forking {
    json_rpc_url: Option<String>,
    block_number: Option<U64>,
}

/// With no argument, a fork goes back to the block that it started from.
fn reset(node: &Backend, arguments: Arguments) -> Result<(), Refusal> {
    let reset: Reset = arguments.get_or_default(0)?;
    let forking = reset.forking.unwrap_or(reset.bare);
    let number = forking.block_number.map(|number| number.to());
    let client = forking
        .json_rpc_url
        .map(|url| connect(node, &url))
        .transpose()?;
    let genesis = &node.genesis;
    node.reset(|old: &Chain| {
        let archive = old.history.archive.clone();
        match (client, &old.history.upstream) {
            (Some(client), _) => genesis.fork(archive, client, number),
            (None, Some(upstream)) => {
                let number = number.or(Some(upstream.origin.number));
                genesis.fork(archive, upstream.client(), number)
            }
            (None, None) if number.is_some() => Err(Refusal::invalid(
                "this chain is no fork, so blockNumber needs a jsonRpcUrl",
            )),
            (None, None) => genesis.start(archive),
        }
    })
}

/// As in anvil, it does nothing on a chain that is no fork.
fn set_rpc_url(node: &Backend, arguments: Arguments) -> Result<(), Refusal> {
    let client = connect(node, &arguments.get::<String>(0)?)?;
    match &node.chain().history.upstream {
        Some(upstream) if !upstream.switch_to(client)? => Err(Refusal::invalid(
            "that node has another block where this chain forked; use anvil_reset",
        )),
        _ => Ok(()),
    }
}

fn connect(node: &Backend, url: &str) -> Result<Client, Refusal> {
    Client::new(url, node.genesis.fork_timeout).map_err(Refusal::invalid)
}
