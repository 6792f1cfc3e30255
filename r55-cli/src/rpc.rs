//! Asking a node, with errors that say which node and what to do.

use std::time::Duration;

use alloy_primitives::Address;
use anyhow::{Context, anyhow};
use r55_node::client::{Client, ClientError};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::input::text;

#[derive(clap::Args)]
pub(crate) struct RpcArguments {
    /// The node's HTTP or HTTPS endpoint
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8545")]
    rpc_url: String,
    /// How long to wait for each answer of the node
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=3600))]
    timeout: u64,
}

pub(crate) struct Rpc {
    pub(crate) client: Client,
}

impl RpcArguments {
    pub(crate) fn connect(&self) -> anyhow::Result<Rpc> {
        let client = Client::new(&self.rpc_url, Duration::from_secs(self.timeout)).ok();
        let client =
            client.context("--rpc-url must be a URL that starts with http:// or https://")?;
        Ok(Rpc { client })
    }
}

impl Rpc {
    /// `what` names the answer in an error.
    pub(crate) fn get<T: DeserializeOwned>(
        &self,
        what: &str,
        method: &str,
        params: Value,
    ) -> anyhow::Result<T> {
        let answer = self.client.call(method, params);
        answer.map_err(|error| self.failure(what, error))
    }

    pub(crate) fn failure(&self, what: &str, error: ClientError) -> anyhow::Error {
        let host = self.client.host();
        advised(error).context(format!("cannot get {what} from the node at {host}"))
    }

    /// The code at `address` in the latest block.
    pub(crate) fn code(&self, address: Address) -> anyhow::Result<Vec<u8>> {
        let hex: Option<String> =
            self.get("the code", "eth_getCode", json!([address, "latest"]))?;
        let code = hex.ok_or(ClientError::NoResult).and_then(|hex| {
            text::hex(&hex).map_err(|error| ClientError::Malformed(error.to_string()))
        });
        code.map_err(|error| self.failure("the code", error))
    }
}

pub(crate) fn advised(error: ClientError) -> anyhow::Error {
    match error {
        ClientError::Timeout(_) => anyhow!("{error}; see --timeout"),
        ClientError::NothingListens => {
            anyhow!("{error}; start `r55 node`, or give another --rpc-url")
        }
        other => other.into(),
    }
}
