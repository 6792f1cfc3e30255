// The same requests go to `r55 node` and to anvil, and the answers must agree.

import assert from "node:assert/strict";
import { test } from "node:test";
import { freshNode } from "../support/chain.js";
import { startAnvil } from "../support/node.js";
import { script } from "../support/parity-script.js";
import { until } from "../support/until.js";

/** Fields that depend on the genesis block or the state trie: only their presence is compared. */
const OWN_VALUES = new Set(["blockHash", "parentHash", "stateRoot", "mixHash", "size"]);

/** Fields that anvil adds to each receipt, beyond the standard. */
const RECEIPT_EXTRAS = new Set(["blobGasPrice", "blockTimestamp"]);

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
  if (error) return { code: error.code, revertData: error.code === 3 ? error.data : undefined };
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
});
