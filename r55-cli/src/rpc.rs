//! Asking a node for an account's code.

use std::net::IpAddr;
use std::time::Duration;

use alloy_primitives::Address;
use anyhow::{Context, bail};
use r55_debug::text::one_line;
use serde_json::json;
use ureq::http::Uri;
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

use crate::input::{self, text};

/// How much of a node's complaint is shown.
const MAX_MESSAGE_CHARS: usize = 300;

/// The code at `address` in the latest block.
pub(crate) fn code(url: &str, address: Address, timeout: Duration) -> anyhow::Result<Vec<u8>> {
    let is_http = |url: &Uri| matches!(url.scheme_str(), Some("http" | "https"));
    let url = url.trim().parse().ok().filter(is_http);
    let url = url.context("--rpc-url must be a URL that starts with http:// or https://")?;
    // Only the host is shown, since the rest of a provider's URL is often a key.
    let host = url.host().unwrap_or_default();
    let port = url
        .port()
        .map(|port| format!(":{port}"))
        .unwrap_or_default();
    request(&url, address, timeout)
        .with_context(|| format!("cannot get the code from the node at {host}{port}"))
}

fn request(url: &Uri, address: Address, timeout: Duration) -> anyhow::Result<Vec<u8>> {
    let call = json!({
        "jsonrpc": "2.0", "id": 1, "method": "eth_getCode", "params": [address.to_string(), "latest"],
    });
    let request = agent(url, timeout)
        .post(url)
        .content_type("application/json");
    let response = match request.send(call.to_string()) {
        Err(ureq::Error::Timeout(_)) => {
            bail!("no answer in {} s; see --timeout", timeout.as_secs())
        }
        Err(ureq::Error::Io(error)) if error.kind() == std::io::ErrorKind::ConnectionRefused => {
            bail!("nothing listens there; start `r55 node`, or give another --rpc-url")
        }
        response => response?,
    };
    let status = response.status();
    let body =
        input::at_most(input::MAX_MIB, response.into_body().into_reader()).context("its answer")?;
    let answer = text::decode(&body)
        .and_then(|text| text::json(&text))
        .unwrap_or_default();
    match (
        answer["error"]["message"].as_str(),
        answer["result"].as_str(),
    ) {
        (Some(message), _) => {
            let message: String = message.chars().take(MAX_MESSAGE_CHARS).collect();
            bail!("it says: {}", one_line(&message))
        }
        _ if !status.is_success() => bail!("it answers with HTTP {status}"),
        (_, Some(hex)) => text::hex(hex).context("its answer"),
        _ => bail!("its answer is no JSON-RPC result"),
    }
}

fn agent(url: &Uri, timeout: Duration) -> Agent {
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds far faster than aws-lc"
    )]
    let provider = rustls::crypto::ring::default_provider();
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(provider.into());
    let host = url.host().unwrap_or_default().trim_matches(['[', ']']);
    let is_local = host == "localhost" || host.parse().is_ok_and(|ip: IpAddr| ip.is_loopback());
    Agent::config_builder()
        .tls_config(tls.build())
        .proxy(Proxy::try_from_env().filter(|_| !is_local))
        .timeout_global(Some(timeout))
        .max_redirects(0)
        .http_status_as_error(false)
        .build()
        .new_agent()
}
