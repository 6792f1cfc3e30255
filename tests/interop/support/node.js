// Starts a node on a free loopback port, and speaks raw JSON-RPC to it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { foundryBinary, R55 } from "./paths.js";
import { until } from "./until.js";

/**
 * @typedef {ReturnType<typeof JSON.parse>} Json
 * @typedef {{ id: Json, result?: Json, error?: { code: number, message: string, data?: Json } }} Reply
 */

/**
 * @param {string} method
 * @param {unknown[]} params
 * @param {number | string} id
 */
export function rpcCall(method, params = [], id = 1) {
  return { jsonrpc: "2.0", id, method, params };
}

const LOG_KEPT = 1 << 14;

/** @type {Set<import("node:child_process").ChildProcess>} */
const children = new Set();
/** @type {string | undefined} */
let anvilCaches;

// The test runner ends a file that hangs with SIGTERM, and its nodes must not outlive it.
process.on("SIGTERM", () => process.exit(1));
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  if (anvilCaches) rmSync(anvilCaches, { recursive: true, force: true });
});

export class Node {
  /**
   * @param {import("node:child_process").ChildProcess} child
   * @param {string} address
   */
  constructor(child, address) {
    this.child = child;
    this.url = `http://${address}`;
    this.wsUrl = `ws://${address}`;
    /** The end of what the node has printed since it began to listen. */
    this.log = "";
    // A node stalls once nobody reads its log.
    child.stdout?.on("data", (chunk) => {
      this.log = (this.log + chunk).slice(-LOG_KEPT);
    });
    child.stdout?.resume();
  }

  /**
   * @param {string} body
   * @returns {Promise<{ status?: number, body: string }>}
   */
  async post(body) {
    const headers = { "content-type": "application/json" };
    /** @type {import("node:http").IncomingMessage} */
    const response = await new Promise((resolve, reject) => {
      request(this.url, { method: "POST", headers }, resolve).on("error", reject).end(body);
    });
    return { status: response.statusCode, body: await text(response) };
  }

  /**
   * @param {unknown} message
   * @returns {Promise<Json>}
   */
  async exchange(message) {
    return JSON.parse((await this.post(JSON.stringify(message))).body);
  }

  /**
   * @param {string} method
   * @param {unknown[]} params
   * @returns {Promise<Reply>}
   */
  reply(method, ...params) {
    return this.exchange(rpcCall(method, params));
  }

  /**
   * The result of a request that must succeed.
   * @param {string} method
   * @param {unknown[]} params
   */
  async rpc(method, ...params) {
    const { result, error } = await this.reply(method, ...params);
    if (error) throw new Error(`${method}: ${JSON.stringify(error)}`);
    return result;
  }

  /**
   * Waits for a receipt, since anvil mines after it has answered.
   * @param {string} hash
   */
  async receipt(hash) {
    // anvil has the receipt a moment before it takes the transaction out of its pool.
    await until(async () => (await this.rpc("eth_getTransactionByHash", hash))?.blockHash);
    return until(() => this.rpc("eth_getTransactionReceipt", hash));
  }

  /**
   * The receipt of a transaction that the node signs, and that must succeed.
   * @param {object} transaction
   */
  async send(transaction) {
    const receipt = await this.receipt(await this.rpc("eth_sendTransaction", transaction));
    if (receipt.status !== "0x1") throw new Error(`failed: ${JSON.stringify(transaction)}`);
    return receipt;
  }

  /** @param {string} [number] */
  block(number = "latest") {
    return this.rpc("eth_getBlockByNumber", number, false);
  }

  /** @param {NodeJS.Signals} [signal] */
  async stop(signal = "SIGKILL") {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.child.kill(signal);
    await once(this.child, "exit");
  }
}

export class StartFailure extends Error {
  /**
   * @param {number | null} status
   * @param {string} stderr
   */
  constructor(status, stderr) {
    super(`the node exited with ${status}: ${stderr}`);
    this.status = status;
    this.stderr = stderr;
  }
}

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {Promise<Node>}
 */
function start(program, args) {
  const child = spawn(program, [...args, "--port", "0"], { stdio: ["ignore", "pipe", "pipe"] });
  children.add(child);
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status) => reject(new StartFailure(status, stderr)));
    const lines = createInterface(child.stdout).on("line", (line) => {
      const address = /^Listening on (127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (!address) return;
      lines.close();
      child.stderr.removeAllListeners("data").on("data", (chunk) => process.stderr.write(chunk));
      resolve(new Node(child, address));
    });
  });
}

/** @param {string[]} flags */
export function startR55(...flags) {
  return start(R55, ["node", ...flags]);
}

/** @param {string[]} flags */
export function startAnvil(...flags) {
  // anvil spills old states to disk, by default under the home directory.
  anvilCaches ??= mkdtempSync(join(tmpdir(), "r55-anvil-"));
  const cache = mkdtempSync(join(anvilCaches, "cache-"));
  return start(foundryBinary("anvil"), ["--host", "127.0.0.1", "--cache-path", cache, ...flags]);
}
