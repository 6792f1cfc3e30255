// Sends each request to `r55 node` and to anvil, and compares the answers.

import assert from "node:assert/strict";
import { freshAnvil, freshNode } from "./chain.js";

/**
 * @typedef {import("./node.js").Node} Node
 * @typedef {import("./node.js").Json} Json
 * @typedef {import("node:test").TestContext} TestContext
 * @typedef {[label: string, method: string, ...params: unknown[]]} Step
 */

/** Fields that depend on the genesis block: only their presence is compared. */
const OWN_VALUES = new Set(["blockHash", "parentHash", "stateRoot", "mixHash", "size"]);

/**
 * @param {Json} value
 * @returns {Json}
 */
function comparable(value) {
  if (Array.isArray(value)) return value.map(comparable);
  if (value === null || typeof value !== "object") return value;
  /** @param {string} key */
  const isOwn = (key) => OWN_VALUES.has(key) || (key === "hash" && "parentHash" in value);
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [
      key,
      isOwn(key) && field !== null ? typeof field : comparable(field),
    ]),
  );
}

/** A parameter that each node has its own value of, such as a filter's id. */
class Own {
  /** @param {Json[]} values */
  constructor(values) {
    this.values = values;
  }

  /** @param {(value: Json) => Json} pick */
  map(pick) {
    return new Own(this.values.map(pick));
  }
}

export class Twins {
  /**
   * @param {TestContext} t
   * @param {Node[]} nodes Ours, then anvil.
   */
  constructor(t, nodes) {
    this.t = t;
    this.nodes = nodes;
    this.time = 4_100_000_000;
  }

  /**
   * @param {TestContext} t
   * @param {string[]} flags
   */
  static async start(t, ...flags) {
    return new Twins(t, await Promise.all([freshNode(t, ...flags), freshAnvil(t, ...flags)]));
  }

  /**
   * @param {string} method
   * @param {unknown[]} params
   */
  #replies(method, params) {
    const replies = this.nodes.map(async (node, index) => {
      const own = params.map((param) => (param instanceof Own ? param.values[index] : param));
      const reply = await node.reply(method, ...own);
      const isSent = /^eth_send\w*Transaction$/.test(method) && !reply.error;
      if (isSent && (await node.rpc("anvil_getAutomine"))) await node.receipt(reply.result);
      return reply;
    });
    return Promise.all(replies);
  }

  /**
   * Our answer and anvil's. Of an error, only the code and the revert data count.
   * @param {string} method
   * @param {unknown[]} params
   */
  async answers(method, ...params) {
    return (await this.#replies(method, params)).map(({ result, error }) => {
      if (!error) return comparable(result);
      return error.code === 3 ? { code: 3, data: error.data } : { code: error.code };
    });
  }

  /**
   * A request that must succeed on both, whatever it answers.
   * @param {string} method
   * @param {unknown[]} params
   */
  async each(method, ...params) {
    const replies = await this.#replies(method, params);
    for (const { error } of replies) assert.equal(error, undefined, method);
    return new Own(replies.map(({ result }) => result));
  }

  /**
   * A subtest that the answers agree in what `pick` takes of them.
   * @param {(answer: Json) => unknown} pick
   * @param {Step} step
   */
  sameIn(pick, ...[label, method, ...params]) {
    return this.t.test(`${method}: ${label}`, async () => {
      const [ours, anvil] = await this.answers(method, ...params);
      assert.notDeepEqual(anvil, { code: -32601 }, "anvil lacks the method");
      assert.deepEqual(pick(ours), pick(anvil));
    });
  }

  /** @param {Step} step */
  same(...step) {
    return this.sameIn((answer) => answer, ...step);
  }

  /** Gives the next block one time on both nodes. */
  tick() {
    this.time += 1000;
    return this.each("evm_setNextBlockTimestamp", this.time);
  }

  /**
   * Mines a block, and compares it, its receipts and what is left in the pool.
   * @param {string} label
   */
  async mine(label) {
    await this.tick();
    await this.each("evm_mine");
    await this.same(label, "eth_getBlockByNumber", "latest", true);
    await this.same(label, "eth_getBlockReceipts", "latest");
    await this.same(label, "txpool_content");
  }
}
