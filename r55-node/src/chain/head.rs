//! The one record of a state file that changes: it says which of the others make up the chain.

use std::sync::Arc;

use alloy_primitives::Bytes;
use serde::{Deserialize, Serialize};

use super::{Chain, Clock, History, Pool, Settings};
use crate::{
    Hardfork, StateFileError,
    archive::{Archive, Place},
    client::Client,
    error::ReadError,
    state::{Accounts, State},
    store::Store,
    upstream::{Origin, Upstream},
};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Head {
    hardfork: String,
    origin: Option<Origin>,
    starts: Vec<Place>,
    height: u64,
    /// The link to the root of the state.
    state: Bytes,
    settings: Settings,
    clock: Clock,
}

/// Why a saved chain cannot go on.
pub(crate) enum ResumeError {
    File(StateFileError),
    Upstream(ReadError),
}

impl Chain {
    /// With a state file, returns once the chain as it is would survive a crash.
    pub(crate) fn commit(&self) -> Result<(), ReadError> {
        let store = &self.history.archive.store;
        let mut state = Vec::new();
        self.state.accounts().save(store, &mut state);
        store.commit(|| {
            let head = Head {
                hardfork: self.hardfork.to_string(),
                origin: self.history.upstream.as_ref().map(|it| it.origin),
                starts: self.history.starts.to_vec(),
                height: self.height(),
                state: state.into(),
                settings: self.settings.clone(),
                clock: self.clock.clone(),
            };
            serde_json::to_vec(&head).expect("a head is plain data")
        })
    }

    /// The chain that a state file holds. A fork needs its upstream again.
    pub(crate) fn resume(
        store: Store,
        head: &[u8],
        client: Option<Client>,
    ) -> Result<Self, ResumeError> {
        let head: Head = serde_json::from_slice(head).map_err(damaged)?;
        let hardfork: Hardfork = head.hardfork.parse().map_err(damaged)?;
        let last_start = head
            .starts
            .last()
            .ok_or_else(|| damaged("it has no block"))?;
        let newest = Place {
            branch: last_start.branch,
            number: head.height,
        };
        let archive = Archive::new(store, newest);
        let latest = archive.block(newest).map_err(damaged)?;
        let accounts = Accounts::load(&mut &head.state[..]).map_err(damaged)?;
        let upstream = reconnect(&archive, head.origin, client)?;
        Ok(Self {
            hardfork,
            config: r55::Config::default(),
            state: State::new(archive.clone(), upstream.clone(), accounts),
            history: History {
                archive,
                upstream,
                starts: head.starts.into(),
                latest,
            },
            settings: head.settings,
            clock: head.clock,
            pool: Pool::default(),
            rehearsal: Arc::default(),
            failures: Vec::new(),
        })
    }
}

fn reconnect(
    archive: &Arc<Archive>,
    origin: Option<Origin>,
    client: Option<Client>,
) -> Result<Option<Arc<Upstream>>, ResumeError> {
    let other_chain = |what| ResumeError::File(StateFileError::OtherChain(what));
    let Some(origin) = origin else {
        return match client {
            Some(_) => Err(other_chain(
                "a chain that is no fork; leave out --fork-url".into(),
            )),
            None => Ok(None),
        };
    };
    let fork = format!(
        "a fork of chain {} at block {}",
        origin.chain_id, origin.number
    );
    let client = client.ok_or_else(|| other_chain(format!("{fork}; give its --fork-url")))?;
    let connected = Upstream::connect(client, archive.clone(), Some(origin.number));
    let (upstream, _) = connected.map_err(ResumeError::Upstream)?;
    if upstream.origin != origin {
        return Err(other_chain(format!(
            "{fork}, and the node at --fork-url has another block there"
        )));
    }
    Ok(Some(upstream))
}

fn damaged(cause: impl ToString) -> ResumeError {
    ResumeError::File(StateFileError::damaged(cause))
}
