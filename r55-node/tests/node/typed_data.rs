use serde_json::{Value, json};

use crate::client::*;

/// Types that each have `width` arrays of the next.
fn chained(count: usize, width: usize, dimensions: usize) -> Value {
    let mut types = json!({format!("T{}", count - 1): []});
    for index in 1..count {
        let kind = format!("T{index}{}", "[]".repeat(dimensions));
        let fields = (0..width).map(|field| json!({"name": format!("a{field}"), "type": kind}));
        types[format!("T{}", index - 1)] = fields.collect();
    }
    json!({"types": types, "primaryType": "T0", "domain": {}, "message": {"a0": []}})
}

#[test]
fn types_are_limited_before_they_are_hashed() {
    let node = Client::start();
    let method = "eth_signTypedData_v4";
    for (data, words) in [
        (chained(1_000, 1, 1), "256 types"),
        (chained(33, 1, 1), "64 levels"),
        (chained(2, 1, 100_000), "64 levels"),
        (chained(30, 2, 1), "bytes of expanded types"),
    ] {
        node.refused(method, json!([ALICE, data]), -32005, words);
        node.refused(method, json!([ALICE, data.to_string()]), -32005, words);
    }
    for depth in [1, 10_000] {
        let mut data = chained(2, 1, 1);
        data["types"]["T0"][0]["type"] = json!("(".repeat(depth) + "T1" + &")".repeat(depth));
        node.refused(method, json!([ALICE, data]), -32602, "invalid params");
    }
    for data in [chained(32, 1, 1), chained(2, 1, 62)] {
        let signature = node.ask(method, json!([ALICE, data]));
        assert_eq!(signature.as_str().unwrap().len(), 2 + 2 * 65);
    }
}
