//! A WebSocket connection, and the subscriptions that the node pushes over it.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

use alloy_primitives::U64;
use hyper::{Request, StatusCode, body::Incoming, upgrade::Upgraded};
use hyper_util::rt::TokioIo;
use serde_json::json;
use soketto::{connection::Error, handshake::http::Server};
use tokio::{
    io::{BufReader, BufWriter},
    sync::{OwnedSemaphorePermit, Semaphore, mpsc, oneshot},
    task::spawn_blocking,
};
use tokio_util::compat::TokioAsyncReadCompatExt;

use super::{
    Response,
    messages::{self, Complaint, Service},
    text,
};
use crate::{
    backend::Backend,
    limits, lock,
    rpc::{Arguments, Feed},
};

/// Past this many, the node reads no more from the connection until one is answered.
const RUNNING_REQUESTS: usize = 256;
const UNSENT_MESSAGES: usize = 64;

/// A connection's subscriptions. Dropping one's sender ends it.
#[derive(Default)]
struct Subscriptions {
    running: HashMap<u64, oneshot::Sender<()>>,
    last_id: u64,
}

/// What one message does to its connection's subscriptions.
pub(super) struct Subscriber {
    all: Arc<Mutex<Subscriptions>>,
    /// These start once the client has been sent their ids.
    added: Vec<Subscription>,
}

struct Subscription {
    id: u64,
    feed: Feed,
    ended: oneshot::Receiver<()>,
}

pub(super) fn accept(
    request: Request<Incoming>,
    service: Arc<Service>,
    place: OwnedSemaphorePermit,
) -> Response {
    let mut handshake = Server::new();
    let response = match handshake.receive_request(&request) {
        Ok(response) => response.map(|()| Default::default()),
        Err(cause) => return text(StatusCode::BAD_REQUEST, cause.to_string()),
    };
    tokio::spawn(async move {
        if let Ok(stream) = hyper::upgrade::on(request).await {
            converse(handshake, stream, service).await;
        }
        drop(place);
    });
    response
}

async fn converse(handshake: Server, stream: Upgraded, service: Arc<Service>) {
    let stream = BufReader::new(BufWriter::new(TokioIo::new(stream)));
    let mut connection = handshake.into_builder(stream.compat());
    connection.set_max_message_size(limits::REQUEST_BYTES);
    let (mut sender, mut receiver) = connection.finish();
    let (outbox, mut unsent) = mpsc::channel::<String>(UNSENT_MESSAGES);
    let subscriptions = Arc::default();
    let turns = Arc::new(Semaphore::new(RUNNING_REQUESTS));

    let write = async {
        while let Some(message) = unsent.recv().await {
            sender.send_text_owned(message).await?;
            sender.flush().await?;
        }
        Ok::<_, Error>(())
    };
    let read = async {
        while let Ok(turn) = turns.clone().acquire_owned().await {
            let mut message = Vec::new();
            match receiver.receive_data(&mut message).await {
                Ok(_) => {}
                Err(Error::MessageTooLarge { .. }) => {
                    let _ = outbox.send(messages::too_large()).await;
                    continue;
                }
                Err(_) => return,
            }
            let subscriber = Subscriber {
                all: Arc::clone(&subscriptions),
                added: Vec::new(),
            };
            let reply = reply(message, subscriber, service.clone(), outbox.clone());
            tokio::spawn(async move {
                reply.await;
                drop(turn);
            });
        }
    };
    tokio::select! {
        _ = write => {}
        () = read => {}
    }
}

async fn reply(
    message: Vec<u8>,
    mut subscriber: Subscriber,
    service: Arc<Service>,
    outbox: mpsc::Sender<String>,
) {
    let backend = service.backend.clone();
    let answer = move || {
        (
            service.answer(&message, Some(&mut subscriber)),
            subscriber.added,
        )
    };
    let Ok((answer, added)) = spawn_blocking(answer).await else {
        return;
    };
    if let Some(answer) = answer {
        let _ = outbox.send(answer).await;
    }
    for Subscription { id, feed, ended } in added {
        let push = push(id, feed, backend.clone(), outbox.clone());
        tokio::spawn(async move {
            tokio::select! {
                biased;
                _ = ended => {}
                _ = push => {}
            }
        });
    }
}

/// Reads from the chain at the client's pace, so a slow client misses nothing and queues nothing.
async fn push(
    id: u64,
    mut feed: Feed,
    backend: Arc<Backend>,
    outbox: mpsc::Sender<String>,
) -> Option<()> {
    let mut head = backend.watch();
    loop {
        let chain = head.borrow_and_update().clone();
        let news;
        (news, feed) = spawn_blocking(move || (feed.poll(&chain), feed))
            .await
            .ok()?;
        let news = news.ok()?;
        if news.is_empty() {
            head.changed().await.ok()?;
        }
        for result in news {
            let params = json!({"subscription": U64::from(id), "result": result});
            let message = json!({"jsonrpc": "2.0", "method": "eth_subscription", "params": params});
            outbox.send(message.to_string()).await.ok()?;
        }
    }
}

impl Subscriber {
    pub(super) fn subscribe(
        &mut self,
        backend: &Backend,
        arguments: &Arguments,
    ) -> Result<String, Complaint> {
        let feed = Feed::for_subscription(&backend.chain(), arguments)?;
        let mut all = lock(&self.all);
        let most = limits::SUBSCRIPTIONS_PER_CONNECTION;
        if all.running.len() >= most {
            let message = format!("a connection may have {most} subscriptions");
            return Err(Complaint::new(-32006, message));
        }
        all.last_id += 1;
        let (id, (end, ended)) = (all.last_id, oneshot::channel());
        all.running.insert(id, end);
        self.added.push(Subscription { id, feed, ended });
        Ok(json!(U64::from(id)).to_string())
    }

    pub(super) fn unsubscribe(&self, arguments: &Arguments) -> Result<String, Complaint> {
        let removed = (arguments.number(0).ok()).and_then(|id| lock(&self.all).running.remove(&id));
        Ok(removed.is_some().to_string())
    }
}
