//! Shows the transactions that are not mined yet, and drops them.

use std::collections::BTreeMap;

use alloy_consensus::Transaction;
use alloy_primitives::{Address, B256, U64};
use serde::Serialize;

use super::{Methods, objects::unmined_transaction};
use crate::{backend::Backend, block::SignedTransaction, refusal::Refusal};

#[derive(Serialize)]
struct Both<T> {
    pending: T,
    queued: T,
}

type BySender<T> = BTreeMap<Address, BTreeMap<u64, T>>;

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["txpool_status"], |node, _| {
        let counted = list(node, |_| ())?;
        Ok(counted.map(|all| U64::from(all.values().map(BTreeMap::len).sum::<usize>())))
    });
    methods.add(&["txpool_content"], |node, _| {
        list(node, unmined_transaction)
    });
    methods.add(&["txpool_contentFrom"], |node, arguments| {
        let sender: Address = arguments.get(0)?;
        let listed = list(node, unmined_transaction)?;
        Ok(listed.map(|mut all| all.remove(&sender).unwrap_or_default()))
    });
    methods.add(&["txpool_inspect"], |node, _| list(node, summary));
    methods.add_control("dropTransaction", |node, arguments| {
        let hash: B256 = arguments.get(0)?;
        node.change(|chain| {
            let dropped = chain.pool.find(hash).map(|_| hash);
            chain.pool.remove_if(|it| *it.tx_hash() == hash);
            Ok(dropped)
        })
    });
    methods.add_control("dropAllTransactions", |node, _| drop_all(node, |_| true));
    methods.add_control("removePoolTransactions", |node, arguments| {
        let sender: Address = arguments.get(0)?;
        drop_all(node, |it| it.signer() == sender)
    });
}

impl<T> Both<T> {
    fn map<U>(self, convert: impl Fn(T) -> U) -> Both<U> {
        Both {
            pending: convert(self.pending),
            queued: convert(self.queued),
        }
    }
}

fn list<T>(
    node: &Backend,
    show: fn(&SignedTransaction) -> T,
) -> Result<Both<BySender<T>>, Refusal> {
    let chain = node.chain();
    let [pending, queued] = chain.pool.split(&chain.state)?;
    Ok(Both { pending, queued }.map(|all| {
        let mut listed = BySender::new();
        for sent in all.into_iter().map(|waiting| &waiting.transaction) {
            let own = listed.entry(sent.signer()).or_default();
            own.insert(sent.nonce(), show(sent));
        }
        listed
    }))
}

/// In geth's words, which clients parse.
fn summary(sent: &SignedTransaction) -> String {
    let to = sent
        .to()
        .map_or("contract creation".into(), |to| format!("{to:#x}"));
    let (value, gas, price) = (sent.value(), sent.gas_limit(), sent.max_fee_per_gas());
    format!("{to}: {value} wei + {gas} gas × {price} wei")
}

fn drop_all(
    node: &Backend,
    is_unwanted: impl Fn(&SignedTransaction) -> bool,
) -> Result<(), Refusal> {
    node.change(|chain| {
        chain.pool.remove_if(is_unwanted);
        Ok(())
    })
}
