// The error codes are those of JSON-RPC 2.0.

import assert from "node:assert/strict";
import { test } from "node:test";
import { maxUint64, maxUint256, toHex } from "viem";
import { alice, bob } from "../support/accounts.js";
import { fingerprint, freshNode } from "../support/chain.js";
import { rpcCall } from "../support/node.js";

const PAYMENT = { from: alice.address, to: bob.address };

test("a body that is no request gets an error", async (t) => {
  const node = await freshNode(t);
  const codes = {
    '{"jsonrpc":"2.0","id":1,': -32700,
    '{"jsonrpc":"2.0","id":1}': -32600,
    "[]": -32600,
  };
  for (const [body, code] of Object.entries(codes)) {
    assert.equal(JSON.parse((await node.post(body)).body).error.code, code, body);
  }
});

test("parameters of the wrong shape are invalid, and change nothing", async (t) => {
  const node = await freshNode(t);
  const before = await fingerprint(node);
  const requests = [
    rpcCall("eth_getBalance"),
    rpcCall("eth_getBalance", [alice.address, "yesterday"]),
    rpcCall("eth_getTransactionReceipt", ["0x12"]),
    rpcCall("eth_call", [{ ...PAYMENT, data: "0xzz" }]),
    rpcCall("eth_getLogs", [{ topics: [7] }]),
    rpcCall("eth_sendRawTransaction", ["0x"]),
    rpcCall("eth_sendRawTransaction", ["0x02f8"]),
    rpcCall("eth_sendTransaction", [{ ...PAYMENT, value: "-1" }]),
    rpcCall("anvil_setBalance", [alice.address, `${toHex(maxUint256)}f`]),
    rpcCall("evm_increaseTime", ["soon"]),
  ];
  for (const request of requests) {
    assert.equal((await node.exchange(request)).error?.code, -32602, JSON.stringify(request));
  }
  assert.deepEqual(await fingerprint(node), before);
});

test("the largest numbers are refused, and change nothing", async (t) => {
  const node = await freshNode(t);
  const before = await fingerprint(node);
  const [long, word] = [toHex(maxUint64), toHex(maxUint256)];
  const requests = [
    rpcCall("eth_sendTransaction", [{ ...PAYMENT, value: word }]),
    rpcCall("eth_sendTransaction", [{ ...PAYMENT, gas: long }]),
    rpcCall("eth_sendTransaction", [{ ...PAYMENT, nonce: long }]),
    rpcCall("eth_sendTransaction", [{ ...PAYMENT, gasPrice: `0x${"f".repeat(32)}` }]),
    rpcCall("eth_getBalance", [alice.address, long]),
    rpcCall("anvil_mine", [long]),
  ];
  for (const request of requests) {
    const { error } = await node.exchange(request);
    assert.ok(error && error.code !== -32603, JSON.stringify({ request, error }));
  }
  assert.deepEqual(await fingerprint(node), before);
});

test("a bad request in a batch spoils only its own answer", async (t) => {
  const node = await freshNode(t);
  const batch = [
    rpcCall("eth_noSuchMethod", [], "a"),
    rpcCall("eth_chainId", [], "b"),
    rpcCall("eth_getCode", [1], "c"),
  ];
  /** @type {import("../support/node.js").Reply[]} */
  const replies = await node.exchange(batch);
  const outcomes = replies.map(({ id, result, error }) => [id, result ?? error?.code]);
  assert.deepEqual(Object.fromEntries(outcomes), { a: -32601, b: "0x7a69", c: -32602 });
});
