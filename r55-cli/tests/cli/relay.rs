//! A server in front of a node, which can change, lose or delay what passes.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;

use r55_node::client::{Client, ClientError};
use serde_json::{Value, json};

use crate::node::Node;

pub(crate) struct Request<'a> {
    pub(crate) method: &'a str,
    pub(crate) params: Value,
    pub(crate) node: &'a Client,
}

/// A result or an error, or none to close the connection.
pub(crate) type Answer = Option<Result<Value, Value>>;

impl Request<'_> {
    pub(crate) fn forward(&self) -> Answer {
        Some(match self.node.call(self.method, self.params.clone()) {
            Ok(result) => Ok(result),
            Err(ClientError::Refused {
                code,
                message,
                data,
            }) => Err(json!({ "code": code, "message": message, "data": data })),
            Err(_) => return None,
        })
    }

    pub(crate) fn sends(&self) -> bool {
        self.method == "eth_sendRawTransaction"
    }
}

pub(crate) fn refusal(message: &str) -> Answer {
    Some(Err(json!({ "code": -32000, "message": message })))
}

/// Gives the server's URL.
pub(crate) fn relay(
    node: &Node,
    mut answer: impl FnMut(Request<'_>) -> Answer + Send + 'static,
) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (url, node) = (
        format!("http://{}", listener.local_addr().unwrap()),
        node.client(),
    );
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let Ok(call) = read(&stream) else { continue };
            let (method, params) = (call["method"].as_str().unwrap(), call["params"].clone());
            assert!(method.starts_with("eth_"), "{method} is not standard");
            let body = match answer(Request {
                method,
                params,
                node: &node,
            }) {
                Some(Ok(result)) => json!({ "result": result }),
                Some(Err(error)) => json!({ "error": error }),
                None => continue,
            };
            let response = format!("HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{body}");
            let _ = stream.write_all(response.as_bytes());
        }
    });
    url
}

fn read(stream: &TcpStream) -> io::Result<Value> {
    let (mut reader, mut length) = (BufReader::new(stream), 0);
    for line in (&mut reader).lines() {
        match line?.to_lowercase().split_once(": ") {
            Some(("content-length", number)) => length = number.parse().unwrap(),
            None if length > 0 => break,
            _ => {}
        }
    }
    Ok(serde_json::from_reader(reader.take(length))?)
}
