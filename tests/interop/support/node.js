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

/** @type {Set<import("node:child_process").ChildProcess>} */
const children = new Set();

// The test runner ends a file that hangs with SIGTERM, and its nodes must not outlive it.
process.on("SIGTERM", () => process.exit(1));
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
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

  async stop() {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.child.kill("SIGKILL");
    await once(this.child, "exit");
  }
}

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {Promise<Node>}
 */
function start(program, args) {
  const child = spawn(program, [...args, "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  children.add(child);
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (code) => reject(new Error(`${program} exited with ${code}`)));
    const lines = createInterface(child.stdout).on("line", (line) => {
      const address = /^Listening on (127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (!address) return;
      lines.close();
      // A node stalls once nobody reads its log.
      child.stdout.resume();
      resolve(new Node(child, address));
    });
  });
}

export function startR55() {
  return start(R55, ["node"]);
}

export function startAnvil() {
  // anvil spills old states to disk, by default under the home directory.
  const cache = mkdtempSync(join(tmpdir(), "r55-anvil-"));
  const started = start(foundryBinary("anvil"), ["--host", "127.0.0.1", "--cache-path", cache]);
  process.on("exit", () => rmSync(cache, { recursive: true, force: true }));
  return started;
}
