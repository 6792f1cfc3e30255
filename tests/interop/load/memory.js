// A node's resident memory as its chain grows. Linux only.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { alice } from "../support/accounts.js";
import { deployToken, read } from "../support/contracts.js";
import { rpcCall } from "../support/node.js";
import { RUST_ARTIFACTS } from "../support/paths.js";
import { signTransfer } from "./transfers.js";

/** @typedef {import("../support/node.js").Node} Node */

const BATCH = 100;
const READINGS = 10;
const BLOCKS_OF_SETUP = 2;

/** @param {Node} node */
function residentMiB(node) {
  const status = readFileSync(`/proc/${node.child.pid}/status`, "utf8");
  return Number(/^VmRSS:\s*(\d+) kB/m.exec(status)?.[1]) / 1024;
}

/**
 * Mines transfers to new holders, each in a block of its own, and reads the memory on the way.
 * @param {Node} node
 * @param {number} transfers
 */
export async function* memoryReadings(node, transfers) {
  const token = await deployToken(node, RUST_ARTIFACTS, BigInt(transfers));
  const began = performance.now();
  let sent = 0;
  for (let reading = 1; reading <= READINGS; reading++) {
    const goal = Math.ceil((transfers * reading) / READINGS);
    let answered = Promise.resolve();
    while (sent < goal) {
      // Signed while the node mines the batch before.
      const batch = Array.from({ length: Math.min(BATCH, goal - sent) }, () => {
        const raw = signTransfer(token.address, BLOCKS_OF_SETUP + sent, sent);
        return rpcCall("eth_sendRawTransaction", [raw], sent++);
      });
      await answered;
      answered = node.exchange(batch).then((replies) => {
        for (const { error } of replies) assert.equal(error, undefined);
      });
      await setImmediate();
    }
    await answered;
    assert.equal(Number(await node.rpc("eth_blockNumber")), BLOCKS_OF_SETUP + sent);
    assert.equal(
      await read(node, token.call("balanceOf", alice.address)),
      BigInt(transfers - sent),
    );
    yield { sent, seconds: (performance.now() - began) / 1000, mib: residentMiB(node) };
  }
}
