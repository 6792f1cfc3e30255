// `eth_simulateV1`, `eth_createAccessList` and `eth_estimateGas`. Where anvil departs from the
// specification, the expected values are the specification's.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import * as viem from "viem";
import { alice, bob, carol } from "../support/accounts.js";
import { chainWithToken, fingerprint, freshNode } from "../support/chain.js";
import { contractAt, deploy, deployToken, read } from "../support/contracts.js";
import { REVERTER, returning, stranger, word } from "../support/evm-code.js";
import { RUST_ARTIFACTS, readArtifact } from "../support/paths.js";

/** @typedef {import("../support/node.js").Json} Json */

const PAYMENT = { from: alice.address, to: bob.address, value: "0x1" };

test("viem simulates blocks of calls to a Rust token, and nothing stays", async (t) => {
  const { node, client, call } = await chainWithToken(t);
  const before = await fingerprint(node);
  /** @param {Parameters<typeof call>} args */
  const request = (...args) => {
    const { address, ...fields } = call(...args);
    return { ...fields, to: address, from: alice.address };
  };
  const [first, second] = await client.simulateBlocks({
    blocks: [
      { calls: [request("transfer", bob.address, 600n), request("transfer", bob.address, 600n)] },
      { calls: [request("balanceOf", bob.address)] },
    ],
  });
  assert.deepEqual(
    first.calls.map(({ status }) => status),
    ["success", "failure"],
  );
  assert.match(String(first.calls[1]?.error), /ERC20InsufficientBalance/);
  assert.equal(second.calls[0]?.result, 600n);
  assert.deepEqual(await fingerprint(node), before);
});

test("simulated blocks follow the head 12 seconds apart, and empty ones fill a gap", async (t) => {
  const node = await freshNode(t);
  let parent = await node.block();
  const calls = ["0x43", "0x42"].map((code) => ({
    data: returning(/** @type {viem.Hex} */ (code)),
  }));
  const blockStateCalls = [{}, { blockOverrides: { number: "0x4" }, calls }];
  const blocks = await node.rpc("eth_simulateV1", { blockStateCalls }, "latest");
  assert.deepEqual(
    blocks.map((/** @type {Json} */ block) => block.calls.length),
    [0, 0, 0, 2],
  );
  for (const block of blocks) {
    assert.deepEqual(
      [block.parentHash, block.number - parent.number, block.timestamp - parent.timestamp],
      [parent.hash, 1, 12],
    );
    assert.equal(block.baseFeePerGas, "0x0");
    parent = block;
  }
  assert.deepEqual(
    parent.calls.map((/** @type {Json} */ call) => call.returnData),
    [word(4), word(BigInt(parent.timestamp))],
  );
});

test("a simulated call that fails has the specification's code", async (t) => {
  const node = await freshNode(t);
  const calls = [{ data: REVERTER }, { data: "0xfe", gas: "0x20000" }];
  const [block] = await node.rpc("eth_simulateV1", { blockStateCalls: [{ calls }] });
  assert.deepEqual(
    block.calls.map((/** @type {Json} */ { status, error }) => [status, error.code]),
    [
      ["0x0", 3],
      ["0x0", -32015],
    ],
  );
});

test("an invalid simulation has the specification's code", async (t) => {
  const node = await freshNode(t);
  await node.send(PAYMENT);
  /** @param {object} fault */
  const paying = (fault) => [{ calls: [{ ...PAYMENT, maxFeePerGas: "0x77359400", ...fault }] }];
  const faults = {
    "-38010": paying({ nonce: "0x0" }),
    "-38011": paying({ nonce: "0x5" }),
    "-38012": paying({ maxFeePerGas: "0x1" }),
    "-38013": paying({ gas: "0x100" }),
    "-38014": paying({ from: stranger(0) }),
    "-38015": [{ ...paying({ gas: "0x20000" })[0], blockOverrides: { gasLimit: "0x10000" } }],
    "-38020": [{ blockOverrides: { number: "0x1" } }],
    "-38021": [{ blockOverrides: { time: "0x1" } }],
    "-38026": Array(257).fill({}),
  };
  const codes = [];
  for (const blockStateCalls of Object.values(faults)) {
    const { error } = await node.reply("eth_simulateV1", { blockStateCalls, validation: true });
    codes.push(`${error?.code}`);
  }
  assert.deepEqual(codes, Object.keys(faults));
  const valid = await node.rpc("eth_simulateV1", { blockStateCalls: paying({}), validation: true });
  assert.equal(valid[0].calls[0].status, "0x1");
});

test("a Rust token's access list names the slots it writes, and the gas it then uses", async (t) => {
  const node = await freshNode(t);
  const token = await deployToken(node, RUST_ARTIFACTS);
  const transfer = token.call("transfer", bob.address, 5n);
  const { accessList, gasUsed } = await node.rpc("eth_createAccessList", transfer);
  const receipt = await node.send({ ...transfer, accessList });
  assert.equal(receipt.gasUsed, gasUsed);
  const tracer = { tracer: "prestateTracer", tracerConfig: { diffMode: true } };
  const { post } = await node.rpc("debug_traceTransaction", receipt.transactionHash, tracer);
  assert.deepEqual(
    accessList[0].storageKeys.sort(),
    Object.keys(post[token.address].storage).sort(),
  );
  const overdraft = token.call("transfer", bob.address, 5000n);
  assert.match((await node.rpc("eth_createAccessList", overdraft)).error, /revert/);
});

test("an estimate covers the AMM's sync() although the clock ticks before it is sent", async (t) => {
  const node = await freshNode(t);
  const tokens = [
    await deployToken(node, RUST_ARTIFACTS, 10n ** 9n),
    await deployToken(node, RUST_ARTIFACTS, 10n ** 9n),
  ];
  const factory = await deploy(node, RUST_ARTIFACTS, "AmmFactory");
  const creation = factory.call("createPair", ...tokens.map(({ address }) => address));
  const address = viem.toHex(await read(node, creation), { size: 20 });
  await node.send(creation);
  const pair = contractAt(readArtifact(RUST_ARTIFACTS, "AmmPair").abi, address);
  for (const token of tokens) await node.send(token.call("transfer", address, 10n ** 6n));
  await node.send(pair.call("mint", carol.address));

  // sync() writes the cumulative prices only if time has passed since it last ran.
  const ticks = [() => node.rpc("evm_increaseTime", 1), () => setTimeout(1100)];
  for (const tick of ticks) {
    for (const block of [[], ["pending"], ["latest"]]) {
      // Setting a block's time restarts the clock there, so the estimate comes in the same second.
      await node.rpc("evm_setNextBlockTimestamp", Number((await node.block()).timestamp) + 100);
      await node.send({ ...pair.call("sync"), gas: "0x100000" });
      const gas = await node.rpc("eth_estimateGas", pair.call("sync"), ...block);
      await tick();
      const hash = await node.rpc("eth_sendTransaction", { ...pair.call("sync"), gas });
      assert.equal((await node.receipt(hash)).status, "0x1", `estimated at [${block}]`);
    }
  }
});
