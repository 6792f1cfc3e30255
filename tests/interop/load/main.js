// Sends the same signed transfers to `r55 node` and to anvil, one request at a time, and prints
// transactions a second and resident memory. Linux only.
//
//   npm run load -- [--sizes 10000,100000] [--seconds 300] [--mib 2048]
//
// A node's run ends early after --seconds, or once it holds --mib of memory.
// R55_BIN names the binary, from the root of the repository.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { encodeDeployData, encodeFunctionData, erc20Abi } from "viem";
import { alice } from "../support/accounts.js";
import { startAnvil, startR55 } from "../support/node.js";
import { RUST_ARTIFACTS, readArtifact, SOLIDITY_ARTIFACTS } from "../support/paths.js";
import { until } from "../support/until.js";
import { sign, signTransfers, TOKEN } from "./transfers.js";

/** @typedef {import("../support/node.js").Node} Node */

const LARGEST_OPTION = 1_000_000;
// How many transfers may wait to be mined.
const LARGEST_BACKLOG = 250;
const RUNS = [
  { name: "r55 node, Rust token", start: startR55, artifacts: RUST_ARTIFACTS },
  { name: "r55 node, Solidity token", start: startR55, artifacts: SOLIDITY_ARTIFACTS },
  { name: "anvil, Solidity token", start: startAnvil, artifacts: SOLIDITY_ARTIFACTS },
];

/** @param {string} text */
function wholeNumber(text) {
  const number = Number(text);
  if (Number.isInteger(number) && number >= 1 && number <= LARGEST_OPTION) return number;
  throw new Error(`"${text}" is not a whole number from 1 to ${LARGEST_OPTION}`);
}

/** @param {Node} node */
function residentMiB(node) {
  const status = readFileSync(`/proc/${node.child.pid}/status`, "utf8");
  return Math.round(Number(/^VmRSS:\s*(\d+) kB/m.exec(status)?.[1]) / 102.4) / 10;
}

/**
 * anvil answers before it mines, and may put several transactions in a block.
 * @param {Node} node
 * @param {string} hash
 */
async function succeeded(node, hash) {
  const receipt = await until(() => node.rpc("eth_getTransactionReceipt", hash));
  assert.equal(receipt.status, "0x1");
}

/**
 * @param {Node} node
 * @param {string} artifacts
 * @param {number} supply
 */
async function deployToken(node, artifacts, supply) {
  const { abi, bytecode } = readArtifact(artifacts, "ERC20");
  const steps = [
    { data: encodeDeployData({ abi, bytecode: bytecode.object, args: [alice.address] }) },
    {
      to: TOKEN,
      data: encodeFunctionData({ abi, functionName: "mint", args: [alice.address, supply] }),
    },
  ];
  for (const [nonce, step] of steps.entries()) {
    await succeeded(
      node,
      await node.rpc("eth_sendRawTransaction", sign({ ...step, nonce, gas: 5_000_000n })),
    );
  }
}

/**
 * @param {typeof RUNS[number]} run
 * @param {string[]} transfers
 * @param {{ sizes: number[], seconds: number, mib: number }} options
 */
async function measure({ name, start, artifacts }, transfers, { sizes, seconds, mib }) {
  const node = await start();
  try {
    await deployToken(node, artifacts, transfers.length);
    console.log(`| ${name} | 0 | 0 | | ${residentMiB(node)} |`);
    const data = encodeFunctionData({
      abi: erc20Abi,
      functionName: "balanceOf",
      args: [alice.address],
    });
    const began = performance.now();
    const elapsed = () => (performance.now() - began) / 1000;
    let sent = 0;
    const withinCaps = () => elapsed() < seconds && (sent % 100 !== 0 || residentMiB(node) < mib);
    for (const size of sizes) {
      let hash;
      do {
        hash = await node.rpc("eth_sendRawTransaction", transfers[sent++]);
        if (sent % LARGEST_BACKLOG === 0) await succeeded(node, hash);
      } while (sent < size && withinCaps());
      await succeeded(node, hash);
      const rate = Math.round(sent / elapsed());
      const left = Number(await node.rpc("eth_call", { to: TOKEN, data }, "latest"));
      assert.equal(left, transfers.length - sent, "some transfers failed");
      const blocks = Number(await node.rpc("eth_blockNumber")) - 2;
      const count = sent < size ? `${sent} (capped)` : sent;
      console.log(`| ${name} | ${count} | ${blocks} | ${rate} | ${residentMiB(node)} |`);
      if (sent < size) break;
    }
  } finally {
    await node.stop();
  }
}

const { values } = parseArgs({
  options: {
    sizes: { type: "string", default: "10000,100000" },
    seconds: { type: "string", default: "300" },
    mib: { type: "string", default: "2048" },
  },
});
const sizes = [...new Set(values.sizes.split(",").map(wholeNumber))].sort((a, b) => a - b);
const options = { sizes, seconds: wholeNumber(values.seconds), mib: wholeNumber(values.mib) };
const transfers = signTransfers(Math.max(...sizes));
console.log("| Node | Transfers | Blocks | A second | Resident MiB |\n|---|--:|--:|--:|--:|");
for (const run of RUNS) await measure(run, transfers, options);
