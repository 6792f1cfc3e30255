// The pool, and blocks of several transactions, beside anvil. What these leave out of
// the comparison is in parity-differences.test.js.

import assert from "node:assert/strict";
import { test } from "node:test";
import { keccak256, parseGwei, toHex, webSocket } from "viem";
import { account, alice, bob, carol } from "../support/accounts.js";
import { viemClient } from "../support/chain.js";
import { COUNTER, REVERTER, stranger, word } from "../support/evm-code.js";
import { Twins } from "../support/twins.js";
import { until } from "../support/until.js";

/** @typedef {import("../support/node.js").Json} Json */

const [counter, reverter, burner] = [0, 1, 2].map(stranger);
const dave = account(3);

/** @param {Json} transaction */
const unpriced = ({ gasPrice: _, ...transaction }) => transaction;

/**
 * A call of the counter, unless the fields say otherwise.
 * @param {typeof alice} sender
 * @param {number} nonce
 * @param {number} tip In gwei.
 * @param {object} [fields]
 */
function sign(sender, nonce, tip, fields) {
  const fees = { maxPriorityFeePerGas: parseGwei(`${tip}`), maxFeePerGas: parseGwei(`${tip + 2}`) };
  const call = { chainId: 31337, to: counter, gas: 100_000n };
  return sender.signTransaction({ ...call, ...fees, nonce, ...fields });
}

/**
 * @param {import("node:test").TestContext} t
 * @param {string[]} flags
 */
async function manualTwins(t, ...flags) {
  const twins = await Twins.start(t, "--no-mining", ...flags);
  const programs = { [counter]: COUNTER, [reverter]: REVERTER, [burner]: "0xfe" };
  for (const program of Object.entries(programs)) await twins.each("anvil_setCode", ...program);

  /**
   * @param {string} label
   * @param {Parameters<typeof sign>} transaction
   */
  async function send(label, ...transaction) {
    const raw = await sign(...transaction);
    await twins.same(label, "eth_sendRawTransaction", raw);
    return keccak256(raw);
  }
  return { twins, send };
}

test("a block takes the best offers first, and each sender's in the order of nonces", async (t) => {
  const { twins, send } = await manualTwins(t);
  await send("low", alice, 0, 1);
  await send("high, behind the low", alice, 1, 9);
  await send("middle", bob, 0, 5);
  await send("reverts", carol, 0, 7, { to: reverter });
  const late = await send("the same offer, later", dave, 0, 5);
  await twins.mine("five transactions");

  const block = await twins.each("eth_getBlockByNumber", "0x1", false);
  const hash = block.map((header) => header.hash);
  await twins.same("indexes", "eth_getLogs", { fromBlock: "0x1" });
  await twins.same("indexes of a few", "eth_getLogs", { topics: [word(BigInt(dave.address))] });
  await twins.same("later", "eth_getTransactionReceipt", late);
  await twins.same("later", "eth_getTransactionByBlockHashAndIndex", hash, "0x3");
  await twins.same("past the last", "eth_getTransactionByBlockNumberAndIndex", "0x1", "0x5");
  await twins.same("five", "eth_getBlockTransactionCountByHash", hash);
  await twins.same("weighted by gas", "eth_feeHistory", "0x1", "latest", [0, 10, 30, 50, 75, 100]);

  const calls = { tracer: "callTracer" };
  const changes = { tracer: "prestateTracer", tracerConfig: { diffMode: true } };
  /** @param {Json} frame */
  const outcome = ({ from, to, output, error }) => ({ from, to, output, error });
  /** @param {Json[]} traces */
  const outcomes = (traces) => traces.map(({ txHash, result }) => [txHash, outcome(result)]);
  /** @param {Json} trace */
  const counts = ({ pre, post }) => [pre[counter].storage, post[counter].storage];
  await twins.sameIn(outcome, "after the earlier ones", "debug_traceTransaction", late, calls);
  await twins.sameIn(counts, "the state before it", "debug_traceTransaction", late, changes);
  await twins.sameIn(outcomes, "each", "debug_traceBlockByNumber", "0x1", calls);
  await twins.sameIn(outcomes, "each", "debug_traceBlockByHash", hash, calls);
  await twins.same("genesis", "debug_traceBlockByNumber", "0x0", calls);
});

test("a higher offer replaces a transaction", async (t) => {
  const { twins, send } = await manualTwins(t);
  const first = await send("first", alice, 0, 2);
  await send("again", alice, 0, 2);
  await send("the same offer", alice, 0, 2, { value: 1n });
  await send("a lower offer", alice, 0, 1);
  await send("a higher offer", alice, 0, 4);
  await twins.same("replaced", "eth_getTransactionByHash", first);
  await send("queued", bob, 1, 2);
  await twins.same("one of each", "txpool_status");
  await twins.mine("the replacement");
  await twins.same("replaced", "eth_getTransactionReceipt", first);
});

