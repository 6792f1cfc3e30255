// The methods of Ethereum's execution-apis, less the engine's. The parity tests have the answers
// of those that anvil has too.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as viem from "viem";
import { alice, bob } from "../support/accounts.js";
import { freshNode } from "../support/chain.js";
import { COUNTER, stranger } from "../support/evm-code.js";
import { rootOf } from "../support/trie.js";

const METHODS = {
  debug: `getBadBlocks getRawBlock getRawBlockAccessList getRawHeader getRawReceipts
    getRawTransaction traceBlockByHash traceBlockByNumber traceCall traceTransaction`,
  eth: `accounts baseFee blobBaseFee blockNumber call capabilities chainId coinbase config
    createAccessList estimateGas feeHistory fillTransaction gasPrice getBalance getBlockAccessList
    getBlockByHash getBlockByNumber getBlockReceipts getBlockTransactionCountByHash
    getBlockTransactionCountByNumber getCode getFilterChanges getFilterLogs getLogs getProof
    getStorageAt getStorageValues getTransactionByBlockHashAndIndex
    getTransactionByBlockNumberAndIndex getTransactionByHash getTransactionCount
    getTransactionReceipt getUncleCountByBlockHash getUncleCountByBlockNumber maxPriorityFeePerGas
    newBlockFilter newFilter newPendingTransactionFilter sendRawTransaction sendTransaction sign
    signTransaction simulateV1 syncing uninstallFilter`,
  net: "listening peerCount version",
  txpool: "content contentFrom status",
};

const counter = stranger(0);

test("every method exists", async (t) => {
  const node = await freshNode(t);
  const missing = [];
  for (const [namespace, names] of Object.entries(METHODS)) {
    for (const method of names.split(/\s+/).map((name) => `${namespace}_${name}`)) {
      if ((await node.reply(method)).error?.code === -32601) missing.push(method);
    }
  }
  assert.deepEqual(missing, []);
});

test("the raw header, block and receipts hash to what the block says", async (t) => {
  const node = await freshNode(t, "--no-mining");
  await node.rpc("anvil_setCode", counter, COUNTER);
  await node.rpc("eth_sendTransaction", { from: alice.address, to: counter });
  await node.rpc("eth_sendTransaction", { from: bob.address, to: counter, gasPrice: "0x50000000" });
  await node.rpc("evm_mine");
  const block = await node.block();
  const header = await node.rpc("debug_getRawHeader", "0x1");
  assert.equal(viem.keccak256(header), block.hash);

  const [typed, legacy] = await Promise.all(
    block.transactions.map((/** @type {string} */ hash) =>
      node.rpc("debug_getRawTransaction", hash),
    ),
  );
  const raw = await node.rpc("debug_getRawBlock", "latest");
  assert.deepEqual(viem.fromRlp(raw), [
    viem.fromRlp(header),
    [typed, viem.fromRlp(legacy)],
    [],
    [],
  ]);
  assert.equal(viem.size(raw), Number(block.size));

  const receipts = await node.rpc("debug_getRawReceipts", "0x1");
  /** @param {viem.Hex[]} items */
  const listRoot = ([first, second]) =>
    rootOf([
      ["0x80", first],
      ["0x01", second],
    ]);
  assert.equal(await listRoot(receipts), block.receiptsRoot);
  assert.equal(await listRoot([typed, legacy]), block.transactionsRoot);
});

test("txpool_contentFrom gives one sender's transactions by nonce", async (t) => {
  const node = await freshNode(t, "--no-mining");
  /** @param {object} fields */
  const send = async (fields) => {
    const hash = await node.rpc("eth_sendTransaction", { to: counter, gas: "0x5208", ...fields });
    return node.rpc("eth_getTransactionByHash", hash);
  };
  await send({ from: bob.address });
  const expected = {
    pending: { 0: await send({ from: alice.address }) },
    queued: { 12: await send({ from: alice.address, nonce: "0xc" }) },
  };
  assert.deepEqual(await node.rpc("txpool_contentFrom", alice.address), expected);
  assert.deepEqual(await node.rpc("txpool_contentFrom", counter), { pending: {}, queued: {} });
});

test("the node has all its history, and no peers, bad blocks or block access lists", async (t) => {
  const node = await freshNode(t);
  await node.rpc("evm_mine");
  const { head, ...resources } = await node.rpc("eth_capabilities");
  assert.deepEqual(Object.values(head).sort(), ["0x1", (await node.block()).hash].sort());
  for (const name of ["state", "tx", "logs", "receipts", "blocks", "stateproofs"]) {
    assert.deepEqual([resources[name].disabled, resources[name].oldestBlock], [false, "0x0"], name);
  }
  assert.equal(await node.rpc("net_peerCount"), "0x0");
  assert.deepEqual(await node.rpc("debug_getBadBlocks"), []);
  // They begin with Amsterdam.
  for (const method of ["eth_getBlockAccessList", "debug_getRawBlockAccessList"]) {
    assert.ok((await node.reply(method, "0x1")).error, method);
  }
});

test("eth_baseFee is that of the next block", async (t) => {
  const node = await freshNode(t);
  await node.rpc("evm_mine");
  const fee = await node.rpc("eth_baseFee");
  await node.rpc("evm_mine");
  assert.equal(fee, (await node.block()).baseFeePerGas);
});
