// Runs the commands under test.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

export const LIBRARY = resolve(import.meta.dirname, "../..");
const ROOT = resolve(LIBRARY, "../..");
export const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR || "target");
export const R55 = resolve(ROOT, process.env.R55_BIN || join(TARGET, "debug/r55"));

/** @param {"cast" | "forge"} tool */
export function foundryBinary(tool) {
  const arch = process.arch === "x64" ? "amd64" : process.arch;
  const binary = `@foundry-rs/${tool}-${process.platform}-${arch}/bin/${tool}`;
  return createRequire(import.meta.url).resolve(binary);
}

/**
 * @param {string} program
 * @param {string[]} args
 * @param {{ cwd?: string, env?: Record<string, string> }} options
 */
export async function run(program, args, { cwd, env } = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 240_000,
  });
  const [[status], stdout, stderr] = await Promise.all([
    once(child, "close"),
    text(child.stdout),
    text(child.stderr),
  ]);
  return { succeeded: status === 0, output: stdout + stderr };
}

// The test runner ends a file that hangs with SIGTERM, and its node must not outlive it.
process.on("SIGTERM", () => process.exit(1));

export async function startNode() {
  const child = spawn(R55, ["node", "--port=0"], { stdio: ["ignore", "pipe", "inherit"] });
  const stop = () => child.kill("SIGKILL");
  process.on("exit", stop);
  /** @type {string} */
  const url = await new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", () => reject(new Error("the node did not start")));
    createInterface(child.stdout).on("line", (line) => {
      const address = /^Listening on (\S+)/.exec(line)?.[1];
      if (address) resolve(`http://${address}`);
    });
  });

  /**
   * @param {string} method
   * @param {unknown[]} params
   */
  async function rpc(method, ...params) {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const headers = { "content-type": "application/json" };
    const response = await fetch(url, { method: "POST", headers, body });
    const { result, error } = JSON.parse(await response.text());
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }
  return { url, rpc, stop };
}
