//! A node of the test's own, and an HTTP client for it.

use std::{
    io::{Read, Write},
    net::TcpStream,
};

use alloy_primitives::{Address, U64, address};
use r55_node::{Node, Options};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

pub(crate) const ALICE: Address = address!("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");
/// An account with nothing, whose key the node does not have.
pub(crate) const STRANGER: Address = Address::repeat_byte(0x55);

#[derive(Debug)]
pub(crate) struct Client(pub(crate) Node);

impl Client {
    pub(crate) fn start() -> Self {
        Self::with(|_| {}).unwrap()
    }

    pub(crate) fn with(change: impl FnOnce(&mut Options)) -> Result<Self, r55_node::Error> {
        let mut options = Options::default();
        options.port = 0;
        change(&mut options);
        Node::start(options).map(Self)
    }

    pub(crate) fn url(&self) -> String {
        format!("http://{}", self.0.address())
    }

    pub(crate) fn slot(&self, address: Address, slot: u64, block: &str) -> u64 {
        number(&self.ask("eth_getStorageAt", json!([address, U64::from(slot), block])))
    }

    /// The whole response, with its headers.
    pub(crate) fn http(&self, verb: &str, headers: &str, body: &str) -> String {
        let mut stream = TcpStream::connect(self.0.address()).unwrap();
        let head = "Host: localhost\r\nConnection: close\r\nContent-Type: application/json";
        write!(
            stream,
            "{verb} / HTTP/1.1\r\n{head}\r\n{headers}\r\n\r\n{body}"
        )
        .unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    pub(crate) fn post(&self, body: &str) -> Value {
        let response = self.http("POST", &format!("Content-Length: {}", body.len()), body);
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }

    #[track_caller]
    pub(crate) fn ask(&self, method: &str, params: Value) -> Value {
        let mut response = self.post(&request(method, params).to_string());
        assert_eq!(response["error"], Value::Null, "{method}");
        response["result"].take()
    }

    /// Expects an error with this code and these words, and returns it.
    #[track_caller]
    pub(crate) fn refused(&self, method: &str, params: Value, code: i32, words: &str) -> Value {
        let response = self.post(&request(method, params).to_string());
        let error = &response["error"];
        assert_eq!(error["code"], code, "{response}");
        assert!(
            error["message"].as_str().unwrap().contains(words),
            "{error}"
        );
        error.clone()
    }

    /// Sends a transaction, from Alice unless it names another, and returns its receipt.
    #[track_caller]
    pub(crate) fn send(&self, transaction: Value) -> Value {
        let hash = self.ask("eth_sendTransaction", json!([transaction]));
        self.ask("eth_getTransactionReceipt", json!([hash]))
    }

    /// Puts code at an address that ends in this byte.
    pub(crate) fn install(&self, id: u8, code: &str) -> Address {
        let address = Address::left_padding_from(&[0xc0, id]);
        self.ask("anvil_setCode", json!([address, code]));
        address
    }

    pub(crate) fn block(&self, tag: &str) -> Value {
        self.ask("eth_getBlockByNumber", json!([tag, false]))
    }

    pub(crate) fn height(&self) -> u64 {
        number(&self.ask("eth_blockNumber", json!([])))
    }
}

pub(crate) fn request(method: &str, params: Value) -> Value {
    json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params})
}

#[track_caller]
pub(crate) fn parse<T: DeserializeOwned>(value: &Value) -> T {
    T::deserialize(value).unwrap()
}

#[track_caller]
pub(crate) fn number(value: &Value) -> u64 {
    parse::<U64>(value).to()
}
