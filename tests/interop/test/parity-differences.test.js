// Each intended difference from anvil, with its reason and both answers.

import assert from "node:assert/strict";
import { test } from "node:test";
import { maxUint128, size, toHex, zeroHash } from "viem";
import { alice, bob } from "../support/accounts.js";
import { COUNTER, REVERTER, STORE, stranger, writes } from "../support/evm-code.js";
import { BEACON_ROOTS } from "../support/system-contracts.js";
import { EMPTY_ROOT } from "../support/trie.js";
import { Twins } from "../support/twins.js";

/** @typedef {[method: string, ...params: unknown[]]} Request */

/** Stands for the result of the last request in `before`. */
const PREVIOUS = Symbol();
const PAYMENT = { from: alice.address, to: bob.address, value: "0x1" };
/** @type {Request} */
const NO_MINING = ["evm_setAutomine", false];

/** @param {string} quantity */
const gwei = (quantity) => Number(quantity) / 1e9;

/**
 * @param {number} nonce
 * @param {number} cap In gwei. The tip is a fifth of it.
 * @returns {Request}
 */
function paying(nonce, cap, gas = 21_000) {
  const fees = { maxFeePerGas: toHex(cap * 1e9), maxPriorityFeePerGas: toHex(cap * 2e8) };
  return ["eth_sendTransaction", { ...PAYMENT, ...fees, nonce: toHex(nonce), gas: toHex(gas) }];
}

/**
 * @type {{ reason: string, before?: Request[], request: Request,
 *   pick?: (answer: import("../support/node.js").Json) => unknown, ours: unknown, anvil: unknown }[]}
 */
