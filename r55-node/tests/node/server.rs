use r55_node::{Node, Options};
use serde_json::json;

use crate::{client::*, contracts::*, socket::Socket};

#[test]
fn a_port_is_in_use_until_its_node_is_dropped() {
    let first = Client::start();
    let mut options = Options::default();
    options.port = first.0.address().port();
    let error = Node::start(options.clone()).unwrap_err();
    assert_eq!(
        error.to_string(),
        format!("port {} is already in use on 127.0.0.1", options.port)
    );
    drop(first);
    assert_eq!(Client(Node::start(options).unwrap()).height(), 0);
}

#[test]
fn starts_and_stops_inside_another_runtime() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let id = runtime.block_on(async { Client::start().ask("eth_chainId", json!([])) });
    assert_eq!(number(&id), 31337);
}

#[test]
fn malformed_requests_get_the_standard_codes() {
    let node = Client::start();
    assert_eq!(node.post("{")["error"]["code"], -32700);
    node.refused("eth_nothing", json!([]), -32601, "not found");
    node.refused("eth_getBalance", json!([]), -32602, "argument 0 is missing");
    node.refused(
        "eth_getBalance",
        json!([ALICE, "soon"]),
        -32602,
        "argument 1",
    );
    node.refused(
        "anvil_setCode",
        json!([ALICE, "0xef0100"]),
        -32602,
        "invalid params",
    );
}

#[test]
fn requests_and_batches_have_limits() {
    let node = Client::start();
    let batch = |calls| node.post(&json!(vec![request("evm_mine", json!([])); calls]).to_string());
    assert_eq!(batch(1_001)["error"]["code"], -32010);
    assert_eq!(batch(1_000).as_array().unwrap().len(), 1_000);
    assert_eq!(node.height(), 1_000);
    let response = node.http("POST", &format!("Content-Length: {}", (8 << 20) + 1), "");
    assert!(response.starts_with("HTTP/1.1 413"), "{response}");
}

#[test]
fn a_browser_may_call_from_any_origin() {
    let headers = "Origin: http://localhost:5173\r\nAccess-Control-Request-Method: POST";
    let response = Client::start().http("OPTIONS", headers, "");
    assert!(
        response.contains("access-control-allow-origin: *"),
        "{response}"
    );
}

#[test]
fn a_slow_call_holds_up_neither_writers_nor_readers() {
    let node = Client::start();
    let mut socket = Socket::connect(&node);
    // The search burns a block's gas about ten times over.
    socket.send("eth_estimateGas", json!([{"to": node.install(1, BURNER)}]));
    assert_eq!(node.send(json!({"to": STRANGER}))["blockNumber"], "0x1");
    assert_eq!(socket.ask("eth_blockNumber", json!([]))["result"], "0x1");
}

#[test]
fn an_id_comes_back_as_it_was_written() {
    let node = Client::start();
    let mut socket = Socket::connect(&node);
    for id in [
        json!(-1),
        json!(1.5),
        json!("\"}"),
        json!(null),
        json!(u64::MAX),
    ] {
        let request = json!({"jsonrpc": "2.0", "id": id, "method": "eth_chainId"});
        let answer = json!({"jsonrpc": "2.0", "id": id, "result": "0x7a69"});
        assert_eq!(node.post(&request.to_string()), answer);
        assert_eq!(node.post(&format!("[{request}]")), json!([answer]));
        socket.send_text(request.to_string());
        assert_eq!(socket.receive(), answer);
    }
    let with_bad_id = r#"{"jsonrpc": "2.0", "id": true, "method": "eth_chainId"}"#;
    assert_eq!(node.post(with_bad_id)["error"]["code"], -32600);
}

#[test]
fn a_notification_runs_and_gets_no_answer() {
    let node = Client::start();
    let notification = json!({"jsonrpc": "2.0", "method": "evm_mine"});
    let batch = json!([notification, request("eth_blockNumber", json!([]))]);
    let answers = node.post(&batch.to_string());
    assert_eq!(
        answers,
        json!([{"jsonrpc": "2.0", "id": 1, "result": "0x1"}])
    );
}
