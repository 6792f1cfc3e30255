// A trace of Rust contracts is that of their Solidity twins, on `r55 node` and on anvil.

import assert from "node:assert/strict";
import { test } from "node:test";
import { encodeDeployData, encodeFunctionData, getContractAddress, toHex } from "viem";
import { alice } from "../support/accounts.js";
import { freshNode } from "../support/chain.js";
import { startAnvil } from "../support/node.js";
import { RUST_ARTIFACTS, readArtifact, SOLIDITY_ARTIFACTS } from "../support/paths.js";
import { until } from "../support/until.js";

const FACTORY = getContractAddress({ from: alice.address, nonce: 0n });
const TOKEN = getContractAddress({ from: FACTORY, nonce: 1n });
const GAS_LIMIT = toHex(9_000_000);
const TRACERS = [
  { tracer: "callTracer", tracerConfig: { withLog: true } },
  { tracer: "prestateTracer" },
  { tracer: "prestateTracer", tracerConfig: { diffMode: true } },
];

/**
 * The traces of a factory that deploys a token, and of a transfer that reverts.
 * @param {import("../support/node.js").Node} node
 * @param {string} artifacts
 */
async function traces(node, artifacts) {
  /** @param {{ to?: string, data: string }} fields */
  async function send(fields) {
    const transaction = { from: alice.address, gas: GAS_LIMIT, ...fields };
    const hash = await node.rpc("eth_sendTransaction", transaction);
    const receipt = await until(() => node.rpc("eth_getTransactionReceipt", hash));
    assert.equal(receipt.status, "0x1");
    return hash;
  }
  const { abi, bytecode } = readArtifact(artifacts, "ERC20Factory");
  await send({ data: encodeDeployData({ abi, bytecode: bytecode.object }) });
  const data = encodeFunctionData({ abi, functionName: "createToken" });
  const hash = await send({ to: FACTORY, data });
  const overdraft = encodeFunctionData({
    abi: readArtifact(artifacts, "ERC20").abi,
    functionName: "transfer",
    args: [FACTORY, 8n],
  });
  const call = { from: alice.address, to: TOKEN, data: overdraft, gas: toHex(100_000) };
  return Promise.all([
    ...TRACERS.map((options) => node.rpc("debug_traceTransaction", hash, options)),
    node.rpc("debug_traceCall", call, "latest", TRACERS[0]),
  ]);
}

/**
 * Without what differs between twins: gas, the fees paid for it, and code.
 * @param {unknown} trace
 */
function behaviour(trace) {
  const text = JSON.stringify(trace, function (key, value) {
    const isCode = key === "code" || (this.type === "CREATE" && /^(in|out)put$/.test(key));
    return isCode || /^(gas|balance|codeHash)/.test(key) ? undefined : value;
  });
  return JSON.parse(text);
}

test("traces agree across both VMs and both nodes", async (t) => {
  const [first, second, anvil] = await Promise.all([freshNode(t), freshNode(t), startAnvil()]);
  t.after(() => anvil.stop());
  const [rust, solidity, expected] = await Promise.all([
    traces(first, RUST_ARTIFACTS),
    traces(second, SOLIDITY_ARTIFACTS),
    traces(anvil, SOLIDITY_ARTIFACTS),
  ]);
  assert.equal(expected[0].calls[0].type, "CREATE");
  // The top call has the whole gas limit, as in geth. anvil takes the intrinsic gas off.
  assert.deepEqual(solidity[0], { ...expected[0], gas: GAS_LIMIT });
  // Only anvil lists a new contract in the state from before it.
  delete expected[1][TOKEN.toLowerCase()];
  assert.deepEqual(behaviour(solidity), behaviour(expected));
  assert.deepEqual(behaviour(rust), behaviour(expected));
});
