// `anvil_dumpState` and `anvil_loadState`, between any two of `r55 node` and anvil.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { toHex } from "viem";
import { bob } from "../support/accounts.js";
import { fingerprint, freshAnvil, freshNode } from "../support/chain.js";
import { read } from "../support/contracts.js";
import { stranger } from "../support/evm-code.js";
import { makeHistory, stateOf } from "../support/history.js";
import { RUST_ARTIFACTS, SOLIDITY_ARTIFACTS } from "../support/paths.js";
import { assertProven } from "../support/trie.js";

const ROUTES = [
  { name: "another node", from: freshNode, to: freshNode, artifacts: RUST_ARTIFACTS },
  { name: "anvil", from: freshNode, to: freshAnvil, artifacts: SOLIDITY_ARTIFACTS },
  { name: "the node from anvil", from: freshAnvil, to: freshNode, artifacts: SOLIDITY_ARTIFACTS },
];

for (const { name, from, to, artifacts } of ROUTES) {
  test(`a dump carries the state to ${name}, which goes on from it`, async (t) => {
    const [source, target] = await Promise.all([from(t), to(t)]);
    const token = await makeHistory(source, artifacts);
    assert.equal(await target.rpc("anvil_loadState", await source.rpc("anvil_dumpState")), true);
    assert.deepEqual(await stateOf(target, token), await stateOf(source, token));
    assert.equal(await target.rpc("eth_blockNumber"), await source.rpc("eth_blockNumber"));

    await target.send(token.call("transfer", bob.address, 1n));
    assert.equal(await read(target, token.call("balanceOf", bob.address)), 6n);
    const proof = await target.rpc("eth_getProof", token.address, [], "latest");
    await assertProven(proof, (await target.block()).stateRoot);
  });
}

test("a load keeps the accounts that the dump lacks", async (t) => {
  const [source, target] = await Promise.all([freshNode(t), freshNode(t)]);
  await source.rpc("anvil_setBalance", stranger(0), "0x1");
  await target.rpc("anvil_setBalance", stranger(0), "0x2");
  await target.rpc("anvil_setBalance", stranger(1), "0x3");
  await target.rpc("anvil_loadState", await source.rpc("anvil_dumpState"));
  const balances = [0, 1].map((index) => target.rpc("eth_getBalance", stranger(index), "latest"));
  assert.deepEqual(await Promise.all(balances), ["0x1", "0x3"]);
});

test("a damaged dump is refused, and changes nothing", async (t) => {
  const [source, target] = await Promise.all([freshNode(t), freshNode(t)]);
  await makeHistory(source, RUST_ARTIFACTS);
  const dump = await source.rpc("anvil_dumpState");
  const before = await fingerprint(target);
  const texts = ["{", "7", '{"accounts":{"0x12":{}}}'].map((text) => toHex(gzipSync(text)));
  for (const damaged of ["0x", dump.slice(0, -40), ...texts]) {
    assert.equal((await target.reply("anvil_loadState", damaged)).error?.code, -32602);
  }
  assert.deepEqual(await fingerprint(target), before);
});
