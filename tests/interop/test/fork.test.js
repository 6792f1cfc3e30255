// `--fork-url`, with anvil upstream.

import assert from "node:assert/strict";
import { test } from "node:test";
import { toHex } from "viem";
import { alice, bob, carol } from "../support/accounts.js";
import { freshAnvil, freshNode, refusalToStart } from "../support/chain.js";
import { deploy, read } from "../support/contracts.js";
import { returning, STORE, stranger, word, writes } from "../support/evm-code.js";
import { makeHistory, recordsOf, stateOf } from "../support/history.js";
import { RUST_ARTIFACTS, SOLIDITY_ARTIFACTS } from "../support/paths.js";
import { Upstream } from "../support/upstream.js";

const HEAD = 7;

/**
 * anvil with a history, whose last two blocks deploy a store and put 42 in it.
 * @param {import("node:test").TestContext} t
 * @param {string[]} flags
 */
async function forkedChain(t, ...flags) {
  const anvil = await freshAnvil(t, "--chain-id", "55");
  const token = await makeHistory(anvil, SOLIDITY_ARTIFACTS);
  const store = await deploy(anvil, SOLIDITY_ARTIFACTS, "ValueStore", 1000n);
  await anvil.send(store.call("set", 42n));
  const upstream = await Upstream.start(t, anvil);
  const node = await freshNode(t, "--fork-url", upstream.url, ...flags);
  return { anvil, token, store, upstream, node };
}

test("a Rust contract reads and writes the upstream's Solidity contract", async (t) => {
  const { anvil, store, node } = await forkedChain(t);
  const caller = await deploy(node, RUST_ARTIFACTS, "EvmCaller");
  assert.equal(await read(node, caller.call("getValue", store.address)), 42n);
  const { transactionHash } = await node.send(caller.call("setValue", store.address, 43n));
  assert.equal(await read(node, store.call("get")), 43n);
  assert.equal(await read(node, store.call("get"), toHex(HEAD + 1)), 42n);
  const trace = await node.rpc("debug_traceTransaction", transactionHash, { tracer: "callTracer" });
  assert.equal(trace.calls[0].to, store.address);
  assert.equal(await read(anvil, store.call("get")), 42n);
  assert.equal(Number(await anvil.rpc("eth_blockNumber")), HEAD);
});

test("the fork has the upstream's id, and builds on its head", async (t) => {
  const { anvil, node } = await forkedChain(t);
  const { hash } = await anvil.block();
  assert.equal(await node.rpc("eth_chainId"), "0x37");
  assert.deepEqual((await node.rpc("hardhat_metadata")).forkedNetwork, {
    chainId: 55,
    forkBlockNumber: HEAD,
    forkBlockHash: hash,
  });
  const nonce = await anvil.rpc("eth_getTransactionCount", alice.address, "latest");
  const { transactionHash } = await node.send({ from: alice.address, to: bob.address });
  assert.equal((await node.rpc("eth_getTransactionByHash", transactionHash)).nonce, nonce);
  const { number, parentHash } = await node.block();
  assert.deepEqual([Number(number), parentHash], [HEAD + 1, hash]);
  const third = await node.rpc("eth_call", { data: returning("0x600340") }, "latest");
  assert.equal(third, (await anvil.block("0x3")).hash);
});

test("old blocks, receipts, logs and state are the upstream's", async (t) => {
  const { anvil, token, node } = await forkedChain(t);
  const local = await node.send(token.call("transfer", bob.address, 1n));
  assert.deepEqual(await recordsOf(node, HEAD), await recordsOf(anvil, HEAD));
  for (const block of ["0x1", "0x3", "0x4"]) {
    assert.deepEqual(await stateOf(node, token, block), await stateOf(anvil, token, block), block);
  }
  const filter = { fromBlock: "0x2", address: token.address };
  assert.deepEqual(await node.rpc("eth_getLogs", filter), [
    ...(await anvil.rpc("eth_getLogs", filter)),
    ...local.logs,
  ]);
});

