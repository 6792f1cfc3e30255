// The node's benchmark, beside anvil. It fails if a figure misses its bar.
//
//   npm run load -- [--holders 10000] [--transfers 100000] [--rounds 40]
//
// The bars are for the default sizes. R55_BIN names the binary, from the root of the repository.

import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { startAnvil, startR55 } from "../support/node.js";
import { RUST_ARTIFACTS, SOLIDITY_ARTIFACTS } from "../support/paths.js";
import { transferTimes } from "./latency.js";
import { memoryReadings } from "./memory.js";

const LARGEST_OPTION = 1_000_000;
const ARTIFACTS = { Rust: RUST_ARTIFACTS, Solidity: SOLIDITY_ARTIFACTS };

/** @param {string} text */
function wholeNumber(text) {
  const number = Number(text);
  if (Number.isInteger(number) && number >= 1 && number <= LARGEST_OPTION) return number;
  throw new Error(`"${text}" is not a whole number from 1 to ${LARGEST_OPTION}`);
}

/** @param {unknown[]} cells */
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/**
 * @param {number} holders
 * @param {number} rounds
 * @param {string} file
 */
async function measureTimes(holders, rounds, file) {
  /** @type {[name: string, node: import("../support/node.js").Node, token: keyof ARTIFACTS, holders: number][]} */
  const runs = [
    ["anvil", await startAnvil(), "Solidity", holders],
    ["`r55 node`", await startR55(), "Rust", holders],
    ["`r55 node`", await startR55(), "Rust", 10 * holders],
    ["`r55 node`", await startR55(), "Solidity", holders],
    ["`r55 node --state`", await startR55("--state", file), "Rust", holders],
  ];
  const contenders = runs.map(([, node, token, holders]) => ({
    node,
    artifacts: ARTIFACTS[token],
    holders,
  }));
  const times = await transferTimes(contenders, rounds);
  console.log("| Node | Token | Holders | A mined transfer, ms | By |\n|---|---|--:|--:|---|");
  for (const [index, [name, node, token, holders]] of runs.entries()) {
    row(name, token, holders, times[index].ms.toFixed(3), times[index].way);
    await node.stop();
  }
  const [anvil, few, many] = times.map(({ ms }) => ms);
  return { anvil, few, many };
}

/**
 * @param {number} transfers
 * @param {string} file
 */
async function measureMemory(transfers, file) {
  const node = await startR55("--state", file);
  console.log(
    "\n| Transfers with `--state` | Seconds | File, MiB | Resident, MiB |\n|--:|--:|--:|--:|",
  );
  let last = Number.NaN;
  for await (const { sent, seconds, mib } of memoryReadings(node, transfers)) {
    row(sent, seconds.toFixed(0), (statSync(file).size / 2 ** 20).toFixed(0), mib.toFixed(1));
    last = mib;
  }
  await node.stop();
  return last;
}

const { values } = parseArgs({
  options: {
    holders: { type: "string", default: "10000" },
    transfers: { type: "string", default: "100000" },
    rounds: { type: "string", default: "40" },
  },
});
const [holders, transfers, rounds] = [values.holders, values.transfers, values.rounds].map(
  wholeNumber,
);
const directory = mkdtempSync(join(tmpdir(), "r55-load-"));
process.on("exit", () => rmSync(directory, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(1));

const { anvil, few, many } = await measureTimes(holders, rounds, join(directory, "times.db"));
const mib = await measureMemory(transfers, join(directory, "memory.db"));

/** @type {[key: string, what: string, bar: number, figure: number][]} */
const figures = [
  ["node_transfer_time_vs_anvil", `A mined transfer at ${holders} holders`, 0.5, few / anvil],
  ["node_transfer_time_growth", `The same at ${10 * holders}, over that`, 1.5, many / few],
  ["node_resident_mib", `Memory with \`--state\` after ${transfers} transfers`, 150, mib],
];
console.log("\n| Key | What | Bar, at most | Measured |\n|---|---|--:|--:|");
for (const [key, what, bar, figure] of figures) {
  const met = figure <= bar;
  row(
    `\`${key}\``,
    what,
    bar,
    met ? figure.toPrecision(3) : `**${figure.toPrecision(3)}, missed**`,
  );
  if (!met) process.exitCode = 1;
}
