// The same requests go to `r55 node` and to anvil, and the answers must agree.
// parity-differences.test.js lists where they are meant not to.

import assert from "node:assert/strict";
import { test } from "node:test";
import { toHex } from "viem";
import { alice, bob } from "../support/accounts.js";
import { COUNTER, REVERTER, returning, stranger, word } from "../support/evm-code.js";
import { rpcCall } from "../support/node.js";
import { script } from "../support/parity-script.js";
import { Twins } from "../support/twins.js";

/** @typedef {import("../support/node.js").Json} Json */

const [counter, reverter] = [0, 1].map(stranger);
const COUNT = { from: alice.address, to: counter, gas: "0x20000", gasPrice: "0x77359400" };

test("the node answers as anvil does", async (t) => {
  const twins = await Twins.start(t);
  for (const step of await script()) await twins.same(...step);
});

test("a request's id comes back as anvil gives it back", async (t) => {
  const { nodes } = await Twins.start(t);
  for (const id of [-1, -(2 ** 40), 0, 2 ** 53, "a", "", null]) {
    const request = { ...rpcCall("eth_chainId"), id };
    for (const message of [request, [request, rpcCall("eth_blockNumber")]]) {
      const [ours, anvil] = await Promise.all(nodes.map((node) => node.exchange(message)));
      assert.deepEqual(ours, anvil);
    }
    const unknown = { ...request, method: "eth_noSuchMethod" };
    const [ours, anvil] = await Promise.all(nodes.map((node) => node.exchange(unknown)));
    assert.deepEqual([ours.id, ours.error.code], [anvil.id, anvil.error.code]);
  }
});

test("a filter's polls are anvil's, wherever it starts", async (t) => {
  const twins = await Twins.start(t);
  await twins.each("anvil_setCode", counter, COUNTER);
  const count = () => twins.tick().then(() => twins.each("eth_sendTransaction", COUNT));
  for (let block = 1; block <= 3; block++) await count();
  const criteria = [
    { fromBlock: "0x0" },
    { fromBlock: "earliest" },
    { fromBlock: "0x2" },
    { fromBlock: "0x3" },
    { fromBlock: "0x1", toBlock: "0x2" },
    { fromBlock: "0x0", topics: [word(BigInt(alice.address))] },
    { fromBlock: "0x0", address: reverter },
    {},
  ];
  const filters = [];
  for (const filter of criteria) {
    const [label, id] = [JSON.stringify(filter), await twins.each("eth_newFilter", filter)];
    await twins.same(`${label}, first`, "eth_getFilterChanges", id);
    await twins.same(`${label}, again`, "eth_getFilterChanges", id);
    filters.push({ label, id });
  }
  await count();
  for (const { label, id } of filters) {
    await twins.same(`${label}, after a block`, "eth_getFilterChanges", id);
    await twins.same(label, "eth_getFilterLogs", id);
  }
});

test("simulated calls have anvil's results", async (t) => {
  const twins = await Twins.start(t);
  const stateOverrides = { [counter]: { code: COUNTER }, [reverter]: { code: REVERTER } };
  const calls = [counter, reverter, counter].map((to) => ({
    from: alice.address,
    to,
    value: to === counter ? "0x2" : "0x0",
  }));
  // anvil's simulated headers and error codes are not the specification's.
  /** @param {{ calls: Json[] }[]} blocks */
  const outcomes = (blocks) =>
    blocks.flatMap((block) =>
      block.calls.map(({ status, gasUsed, returnData, logs }) => ({
        ...{ status, gasUsed, returnData },
        logs: logs.map((/** @type {Json} */ log) => [log.address, log.topics, log.data]),
      })),
    );
  for (const traceTransfers of [false, true]) {
    const request = { blockStateCalls: [{ stateOverrides, calls }, { calls }], traceTransfers };
    await twins.sameIn(outcomes, `transfers: ${traceTransfers}`, "eth_simulateV1", request);
  }
});

test("the node describes itself as anvil does", async (t) => {
  const twins = await Twins.start(t, "--hardfork", "prague");
  await twins.tick();
  await twins.each("evm_mine");
  /** @param {Json} answer */
  const metadata = (answer) => [
    ...[answer.chainId, answer.latestBlockNumber, answer.forkedNetwork ?? null],
    ...[answer.instanceId.length, answer.latestBlockHash.length, typeof answer.clientVersion],
  ];
  await twins.sameIn(metadata, "not a fork", "hardhat_metadata");
  /** @param {Json} answer */
  const info = (answer) => ({ ...answer, currentBlockHash: answer.currentBlockHash.length });
  await twins.sameIn(info, "not a fork", "anvil_nodeInfo");
  /** @param {Json} answer */
  const rules = ({ current, next }) => [
    current.chainId,
    current.precompiles,
    current.blobSchedule,
    next,
  ];
  await twins.sameIn(rules, "prague", "eth_config");
});

for (const fork of ["berlin", "london", "paris", "shanghai", "cancun", "prague", "osaka"]) {
  test(`under ${fork}, the rules and the shapes are anvil's`, async (t) => {
    const twins = await Twins.start(t, "--hardfork", fork, "--no-mining");
    await twins.each("anvil_setCode", counter, COUNTER);
    await twins.same("legacy", "eth_sendTransaction", COUNT);
    const capped = { from: bob.address, to: counter, gas: "0x20000", maxFeePerGas: "0x77359400" };
    await twins.same("EIP-1559", "eth_sendTransaction", { ...capped, maxPriorityFeePerGas: "0x7" });
    await twins.mine("first block");
    /** @type {Record<string, import("viem").Hex>} */
    const programs = { BASEFEE: "0x4815", PUSH0: "0x5f", TLOAD: "0x60005c", CLZ: "0x60011e" };
    for (const [name, program] of Object.entries(programs)) {
      await twins.sameIn(
        (answer) => typeof answer,
        name,
        "eth_call",
        { data: returning(program) },
        "latest",
      );
    }
    const blsAddition = { to: toHex(0x0b, { size: 20 }), data: toHex(0, { size: 256 }) };
    await twins.same("a precompile of Prague", "eth_call", blsAddition, "latest");
    const data = `0x${"ff".repeat(200)}`;
    await twins.same("the calldata floor", "eth_sendTransaction", {
      ...COUNT,
      to: bob.address,
      data,
    });
    await twins.mine("second block");
  });
}
