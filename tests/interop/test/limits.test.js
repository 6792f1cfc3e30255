// Limits that docs/limits.md states. That of a log range takes too many blocks: the crate tests it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { test } from "node:test";
import { numberToHex, webSocket } from "viem";
import { alice } from "../support/accounts.js";
import { freshNode, viemClient } from "../support/chain.js";
import { rpcCall } from "../support/node.js";

const LIMIT_EXCEEDED = -32005;

/**
 * @param {number} length
 * @param {string} method
 */
const batch = (length, method) => Array.from({ length }, (_, id) => rpcCall(method, [], id));

test("a request may be 8 MiB", async (t) => {
  const node = await freshNode(t);
  const largest = JSON.stringify(rpcCall("eth_chainId")).padEnd(8 << 20);
  assert.equal(JSON.parse((await node.post(largest)).body).result, "0x7a69");
  // The length alone is refused. Writing the body would race with the node's hanging up.
  const headers = { "content-type": "application/json", "content-length": largest.length + 1 };
  const tooLarge = request(node.url, { method: "POST", headers, agent: false });
  tooLarge.flushHeaders();
  const [refusal] = await once(tooLarge, "response");
  tooLarge.destroy();
  assert.equal(refusal.statusCode, 413);
  assert.equal(await node.rpc("eth_chainId"), "0x7a69");
});

test("a batch may have 1,000 calls", async (t) => {
  const node = await freshNode(t);
  assert.equal((await node.exchange(batch(1001, "evm_mine"))).error.code, -32010);
  assert.equal(await node.rpc("eth_blockNumber"), "0x0");
  assert.equal((await node.exchange(batch(1000, "evm_mine"))).length, 1000);
  assert.equal(Number(await node.rpc("eth_blockNumber")), 1000);
});

test("there may be 1,000 filters", async (t) => {
  const node = await freshNode(t);
  const [first] = await node.exchange(batch(1000, "eth_newBlockFilter"));
  assert.equal((await node.reply("eth_newBlockFilter")).error?.code, LIMIT_EXCEEDED);
  await node.rpc("eth_uninstallFilter", first.result);
  assert.match(await node.rpc("eth_newBlockFilter"), /^0x/);
});

test("mining and the fee history have their limits in blocks", async (t) => {
  const node = await freshNode(t);
  assert.equal((await node.reply("anvil_mine", 100_001)).error?.code, LIMIT_EXCEEDED);
  await node.rpc("anvil_mine", 1024);
  assert.equal((await node.rpc("eth_feeHistory", 2000, "latest", [])).gasUsedRatio.length, 1024);
});

test("a search may find 10,000 logs", async (t) => {
  const node = await freshNode(t);
  /** @param {number} count */
  const emit = (count) => {
    // PUSH2 count; JUMPDEST; LOG0(0, 0); count -= 1; JUMPI back while it is not 0.
    const data = `0x61${numberToHex(count, { size: 2 }).slice(2)}5b5f5fa06001900380600357`;
    return node.rpc("eth_sendTransaction", {
      from: alice.address,
      data,
      gas: numberToHex(5_000_000),
    });
  };
  await emit(10_000);
  assert.equal((await node.rpc("eth_getLogs", { fromBlock: "0x0" })).length, 10_000);
  await emit(1);
  assert.equal((await node.reply("eth_getLogs", { fromBlock: "0x0" })).error?.code, LIMIT_EXCEEDED);
});

test("a connection may have 256 subscriptions", async (t) => {
  const node = await freshNode(t);
  const client = viemClient(webSocket(node.wsUrl, { reconnect: false, keepAlive: false }));
  const subscribe = () => client.transport.subscribe({ params: ["newHeads"], onData() {} });
  for (let count = 0; count < 256; count++) await subscribe();
  await assert.rejects(subscribe(), { code: -32006 });
});
