//! A JSON-RPC client over HTTP, for a fork's upstream and for the `r55` command.

use std::{io, net::IpAddr, time::Duration};

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json, value::RawValue};
use ureq::{
    Agent, Proxy,
    http::{StatusCode, Uri},
    tls::{RootCerts, TlsConfig},
};

use crate::limits;

/// How much of a node's complaint is kept.
const MESSAGE_CHARS: usize = 300;

/// A connection to another node.
#[derive(Clone)]
pub struct Client {
    url: Uri,
    timeout: Duration,
    agent: Agent,
}

/// Why a call has no result. No message holds the URL, whose path is often a provider's key.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ClientError {
    /// The URL is not one.
    #[error("the URL must start with http:// or https://")]
    Url,
    /// The connection was refused.
    #[error("nothing listens there")]
    NothingListens,
    /// The whole answer did not come in time.
    #[error("no answer in {} s", .0.as_secs())]
    Timeout(Duration),
    /// The connection failed in another way.
    #[error("{0}")]
    Transport(String),
    /// The answer has an HTTP error and no JSON-RPC one.
    #[error("it answers with HTTP {0}")]
    Status(StatusCode),
    /// The answer is a JSON-RPC error.
    #[error("it says: {}", printable(message))]
    Refused {
        /// JSON-RPC's code.
        code: i64,
        /// The node's own words.
        message: String,
        /// For a revert, its data.
        data: Option<Value>,
    },
    /// The answer is not JSON-RPC.
    #[error("its answer is no JSON-RPC result")]
    NoResult,
    /// The result has the wrong shape for the method.
    #[error("its answer is malformed: {}", printable(.0))]
    Malformed(String),
}

#[derive(Deserialize)]
struct Answer<'a> {
    #[serde(borrow, default, deserialize_with = "present")]
    result: Option<&'a RawValue>,
    error: Option<Complaint>,
}

#[derive(Deserialize)]
struct Complaint {
    #[serde(default)]
    code: i64,
    message: String,
    data: Option<Value>,
}

impl Client {
    /// A client whose calls each take at most `timeout`. It connects at the first.
    pub fn new(url: &str, timeout: Duration) -> Result<Self, ClientError> {
        let is_http = |url: &Uri| matches!(url.scheme_str(), Some("http" | "https"));
        let url = url.trim().parse().ok().filter(is_http);
        let url = url.ok_or(ClientError::Url)?;
        Ok(Self {
            agent: agent(&url, timeout),
            url,
            timeout,
        })
    }

    /// The host and port alone, which are safe to show.
    pub fn host(&self) -> String {
        let host = self.url.host().unwrap_or_default();
        match self.url.port() {
            Some(port) => format!("{host}:{port}"),
            None => host.to_owned(),
        }
    }

    /// Calls a method. For one that may answer `null`, ask for an `Option`.
    pub fn call<T: DeserializeOwned>(&self, method: &str, params: Value) -> Result<T, ClientError> {
        let call = json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params});
        let (status, body) = self.post(call.to_string()).map_err(|error| match error {
            ureq::Error::Timeout(_) => ClientError::Timeout(self.timeout),
            ureq::Error::Io(error) if error.kind() == io::ErrorKind::ConnectionRefused => {
                ClientError::NothingListens
            }
            ureq::Error::BadUri(_) => ClientError::Url,
            ureq::Error::BodyExceedsLimit(bytes) => ClientError::Transport(format!(
                "its answer is larger than the limit of {} MiB",
                bytes >> 20
            )),
            other => ClientError::Transport(other.to_string()),
        })?;
        let body = body.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&body);
        let (result, complaint) = match serde_json::from_slice::<Answer<'_>>(body) {
            Ok(answer) => (answer.result, answer.error),
            Err(_) => (None, None),
        };
        if let Some(complaint) = complaint {
            return Err(ClientError::Refused {
                code: complaint.code,
                message: complaint.message,
                data: complaint.data,
            });
        }
        if !status.is_success() {
            return Err(ClientError::Status(status));
        }
        serde_json::from_str(result.ok_or(ClientError::NoResult)?.get())
            .map_err(|error| ClientError::Malformed(error.to_string()))
    }

    fn post(&self, body: String) -> Result<(StatusCode, Vec<u8>), ureq::Error> {
        let request = self.agent.post(&self.url).content_type("application/json");
        let mut response = request.send(body)?;
        let body = response.body_mut().with_config();
        let body = body.limit(limits::RESPONSE_BYTES as u64).read_to_vec()?;
        Ok((response.status(), body))
    }
}

impl std::fmt::Debug for Client {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Client({})", self.host())
    }
}

/// Tells a field that is `null` from one that is left out.
pub(crate) fn present<'de, D: serde::Deserializer<'de>>(
    from: D,
) -> Result<Option<&'de RawValue>, D::Error> {
    <&RawValue>::deserialize(from).map(Some)
}

/// The start of a stranger's text, on one line, with nothing that a terminal would obey.
fn printable(text: &str) -> String {
    let mut shown = String::new();
    for letter in text.chars().take(MESSAGE_CHARS) {
        match letter {
            '"' | '\'' | '\\' => shown.push(letter),
            _ => shown.extend(letter.escape_debug()),
        }
    }
    shown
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
