// The expected behaviour is that of the EIPs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { freshNode } from "../support/chain.js";
import { word } from "../support/evm-code.js";
import { BEACON_ROOTS, HISTORY_STORAGE } from "../support/system-contracts.js";

test("EIP-2935 gives a block's hash, also beyond the reach of BLOCKHASH", async (t) => {
  const node = await freshNode(t);
  await node.rpc("anvil_mine", 260);
  /** @param {number} number */
  const ask = (number) => node.reply("eth_call", { to: HISTORY_STORAGE, data: word(number) });
  for (const number of [0, 1, 259]) {
    assert.equal((await ask(number)).result, (await node.block(`0x${number.toString(16)}`)).hash);
  }
  assert.equal((await ask(261)).error?.code, 3);
});

test("EIP-4788 gives the beacon root of a block's time, and of no other time", async (t) => {
  const node = await freshNode(t);
  await node.rpc("evm_mine", 4_000_000_000);
  const { parentBeaconBlockRoot } = await node.block();
  await node.rpc("evm_mine", 4_000_000_012);
  /** @param {number} time */
  const ask = (time) => node.reply("eth_call", { to: BEACON_ROOTS, data: word(time) });
  assert.equal((await ask(4_000_000_000)).result, parentBeaconBlockRoot);
  assert.equal((await ask(4_000_000_001)).error?.code, 3);
});

test("a system contract records nothing before its fork", async (t) => {
  const recorded = { shanghai: [false, false], cancun: [true, false], prague: [true, true] };
  for (const [fork, expected] of Object.entries(recorded)) {
    const node = await freshNode(t, "--hardfork", fork);
    await node.rpc("evm_mine", 4_000_000_000);
    const slots = [
      await node.rpc("eth_getStorageAt", BEACON_ROOTS, word(4_000_000_000 % 8191), "latest"),
      await node.rpc("eth_getStorageAt", HISTORY_STORAGE, word(0), "latest"),
    ];
    assert.deepEqual(
      slots.map((value) => value !== word(0)),
      expected,
      fork,
    );
  }
});
