//! geth's tracers. The interop suite compares them with anvil's.

use serde_json::json;

use crate::client::{ALICE, Client};
use crate::contracts::{BURNER, COUNTER, EBREAK, r55_creation};

#[test]
fn a_transaction_is_traced_on_the_state_before_it() {
    let node = Client::start();
    let counter = node.install(1, COUNTER);
    let [_, second, _] = [(); 3].map(|()| node.send(json!({"to": counter})));
    let trace = |options| {
        node.ask(
            "debug_traceTransaction",
            json!([second["transactionHash"], options]),
        )
    };

    let call = trace(json!({"tracer": "callTracer"}));
    assert_eq!(call["output"], format!("0x{:064x}", 2));
    assert_eq!(call["gasUsed"], second["gasUsed"]);
    let state = trace(json!({"tracer": "prestateTracer"}));
    let slots = &state[format!("{counter:#x}")]["storage"];
    assert_eq!(slots[format!("0x{:064x}", 0)], format!("0x{:064x}", 1));
    assert_eq!(trace(json!(null))["structLogs"][1]["op"], "SLOAD");
}

#[test]
fn a_call_is_traced_with_overrides_and_when_it_halts() {
    let node = Client::start();
    let options =
        json!({"tracer": "callTracer", "stateOverrides": {ALICE.to_string(): {"code": COUNTER}}});
    let call = node.ask("debug_traceCall", json!([{"to": ALICE}, "latest", options]));
    assert_eq!(call["output"], format!("0x{:064x}", 1));

    let broken = &node.send(json!({"data": r55_creation(&[EBREAK])}))["contractAddress"];
    let call = node.ask(
        "debug_traceCall",
        json!([{"to": broken}, "latest", {"tracer": "callTracer"}]),
    );
    assert!(
        call["error"].as_str().unwrap().contains("invalid opcode"),
        "{call}"
    );
}

#[test]
fn the_deepest_calls_are_traced() {
    let node = Client::start();
    let recursive = node.install(1, "0x5f5f5f5f5f305af100");
    let params = json!([{"to": recursive}, "latest", {"tracer": "callTracer"}]);
    let body = crate::client::request("debug_traceCall", params).to_string();
    // serde_json refuses to parse anything this deep.
    let response = node.http("POST", &format!("Content-Length: {}", body.len()), &body);
    assert!(response.matches("\"calls\"").count() > 500);
}

#[test]
fn what_cannot_be_traced_is_refused() {
    let node = Client::start();
    let call = json!({"to": node.install(1, BURNER)});
    node.refused("debug_traceCall", json!([call]), -32005, "bytes in a trace");
    let short = node.ask(
        "debug_traceCall",
        json!([{"to": call["to"], "gas": "0x8000"}, null, {"limit": 5}]),
    );
    assert_eq!(short["structLogs"].as_array().unwrap().len(), 5);
    let options = json!({"tracer": "{result: function() {}}"});
    node.refused(
        "debug_traceCall",
        json!([call, null, options]),
        -32602,
        "unsupported tracer",
    );
    node.refused(
        "debug_traceTransaction",
        json!([format!("0x{:064x}", 1)]),
        -32000,
        "not found",
    );
}