test("a transaction is queued until the nonces before it come", async (t) => {
  const { twins, send } = await manualTwins(t);
  const queued = await send("after a gap", alice, 2, 1);
  await send("first", alice, 0, 1);
  await send("a creation", bob, 0, 2, { to: undefined, data: "0x00" });
  for (const method of ["txpool_status", "txpool_content", "txpool_inspect"]) {
    await twins.same("with a gap", method);
  }
  await twins.sameIn(unpriced, "queued", "eth_getTransactionByHash", queued);
  await twins.same("up to the gap", "eth_getTransactionCount", alice.address, "pending");
  await twins.mine("up to the gap");
  await send("into the gap", alice, 1, 1);
  await twins.same("no gap", "txpool_status");
  await twins.mine("the rest");
});

test("what does not fit in a block waits for the next", async (t) => {
  const { twins, send } = await manualTwins(t, "--gas-limit", "250000");
  await send("burns 100,000", alice, 0, 9, { to: burner });
  await send("burns 100,000", bob, 0, 8, { to: burner });
  await send("does not fit", carol, 0, 7, { to: burner });
  await send("fits", dave, 0, 1, { to: bob.address, gas: 21_000n });
  await send("fits no block", alice, 1, 1, { gas: 250_001n });
  await twins.mine("full");
  await twins.mine("the rest");
});

test("a block leaves out a transaction whose cap is below its base fee", async (t) => {
  const { twins, send } = await manualTwins(t);
  await send("a cap of 3 gwei", alice, 0, 1);
  await send("a cap of 11 gwei", bob, 0, 9);
  await twins.each("anvil_setNextBlockBaseFeePerGas", toHex(parseGwei("3.2")));
  await twins.tick();
  await twins.each("evm_mine");
  await twins.same("too dear for one", "eth_getBlockByNumber", "latest", true);
});

test("the pending block holds the pool's transactions, and its state their effects", async (t) => {
  const { twins, send } = await manualTwins(t);
  const hash = await send("first", alice, 0, 2, { value: 5n });
  await send("second", alice, 1, 2);
  await twins.tick();
  await twins.same("hashes", "eth_getBlockByNumber", "pending", false);
  await twins.same("pending", "eth_getBlockTransactionCountByNumber", "pending");
  await twins.sameIn(unpriced, "pending", "eth_getTransactionByHash", hash);
  await twins.same("pending", "eth_getRawTransactionByHash", hash);
  await twins.same("pending", "eth_getTransactionReceipt", hash);
  for (const tag of ["pending", "latest"]) {
    await twins.same(tag, "eth_getTransactionCount", alice.address, tag);
    await twins.same(tag, "eth_getBalance", counter, tag);
    await twins.same(tag, "eth_getStorageAt", counter, "0x0", tag);
    await twins.same(tag, "eth_call", { to: counter }, tag);
  }
  const unnumbered = { from: alice.address, to: counter, gas: "0x20000", gasPrice: "0x77359400" };
  await twins.same("takes the next nonce", "eth_sendTransaction", unnumbered);
  await twins.mine("all three");
});

test("transactions can be dropped from the pool", async (t) => {
  const { twins, send } = await manualTwins(t);
  const hash = await send("to drop", alice, 0, 1);
  await send("to remove", bob, 0, 1);
  await send("to stay", carol, 0, 1);
  await twins.same("known", "anvil_dropTransaction", hash);
  await twins.same("dropped", "anvil_dropTransaction", hash);
  await twins.same("by sender", "anvil_removePoolTransactions", bob.address);
  await twins.mine("what stayed");
  await send("ready", dave, 0, 1);
  await send("queued", dave, 5, 1);
  await twins.same("all", "anvil_dropAllTransactions");
  await twins.mine("nothing");
});

test("filters and subscriptions report a transaction as it enters the pool", async (t) => {
  const { twins, send } = await manualTwins(t);
  const pending = await twins.each("eth_newPendingTransactionFilter");
  const logs = await twins.each("eth_newFilter", {});
  /** @type {Record<string, Json[]>[]} */
  const heard = [];
  for (const node of twins.nodes) {
    const { transport } = viemClient(webSocket(node.wsUrl, { reconnect: false, keepAlive: false }));
    /** @type {Record<string, Json[]>} */
    const events = { newPendingTransactions: [], logs: [] };
    for (const [kind, results] of Object.entries(events)) {
      const params = kind === "logs" ? [kind, {}] : [kind];
      await transport.subscribe({
        params,
        onData: (/** @type {Json} */ data) => results.push(data.result),
      });
    }
    heard.push(events);
  }
  const hashes = [await send("first", alice, 0, 1), await send("second", bob, 0, 2)];
  await twins.same("before the block", "eth_getFilterChanges", pending);
  await twins.same("no logs before the block", "eth_getFilterChanges", logs);
  await until(() => heard.every((events) => events.newPendingTransactions.length >= 2));
  await twins.mine("both");
  await twins.same("not again", "eth_getFilterChanges", pending);
  await twins.same("logs", "eth_getFilterChanges", logs);
  await until(() => heard.every((events) => events.logs.length >= 4));
  const [ours, anvil] = heard.map((events) => events.logs.map(({ blockHash: _, ...log }) => log));
  assert.deepEqual(ours, anvil);
  assert.deepEqual(heard[0].newPendingTransactions, hashes);
});
