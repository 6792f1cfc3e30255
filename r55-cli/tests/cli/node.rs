//! `r55 node`.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use r55_node::client::Client;
use serde_json::{Value, json};

use crate::support::{Run, Scratch};

pub(crate) const FIRST_ACCOUNT: &str = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";

/// `r55 node` on a free port.
pub(crate) struct Node {
    process: Child,
    lines: Mutex<Receiver<String>>,
    banner: String,
    pub(crate) url: String,
}

impl Node {
    pub(crate) fn start(scratch: &Scratch) -> Self {
        Self::of(&mut scratch.r55(&["node"]))
    }

    pub(crate) fn of(command: &mut Command) -> Self {
        command.args(["--port=0", "--chain-id=55"]);
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        let (sender, lines) = channel();
        thread::spawn(move || {
            output
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        let mut node = Self {
            process,
            lines: Mutex::new(lines),
            banner: String::new(),
            url: String::new(),
        };
        node.banner = node.output_until("Listening on 127.0.0.1:");
        let (_, address) = node.banner.trim_end().rsplit_once(' ').unwrap();
        node.url = format!("http://{address}");
        node
    }

    /// The lines that have not been read, up to the first that has this text.
    #[track_caller]
    pub(crate) fn output_until(&self, text: &str) -> String {
        let (lines, mut output) = (self.lines.lock().unwrap(), String::new());
        while !output.contains(text) {
            let Ok(line) = lines.recv_timeout(Duration::from_secs(60)) else {
                panic!("{text:?} is not in:\n{output}");
            };
            output += &(line + "\n");
        }
        output
    }

    pub(crate) fn request(&self, method: &str, params: Value) -> Value {
        self.client().call(method, params).unwrap()
    }

    pub(crate) fn client(&self) -> Client {
        Client::new(&self.url, Duration::from_secs(60)).unwrap()
    }

    pub(crate) fn send(&self, to: &Value, data: &Value) {
        self.request(
            "eth_sendTransaction",
            json!([{ "from": FIRST_ACCOUNT, "to": to, "data": data }]),
        );
    }

    pub(crate) fn deploy(&self, code: &str) -> String {
        let transaction = json!([{ "from": FIRST_ACCOUNT, "data": code }]);
        let hash = self.request("eth_sendTransaction", transaction);
        let receipt = self.request("eth_getTransactionReceipt", json!([hash]));
        receipt["contractAddress"].as_str().unwrap().to_owned()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn it_lists_its_accounts_and_serves_its_chain_and_a_busy_port_is_named() {
    let scratch = Scratch::new();
    let node = Node::start(&scratch);
    let first_key = "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";
    for part in [
        FIRST_ACCOUNT,
        first_key,
        "(9) 0xa0Ee7A142d267C1f36714E4a8F75612F20a79720",
    ] {
        assert!(node.banner.contains(part), "{}", node.banner);
    }
    assert_eq!(node.request("eth_chainId", json!([])), "0x37");

    let port = node.url.rsplit(':').next().unwrap();
    scratch
        .r55(&["node", "--port", port])
        .fails_saying("in use");
}
