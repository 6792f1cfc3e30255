// The time from sending a token transfer until its receipt is in hand.

import assert from "node:assert/strict";
import { alice } from "../support/accounts.js";
import { assertProven } from "../support/trie.js";
import { tokenWithHolders } from "./holders.js";
import { signTransfer } from "./transfers.js";

/**
 * @typedef {import("../support/node.js").Node} Node
 * @typedef {{ node: Node, artifacts: string, holders: number }} Contender
 */

const WARM_UP_ROUNDS = 2;
const TRANSFERS_IN_A_TURN = 5;
// A prime, so that the transfers go to holders all over the trie.
const STRIDE = 7919;

/** @type {Record<string, (node: Node, raw: string) => Promise<import("../support/node.js").Json>>} */
const WAYS = {
  "one request": (node, raw) => node.rpc("eth_sendRawTransactionSync", raw),
  async "send, then poll"(node, raw) {
    const hash = await node.rpc("eth_sendRawTransaction", raw);
    for (;;) {
      const receipt = await node.rpc("eth_getTransactionReceipt", hash);
      if (receipt) return receipt;
    }
  },
};

/** @param {number[]} samples */
const median = (samples) => samples.toSorted((a, b) => a - b)[samples.length >> 1];

/**
 * Returns a function that times one transfer, in milliseconds.
 * @param {Contender} contender
 */
async function prepare({ node, artifacts, holders }) {
  const token = await tokenWithHolders(node, artifacts, holders);
  let nonce = Number(await node.rpc("eth_getTransactionCount", alice.address, "latest"));
  let parent = await node.block();
  /** @param {string} way */
  return async (way) => {
    const raw = signTransfer(token.address, nonce, (nonce++ * STRIDE) % holders);
    const began = performance.now();
    const receipt = await WAYS[way](node, raw);
    const time = performance.now() - began;
    const block = await node.block(receipt.blockNumber);
    assert.deepEqual([receipt.status, block.parentHash], ["0x1", parent.hash]);
    assert.notEqual(block.stateRoot, parent.stateRoot, "the block has no state root of its own");
    parent = block;
    return time;
  };
}

/**
 * Each contender's median, by whichever way is faster for it. They take turns, so that they meet
 * the same noise.
 * @param {Contender[]} contenders
 * @param {number} rounds
 */
export async function transferTimes(contenders, rounds) {
  const series = [];
  for (const contender of contenders) {
    const time = await prepare(contender);
    series.push(
      Object.keys(WAYS).map((way) => ({ way, time, samples: /** @type {number[]} */ ([]) })),
    );
  }
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const { way, time, samples } of series.flat()) {
      for (let transfer = 0; transfer < TRANSFERS_IN_A_TURN; transfer++) {
        const sample = await time(way);
        if (round >= 0) samples.push(sample);
      }
    }
  }
  for (const { node } of contenders) {
    const proof = await node.rpc("eth_getProof", alice.address, [], "latest");
    await assertProven(proof, (await node.block()).stateRoot);
  }
  return series.map((ways) => {
    const medians = ways.map(({ way, samples }) => ({ way, ms: median(samples) }));
    return medians.reduce((best, other) => (other.ms < best.ms ? other : best));
  });
}
