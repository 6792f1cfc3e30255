//! Subscriptions, which the node pushes over WebSocket.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use jsonrpsee::{
    PendingSubscriptionSink,
    core::SubscriptionResult,
    server::IdProvider,
    types::{Params, SubscriptionId},
};
use serde_json::value::to_raw_value;

use super::{Arguments, Methods, filters::Interest};
use crate::{backend::Backend, chain::Cursor, refusal::Refusal};

/// Subscription ids as hex quantities, which is what Ethereum's clients parse.
#[derive(Debug, Default)]
pub(crate) struct Ids(AtomicU64);

impl IdProvider for Ids {
    fn next_id(&self) -> SubscriptionId<'static> {
        format!("{:#x}", self.0.fetch_add(1, Ordering::Relaxed) + 1).into()
    }
}

pub(super) fn register(methods: &mut Methods) {
    (methods.0)
        .register_subscription(
            "eth_subscribe",
            "eth_subscription",
            "eth_unsubscribe",
            |params, pending, node, _| serve(params, pending, node),
        )
        .expect("no other method has these names");
}

fn interest(params: &Params<'_>) -> Result<Interest, Refusal> {
    let arguments = Arguments::parse(params)?;
    match arguments.get::<String>(0)?.as_str() {
        "newHeads" => Ok(Interest::Headers),
        "logs" => Ok(Interest::Logs(arguments.get_or_default(1)?)),
        "newPendingTransactions" => Ok(Interest::in_transactions(arguments.get_or_default(1)?)),
        _ => Err(Refusal::invalid(
            "subscribe to newHeads, logs or newPendingTransactions",
        )),
    }
}

/// Reads from the chain at the client's pace, so a slow client misses nothing and queues nothing.
async fn serve(
    params: Params<'static>,
    pending: PendingSubscriptionSink,
    node: Arc<Backend>,
) -> SubscriptionResult {
    let interest = match interest(&params) {
        Ok(interest) => interest,
        Err(refusal) => {
            pending.reject(refusal).await;
            return Ok(());
        }
    };
    let mut head = node.watch();
    let mut cursor = Cursor::at_end(&head.borrow_and_update());
    let sink = pending.accept().await?;
    loop {
        tokio::select! {
            () = sink.closed() => return Ok(()),
            changed = head.changed() => changed?,
        }
        let chain = head.borrow_and_update().clone();
        cursor.follow(&chain);
        for block in &mut cursor {
            for news in interest.news(&block) {
                if sink.send(to_raw_value(&news)?).await.is_err() {
                    return Ok(());
                }
            }
        }
    }
}
