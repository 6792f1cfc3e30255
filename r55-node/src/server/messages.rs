//! From the text of a request or a batch to the text of its answer.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::Arc,
};

use alloy_primitives::Bytes;
use serde::Deserialize;
use serde_json::{json, value::RawValue};

use super::socket::Subscriber;
use crate::{
    backend::Backend,
    client::present,
    limits,
    refusal::Refusal,
    rpc::{Arguments, Methods},
};

pub(super) struct Service {
    pub(super) backend: Arc<Backend>,
    methods: Methods,
}

#[derive(Deserialize)]
struct Request<'a> {
    jsonrpc: Option<String>,
    /// Kept as written. A notification has none, which is not the same as `null`.
    #[serde(borrow, default, deserialize_with = "present")]
    id: Option<&'a RawValue>,
    method: Option<String>,
    #[serde(borrow)]
    params: Option<&'a RawValue>,
}

/// JSON-RPC's error object.
pub(super) struct Complaint {
    code: i32,
    message: String,
    data: Option<Bytes>,
}

impl Service {
    pub(super) fn new(backend: Arc<Backend>) -> Self {
        let methods = Methods::all();
        Self { backend, methods }
    }

    /// `None` for notifications. This runs the methods, so it may block for long.
    pub(super) fn answer(
        &self,
        message: &[u8],
        mut subscriber: Option<&mut Subscriber>,
    ) -> Option<String> {
        let Ok(message) = serde_json::from_slice::<&RawValue>(message) else {
            return Some(Complaint::new(-32700, "Parse error").anonymous());
        };
        let Ok(batch) = serde_json::from_str::<Vec<&RawValue>>(message.get()) else {
            return self.answer_one(message, subscriber);
        };
        if batch.is_empty() {
            return Some(Complaint::invalid_request().anonymous());
        }
        if batch.len() > limits::BATCH_CALLS {
            let message = format!("a batch may have {} calls", limits::BATCH_CALLS);
            return Some(Complaint::new(-32010, message).anonymous());
        }
        let (mut answers, mut bytes) = (Vec::new(), 0);
        for request in batch {
            let answer = self.answer_one(request, subscriber.as_deref_mut());
            bytes += answer.as_ref().map_or(0, String::len);
            if bytes > limits::RESPONSE_BYTES {
                return Some(Complaint::response_too_large(-32011).anonymous());
            }
            answers.extend(answer);
        }
        (!answers.is_empty()).then(|| format!("[{}]", answers.join(",")))
    }

    fn answer_one(&self, text: &RawValue, subscriber: Option<&mut Subscriber>) -> Option<String> {
        // serde would also read a struct from an array.
        let request = serde_json::from_str::<Request<'_>>(text.get()).ok();
        let request = request
            .filter(|request| text.get().starts_with('{') && request.id.is_none_or(is_valid_id));
        let Some(request) = request else {
            return Some(Complaint::invalid_request().anonymous());
        };
        let (Some("2.0"), Some(method)) = (request.jsonrpc.as_deref(), &request.method) else {
            return Some(Complaint::invalid_request().to(request.id.unwrap_or(RawValue::NULL)));
        };
        let call = AssertUnwindSafe(|| self.call(method, request.params, subscriber));
        let outcome =
            catch_unwind(call).unwrap_or_else(|_| Err(Complaint::new(-32603, "Internal error")));
        let id = request.id?;
        Some(match outcome {
            Ok(result) if result.len() > limits::RESPONSE_BYTES => {
                Complaint::response_too_large(-32008).to(id)
            }
            Ok(result) => format!(r#"{{"jsonrpc":"2.0","id":{id},"result":{result}}}"#),
            Err(complaint) => complaint.to(id),
        })
    }

    /// Returns JSON.
    fn call(
        &self,
        method: &str,
        params: Option<&RawValue>,
        subscriber: Option<&mut Subscriber>,
    ) -> Result<String, Complaint> {
        let arguments = || Arguments::parse(method, params);
        match (method, subscriber) {
            ("eth_subscribe", Some(subscriber)) => {
                subscriber.subscribe(&self.backend, &arguments()?)
            }
            ("eth_unsubscribe", Some(subscriber)) => subscriber.unsubscribe(&arguments()?),
            ("eth_subscribe" | "eth_unsubscribe", None) => {
                Err(Complaint::new(-32603, "subscriptions need a WebSocket"))
            }
            _ => match self.methods.find(method) {
                Some(method) => Ok(method(&self.backend, arguments()?)?),
                None => Err(Complaint::new(-32601, "Method not found")),
            },
        }
    }
}

impl Complaint {
    pub(super) fn new(code: i32, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            data: None,
        }
    }

    fn invalid_request() -> Self {
        Self::new(-32600, "Invalid request")
    }

    fn response_too_large(code: i32) -> Self {
        let mib = limits::RESPONSE_BYTES >> 20;
        Self::new(code, format!("the response is larger than {mib} MiB"))
    }

    fn anonymous(self) -> String {
        self.to(RawValue::NULL)
    }

    fn to(self, id: &RawValue) -> String {
        let mut error = json!({"code": self.code, "message": self.message});
        if let Some(data) = self.data {
            error["data"] = json!(data);
        }
        format!(r#"{{"jsonrpc":"2.0","id":{id},"error":{error}}}"#)
    }
}

impl From<Refusal> for Complaint {
    fn from(refusal: Refusal) -> Self {
        Self {
            code: refusal.code(),
            message: refusal.to_string(),
            data: refusal.data(),
        }
    }
}

pub(super) fn too_large() -> String {
    let mib = limits::REQUEST_BYTES >> 20;
    Complaint::new(-32007, format!("the request is larger than {mib} MiB")).anonymous()
}

/// A string, a number or `null`.
fn is_valid_id(id: &RawValue) -> bool {
    (id.get()).starts_with(|first: char| matches!(first, '"' | '-' | '0'..='9' | 'n'))
}