const INTENDED_DIFFERENCES = [
  {
    reason: "running out of gas is no internal error",
    request: ["eth_call", { data: "0x5b5f56", gas: "0x10000" }],
    ours: { code: -32003 },
    anvil: { code: -32603 },
  },
  {
    reason: "a payment needs funds",
    request: [
      "eth_estimateGas",
      { from: alice.address, to: alice.address, value: toHex(maxUint128) },
    ],
    ours: { code: -32003 },
    anvil: "0x5208",
  },
  {
    reason: "a poller may ask past the head",
    request: ["eth_getLogs", { fromBlock: "0x99" }],
    ours: [],
    anvil: { code: -32602 },
  },
  {
    reason: "every unknown block has one code",
    request: ["eth_getLogs", { blockHash: zeroHash }],
    ours: { code: -32602 },
    anvil: { code: -32000 },
  },
  {
    reason: "the specification gives the list of a call that reverts",
    request: ["eth_createAccessList", { from: alice.address, data: "0x5f5ffd" }],
    pick: (answer) => answer.accessList ?? answer,
    ours: [],
    anvil: { code: 3, data: "0x" },
  },
  {
    reason: "the specification simulates the block after the head",
    request: ["eth_simulateV1", { blockStateCalls: [{ calls: [] }] }],
    pick: ([block]) => block.number,
    ours: "0x1",
    anvil: "0x0",
  },
  {
    reason: "the specification takes a short key",
    request: ["eth_getProof", alice.address, ["0x1"], "latest"],
    pick: (answer) => answer.storageProof?.[0].value ?? answer,
    ours: "0x0",
    anvil: { code: -32602 },
  },
  {
    reason: "EIP-4788 has a contract",
    request: ["eth_getCode", BEACON_ROOTS, "latest"],
    pick: (code) => size(code),
    ours: 97,
    anvil: 0,
  },
  {
    reason: "viem sends the depth in hex",
    request: ["anvil_rollback", "0x0"],
    ours: null,
    anvil: { code: -32602 },
  },
  {
    reason: "viem sends the id in hex",
    request: ["anvil_setChainId", "0x7a69"],
    ours: null,
    anvil: { code: -32602 },
  },
  {
    reason: "until a transaction is mined, its price is its cap",
    before: [NO_MINING, paying(0, 5)],
    request: ["eth_getTransactionByHash", PREVIOUS],
    pick: ({ gasPrice }) => gwei(gasPrice),
    ours: 5,
    anvil: 2,
  },
  {
    reason: "the last base fee is that of the block after the newest one asked for",
    before: [["anvil_mine", 3]],
    request: ["eth_feeHistory", 1, "0x1", []],
    pick: ({ baseFeePerGas }) => gwei(baseFeePerGas[1]),
    ours: 7 / 8,
    anvil: (7 / 8) ** 3,
  },
  {
    reason: "a trace has its own transaction's gas, not the block's so far",
    before: [NO_MINING, paying(0, 5), paying(1, 5), ["evm_mine"]],
    request: ["debug_traceBlockByNumber", "0x1", { tracer: "callTracer" }],
    pick: (traces) => Number(traces[1].result.gasUsed),
    ours: 21_000,
    anvil: 42_000,
  },
  {
    reason: "a queued transaction that is replaced leaves the pool",
    before: [NO_MINING, paying(1, 5), paying(1, 9)],
    request: ["txpool_status"],
    pick: ({ queued }) => queued,
    ours: "0x1",
    anvil: "0x2",
  },
  {
    reason: "a transaction waits for the base fee to fall below its cap",
    before: [
      NO_MINING,
      paying(0, 5),
      ["anvil_setNextBlockBaseFeePerGas", toHex(5.1e9)],
      ["anvil_mine", 2],
    ],
    request: ["eth_getTransactionCount", alice.address, "latest"],
    ours: "0x1",
    anvil: "0x0",
  },
  {
    reason: "a transaction waits behind one that did not fit in the block",
    before: [
      NO_MINING,
      ["evm_setBlockGasLimit", toHex(50_000)],
      ...[paying(0, 5), paying(1, 5, 50_000), paying(2, 5)],
      ["anvil_mine", 3],
    ],
    request: ["eth_getTransactionCount", alice.address, "latest"],
    ours: "0x3",
    anvil: "0x2",
  },
  {
    reason: "a simulated call that reverts has moved no ether",
    before: [["anvil_setCode", bob.address, REVERTER]],
    request: ["eth_simulateV1", { blockStateCalls: [{ calls: [PAYMENT] }], traceTransfers: true }],
    pick: ([block]) => block.calls[0].logs.length,
    ours: 0,
    anvil: 1,
  },
  {
    reason: "a filter from the latest block reports only what comes after it",
    before: [
      ["eth_sendTransaction", { from: alice.address, data: COUNTER }],
      ["eth_newFilter", { fromBlock: "latest" }],
    ],
    request: ["eth_getFilterChanges", PREVIOUS],
    pick: (logs) => logs.length,
    ours: 0,
    anvil: 2,
  },
  {
    reason: "the accounts are those whose keys the node has",
    before: [["anvil_impersonateAccount", stranger(0)]],
    request: ["eth_accounts"],
    pick: (accounts) => accounts.length,
    ours: 10,
    anvil: 11,
  },
  {
    reason: "a slot that is cleared leaves the trie",
    before: [
      ["anvil_setCode", bob.address, STORE],
      ["eth_sendTransaction", { ...PAYMENT, data: writes([[1, 1]]) }],
      ["eth_sendTransaction", { ...PAYMENT, data: writes([[1, 0]]) }],
    ],
    request: ["eth_getProof", bob.address, [], "latest"],
    pick: ({ storageHash }) => storageHash === EMPTY_ROOT,
    ours: true,
    anvil: false,
  },
  {
    reason: "an empty trie has no nodes to prove with",
    request: ["eth_getProof", alice.address, [zeroHash], "latest"],
    pick: ({ storageProof }) => storageProof[0].proof,
    ours: [],
    anvil: ["0x80"],
  },
];

for (const { reason, before = [], request, pick, ...expected } of INTENDED_DIFFERENCES) {
  const [method, ...params] = request;
  test(`${method}: ${reason}`, async (t) => {
    const twins = await Twins.start(t);
    /** @type {unknown} */
    let previous;
    for (const step of before) previous = await twins.each(...step);
    const answers = await twins.answers(
      method,
      ...params.map((param) => (param === PREVIOUS ? previous : param)),
    );
    const [ours, anvil] = pick ? answers.map(pick) : answers;
    assert.deepEqual({ ours, anvil }, expected);
  });
}
