// The same requests go to `r55 node` and to anvil, and the answers must agree.

import assert from "node:assert/strict";
import { test } from "node:test";
import { maxUint128, toHex, zeroHash } from "viem";
import { alice } from "../support/accounts.js";
import { freshNode } from "../support/chain.js";
import { startAnvil } from "../support/node.js";
import { script } from "../support/parity-script.js";
import { until } from "../support/until.js";

/** Fields that depend on the genesis block or the state trie: only their presence is compared. */
const OWN_VALUES = new Set(["blockHash", "parentHash", "stateRoot", "mixHash", "size"]);

/** Fields that anvil adds to each receipt, beyond the standard. */
const RECEIPT_EXTRAS = new Set(["blobGasPrice", "blockTimestamp"]);

/** @type {{ step: import("../support/parity-script.js").Step, ours: unknown, anvil: unknown }[]} */
const INTENDED_DIFFERENCES = [
  {
    step: [
      "running out of gas is no internal error",
      "eth_call",
      { data: "0x5b5f56", gas: "0x10000" },
    ],
    ours: { code: -32003 },
    anvil: { code: -32603 },
  },
  {
    step: [
      "a payment needs funds",
      "eth_estimateGas",
      { from: alice.address, to: alice.address, value: toHex(maxUint128) },
    ],
    ours: { code: -32003 },
    anvil: "0x5208",
  },
  {
    step: ["a poller may ask past the head", "eth_getLogs", { fromBlock: "0x99" }],
    ours: [],
    anvil: { code: -32602 },
  },
  {
    step: ["every unknown block has one code", "eth_getLogs", { blockHash: zeroHash }],
    ours: { code: -32602 },
    anvil: { code: -32000 },
  },
];

/**
 * @param {import("../support/node.js").Json} value
 * @returns {unknown}
 */
function comparable(value) {
  if (Array.isArray(value)) return value.map(comparable);
  if (value === null || typeof value !== "object") return value;
  /** @param {string} key */
  const isOwn = (key) => OWN_VALUES.has(key) || (key === "hash" && "parentHash" in value);
  const isReceipt = "cumulativeGasUsed" in value;
  const fields = Object.entries(value).filter(([key]) => !(isReceipt && RECEIPT_EXTRAS.has(key)));
  return Object.fromEntries(
    fields.map(([key, field]) => [key, isOwn(key) ? typeof field : comparable(field)]),
  );
}

/**
 * @param {import("../support/node.js").Node} node
 * @param {import("../support/parity-script.js").Step} step
 */
async function answer(node, [, method, ...params]) {
  const { result, error } = await node.reply(method, ...params);
  if (error) return error.code === 3 ? { code: 3, data: error.data } : { code: error.code };
  // anvil mines after it has answered.
  if (method.startsWith("eth_send"))
    await until(() => node.rpc("eth_getTransactionReceipt", result));
  return comparable(result);
}

test("the node answers as anvil does", async (t) => {
  const [ours, anvil] = await Promise.all([freshNode(t), startAnvil()]);
  t.after(() => anvil.stop());
  for (const step of await script()) {
    await t.test(`${step[1]}: ${step[0]}`, async () => {
      const [actual, expected] = await Promise.all([answer(ours, step), answer(anvil, step)]);
      assert.deepEqual(actual, expected);
    });
  }
  for (const { step, ...expected } of INTENDED_DIFFERENCES) {
    await t.test(`${step[1]} differs: ${step[0]}`, async () => {
      assert.deepEqual(
        { ours: await answer(ours, step), anvil: await answer(anvil, step) },
        expected,
      );
    });
  }
});
