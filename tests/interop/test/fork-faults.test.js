// An upstream that misbehaves gives an error for that request, and never a wrong state.

import assert from "node:assert/strict";
import { test } from "node:test";
import { alice, bob } from "../support/accounts.js";
import { fingerprint, freshAnvil, freshNode, refusalToStart } from "../support/chain.js";
import { deploy, read } from "../support/contracts.js";
import { returning, stranger, word } from "../support/evm-code.js";
import { RUST_ARTIFACTS, SOLIDITY_ARTIFACTS } from "../support/paths.js";
import { until } from "../support/until.js";
import { FAULTS, isAbout, Upstream } from "../support/upstream.js";

const TIMEOUT = ["--fork-timeout", "2"];
const REVERTED = 3;
const holder = stranger(0);

/**
 * @param {import("node:test").TestContext} t
 * @param {string[]} flags
 */
async function forkedChain(t, ...flags) {
  const anvil = await freshAnvil(t);
  const store = await deploy(anvil, SOLIDITY_ARTIFACTS, "ValueStore", 1000n);
  const receipt = await anvil.send(store.call("set", 42n));
  await anvil.send({ from: alice.address, to: holder, value: "0x7" });
  const upstream = await Upstream.start(t, anvil);
  const node = await freshNode(t, "--fork-url", upstream.url, ...flags);
  const caller = await deploy(node, RUST_ARTIFACTS, "EvmCaller");
  /** @param {{ method: string }} call */
  const isSlot = (call) => isAbout(call, store.address) && /Storage/.test(call.method);
  return { anvil, store, receipt, upstream, node, caller, isSlot };
}

/**
 * @param {import("../support/node.js").Node} node
 * @param {[string, ...unknown[]][]} requests
 */
async function assertErrors(node, requests) {
  const replies = await Promise.all(requests.map((request) => node.reply(...request)));
  for (const [index, reply] of replies.entries()) {
    const message = `${requests[index][0]}: ${JSON.stringify(reply)}`;
    assert.ok(reply.error && reply.error.code !== REVERTED, message);
  }
}

for (const [name, fault] of Object.entries(FAULTS)) {
  test(`an upstream that ${name}`, async (t) => {
    const { anvil, store, receipt, upstream, node, caller, isSlot } = await forkedChain(
      t,
      ...TIMEOUT,
    );
    const getValue = caller.call("getValue", store.address);
    const setValue = { ...caller.call("setValue", store.address, 43n), gas: "0x40000" };
    const hashOfBlock = { data: returning("0x600140") };
    const before = await fingerprint(node);

    // The store's code arrives, so the failure comes in a frame that a Rust contract called.
    upstream.fail(
      fault,
      (call) => isSlot(call) || isAbout(call, holder) || /Block|Logs/.test(call.method),
    );
    await assertErrors(node, [
      ["eth_getBalance", holder, "latest"],
      ["eth_getStorageAt", store.address, "0x0", "latest"],
      ["eth_call", getValue, "latest"],
      ["eth_call", hashOfBlock, "latest"],
      ["eth_estimateGas", getValue],
      ["eth_sendTransaction", setValue],
      ["eth_getLogs", { fromBlock: "0x0" }],
    ]);
    upstream.recover();

    assert.deepEqual(await fingerprint(node), before);
    assert.equal(await node.rpc("eth_getBalance", holder, "latest"), "0x7");
    assert.equal(await node.rpc("eth_getStorageAt", store.address, "0x0", "latest"), word(42));
    assert.equal(await read(node, getValue), 42n);
    assert.equal(
      await node.rpc("eth_call", hashOfBlock, "latest"),
      (await anvil.block("0x1")).hash,
    );
    assert.deepEqual(await node.rpc("eth_getLogs", { fromBlock: "0x0" }), receipt.logs);
    await node.send(setValue);
    assert.equal(await read(node, getValue), 43n);
  });
}

test("a block whose state cannot be fetched is not mined, and its transactions wait", async (t) => {
  const { store, upstream, node, caller, isSlot } = await forkedChain(t, ...TIMEOUT);
  await node.rpc("evm_setAutomine", false);
  upstream.fail(FAULTS["gives HTTP 500"], isSlot);
  const hashes = [
    await node.rpc("eth_sendTransaction", { from: bob.address, to: holder, gas: "0x5208" }),
    await node.rpc("eth_sendTransaction", {
      ...caller.call("setValue", store.address, 43n),
      gas: "0x40000",
    }),
  ];
  const head = await node.block();
  await assertErrors(node, [["evm_mine"]]);
  assert.deepEqual(await node.block(), head);
  upstream.recover();
  await node.rpc("evm_mine");
  assert.deepEqual((await node.block()).transactions, hashes);
  assert.equal(await read(node, store.call("get")), 43n);
});

test("a call that waits for the upstream holds up no other request", async (t) => {
  const { store, upstream, node, isSlot } = await forkedChain(t, "--fork-timeout", "600");
  upstream.fail(FAULTS["never answers"], isSlot);
  const waiting = node.reply("eth_call", store.call("get"), "latest");
  await until(() => upstream.calls.some(isSlot));
  const payment = node.send({ from: bob.address, to: holder, value: "0x1" });
  assert.equal((await Promise.race([waiting, payment])).status, "0x1");
});

test("the node does not start if the upstream fails, and says so", async (t) => {
  const upstream = await Upstream.start(t, await freshAnvil(t));
  for (const name of ["never answers", "gives HTTP 429", "gives a web page", "gives null"]) {
    upstream.fail(FAULTS[name]);
    assert.match(
      await refusalToStart("--fork-url", upstream.url, ...TIMEOUT),
      /fork|upstream/i,
      name,
    );
  }
});

test("an error does not show the key in the upstream's URL", async (t) => {
  const upstream = await Upstream.start(t, await freshAnvil(t));
  const flags = ["--fork-url", `${upstream.url}/v2/hunter2`, ...TIMEOUT];
  const node = await freshNode(t, ...flags);
  upstream.fail(FAULTS["hangs up"]);
  const { error } = await node.reply("eth_getBalance", holder, "latest");
  assert.ok(error);
  assert.doesNotMatch(`${JSON.stringify(error)} ${await refusalToStart(...flags)}`, /hunter2/);
});