test("state is fetched when it is needed, and once", async (t) => {
  const { token, store, upstream, node } = await forkedChain(t);
  assert.deepEqual(upstream.callsAbout(token.address), []);
  const balances = async () => [
    await read(node, token.call("balanceOf", bob.address)),
    await read(node, token.call("balanceOf", stranger(9))),
    BigInt(await node.rpc("eth_getBalance", stranger(9), "latest")),
  ];
  assert.deepEqual(await balances(), [5n, 0n, 0n]);
  const slots = upstream.callsAbout(token.address).filter(({ method }) => /Storage/.test(method));
  assert.equal(slots.length, 2);
  assert.deepEqual(upstream.callsAbout(store.address), []);

  const id = await node.rpc("evm_snapshot");
  await node.rpc("evm_mine");
  upstream.calls = [];
  assert.deepEqual(await balances(), [5n, 0n, 0n]);
  await node.rpc("evm_revert", id);
  assert.deepEqual(await balances(), [5n, 0n, 0n]);
  assert.deepEqual(upstream.calls, []);
});

test("what the upstream does after the fork stays out of it", async (t) => {
  const { anvil, token, store, node } = await forkedChain(t);
  const later = await anvil.send(token.call("transfer", bob.address, 100n));
  await anvil.send(store.call("set", 99n));
  assert.equal(await read(node, token.call("balanceOf", bob.address)), 5n);
  assert.equal(await read(node, store.call("get")), 42n);
  assert.equal(Number(await node.rpc("eth_blockNumber")), HEAD);
  assert.equal(await node.block(later.blockNumber), null);
  await node.rpc("anvil_mine", 2);
  assert.deepEqual(await node.rpc("eth_getLogs", { fromBlock: toHex(HEAD + 1) }), []);
  const answers = [
    await node.rpc("eth_getBlockByHash", later.blockHash, false),
    await node.rpc("eth_getTransactionByHash", later.transactionHash),
    await node.rpc("eth_getTransactionReceipt", later.transactionHash),
  ];
  assert.deepEqual(answers, [null, null, null]);
});

test("a slot or an account that the fork clears stays clear", async (t) => {
  const { anvil, node } = await forkedChain(t);
  assert.equal(await anvil.rpc("eth_getCode", stranger(0), "latest"), STORE);
  const id = await node.rpc("evm_snapshot");
  await node.send({ from: alice.address, to: stranger(0), data: writes([[2, 0]]) });
  await node.rpc("anvil_setBalance", stranger(1), "0x0");
  await node.rpc("anvil_setNonce", stranger(1), "0x0");
  await node.rpc("evm_mine");
  /** @param {import("../support/node.js").Node} chain */
  const values = async (chain) => [
    await chain.rpc("eth_getStorageAt", stranger(0), "0x2", "latest"),
    await chain.rpc("eth_getBalance", stranger(1), "latest"),
  ];
  assert.deepEqual(await values(node), [word(0), "0x0"]);
  await node.rpc("evm_revert", id);
  assert.deepEqual(await values(node), await values(anvil));
});

test("--fork-block-number picks the block, and anvil_reset goes back to it or another", async (t) => {
  const { token, upstream, node } = await forkedChain(t, "--fork-block-number", "3");
  const view = async () => [
    Number(await node.rpc("eth_blockNumber")),
    await read(node, token.call("balanceOf", carol.address)),
  ];
  assert.deepEqual(await view(), [3, 0n]);
  await node.send(token.call("transfer", carol.address, 1n));
  assert.deepEqual(await view(), [4, 1n]);
  await node.rpc("anvil_reset", { forking: { blockNumber: 3 } });
  assert.deepEqual(await view(), [3, 0n]);
  await node.rpc("anvil_reset", { forking: { jsonRpcUrl: upstream.url, blockNumber: 4 } });
  assert.deepEqual(await view(), [4, 7n]);
  assert.ok((await node.reply("anvil_reset", { forking: { blockNumber: 999 } })).error);
  assert.deepEqual(await view(), [4, 7n]);
});

test("a block that the upstream lacks is refused at the start", async (t) => {
  const { url } = await freshAnvil(t);
  assert.match(await refusalToStart("--fork-url", url, "--fork-block-number", "999"), /999|0x3e7/);
});
