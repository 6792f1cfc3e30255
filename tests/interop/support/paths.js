// Where the binaries and the artifacts are.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

/**
 * @typedef {import("viem").Hex} Hex
 * @typedef {{ abi: import("viem").Abi, bytecode: { object: Hex }, deployedBytecode: { object: Hex },
 *   methodIdentifiers: Record<string, string>,
 *   parts?: { address: Hex, codeHash: Hex, to: Hex, data: Hex }[] }} Artifact
 */

export const ROOT = resolve(import.meta.dirname, "../../..");
const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR || "target");
export const R55 = resolve(ROOT, process.env.R55_BIN || join(TARGET, "debug/r55"));
export const RUST_ARTIFACTS = join(TARGET, "r55");
export const SOLIDITY_ARTIFACTS = join(ROOT, "tests/solidity/out");

/**
 * The binary itself, since the process id of npm's wrapper is not the tool's.
 * @param {"anvil" | "cast"} tool
 */
export function foundryBinary(tool) {
  const arch = process.arch === "x64" ? "amd64" : process.arch;
  const binary = `@foundry-rs/${tool}-${process.platform}-${arch}/bin/${tool}`;
  return createRequire(import.meta.url).resolve(binary);
}

/**
 * @param {string} directory
 * @param {string} name
 * @returns {Artifact}
 */
export function readArtifact(directory, name) {
  return JSON.parse(readFileSync(join(directory, `${name}.json`), "utf8"));
}
