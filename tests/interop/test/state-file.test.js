// `--state FILE`

import assert from "node:assert/strict";
import { createHash, randomInt } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { alice, bob, carol } from "../support/accounts.js";
import { freshNode, refusalToStart } from "../support/chain.js";
import { deployToken, read } from "../support/contracts.js";
import { stranger, word } from "../support/evm-code.js";
import { historyOf, makeHistory } from "../support/history.js";
import { StartFailure, startR55 } from "../support/node.js";
import { RUST_ARTIFACTS } from "../support/paths.js";
import { assertProven } from "../support/trie.js";

/**
 * @typedef {import("node:test").TestContext} TestContext
 * @typedef {import("../support/node.js").Json} Json
 */

const KILLS = 8;
const PAYMENT = { from: alice.address, to: bob.address, value: "0x1" };

/** @param {TestContext} t */
function newFile(t) {
  const directory = mkdtempSync(join(tmpdir(), "r55-state-"));
  t.after(() => rmSync(directory, { recursive: true, force: true }));
  const file = join(directory, "chain.db");
  return { file, open: () => freshNode(t, "--state", file) };
}

/**
 * A file that a node has closed, and what that node said of its chain.
 * @param {TestContext} t
 * @param {NodeJS.Signals} signal
 */
async function savedChain(t, signal) {
  const { file, open } = newFile(t);
  const node = await open();
  const token = await makeHistory(node, RUST_ARTIFACTS);
  const history = await historyOf(node, token);
  await node.stop(signal);
  return { file, open, token, history };
}

/** @param {string} file */
async function assertRefusedAndUntouched(file) {
  const before = readFileSync(file);
  const message = await refusalToStart("--state", file);
  assert.ok(message.includes(file), message);
  assert.ok(readFileSync(file).equals(before), "the file has changed");
  return message;
}

for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGKILL"])) {
  test(`the history outlives ${signal}, and the chain goes on`, async (t) => {
    const { open, token, history } = await savedChain(t, signal);
    const node = await open();
    assert.deepEqual(await historyOf(node, token), history);
    const parent = await node.block();
    await node.send(token.call("transfer", bob.address, 1n));
    const { parentHash, stateRoot } = await node.block();
    assert.equal(parentHash, parent.hash);
    assert.equal(await read(node, token.call("balanceOf", bob.address)), 6n);
    await assertProven(
      await node.rpc("eth_getProof", token.address, [word(2)], "latest"),
      stateRoot,
    );
  });
}

test("a restart keeps what was set since the last block, and time does not go back", async (t) => {
  const { open } = newFile(t);
  const first = await open();
  await first.rpc("evm_mine", 4_000_000_000);
  await first.rpc("anvil_setBalance", alice.address, "0x5");
  await first.rpc("anvil_setStorageAt", bob.address, "0x1", word(6));
  const { instanceId } = await first.rpc("hardhat_metadata");
  await first.stop();
  const second = await open();
  await second.rpc("evm_mine");
  assert.equal(await second.rpc("eth_getBalance", alice.address, "latest"), "0x5");
  assert.equal(await second.rpc("eth_getStorageAt", bob.address, "0x1", "latest"), word(6));
  assert.ok(Number((await second.block()).timestamp) >= 4_000_000_000);
  assert.equal((await second.rpc("hardhat_metadata")).instanceId, instanceId);
});

test("kill -9 under load loses no transaction whose receipt was served", async (t) => {
  const { open } = newFile(t);
  let node = await open();
  const token = await deployToken(node, RUST_ARTIFACTS, 10n ** 9n);
  /** @type {Json[]} */
  const served = [];
  let holders = 0;
  for (let kill = 0; kill < KILLS; kill++) {
    const victim = node;
    const pay = async () => {
      const transfer = token.call("transfer", stranger(holders++), 1n);
      served.push(await victim.send({ ...transfer, gas: "0x30000" }));
    };
    // Asks about the head too, whose receipt may be served before its sender has an answer.
    const watch = async () => {
      const [receipt] = await victim.rpc("eth_getBlockReceipts", "latest");
      if (receipt.blockHash !== served.at(-1).blockHash) served.push(receipt);
    };
    await pay();
    const clients = [pay, pay, watch].map(async (step) => {
      for (;;) await step();
    });
    const ends = clients.map((client) => client.catch((error) => error.code ?? error));
    const delay = randomInt(250);
    await setTimeout(delay);
    await victim.stop();
    for (const end of await Promise.all(ends)) assert.match(`${end}`, /^E(CONN|PIPE)/);

    node = await open();
    const moment = `kill ${kill}, after ${delay} ms`;
    for (const [hash, receipt] of new Map(served.map((each) => [each.transactionHash, each]))) {
      assert.deepEqual(await node.rpc("eth_getTransactionReceipt", hash), receipt, moment);
    }
    served.length = 0;
    // The state is that of the head: each block after the first two moved one token.
    const { number, stateRoot } = await node.block();
    const left = await read(node, token.call("balanceOf", alice.address));
    assert.equal(10n ** 9n - left, BigInt(number) - 2n, moment);
    await assertProven(await node.rpc("eth_getProof", alice.address, [], "latest"), stateRoot);
  }
});

test("a revert is in the file, and the blocks that it undid are not", async (t) => {
  const { open, token, history } = await savedChain(t, "SIGINT");
  const first = await open();
  const id = await first.rpc("evm_snapshot");
  const undone = await first.send(token.call("transfer", bob.address, 100n));
  await first.rpc("anvil_setBalance", bob.address, "0x1");
  await first.rpc("anvil_mine", 3);
  assert.equal(await first.rpc("evm_revert", id), true);
  await first.stop();

  const second = await open();
  assert.deepEqual(await historyOf(second, token), history);
  await second.send(token.call("transfer", carol.address, 1n));
  assert.equal(await second.rpc("eth_getTransactionReceipt", undone.transactionHash), null);
  assert.equal(await second.rpc("eth_getBlockByHash", undone.blockHash, false), null);
  assert.equal(await read(second, token.call("balanceOf", bob.address)), 5n);
});

test("a reset is in the file", async (t) => {
  const { open } = newFile(t);
  const first = await open();
  const { transactionHash } = await first.send(PAYMENT);
  await first.rpc("anvil_reset");
  await first.stop();
  const second = await open();
  assert.equal(await second.rpc("eth_blockNumber"), "0x0");
  assert.equal(await second.rpc("eth_getTransactionCount", alice.address, "latest"), "0x0");
  assert.equal(await second.rpc("eth_getTransactionReceipt", transactionHash), null);
});

test("a file that another node has open is refused, and that node goes on", async (t) => {
  const { file, open } = newFile(t);
  const node = await open();
  await node.send(PAYMENT);
  assert.match(await assertRefusedAndUntouched(file), /another|in use|already/i);
  assert.equal((await node.send(PAYMENT)).blockNumber, "0x2");
});

test("a file that is cut short, overwritten or foreign is refused and left as it is", async (t) => {
  const { file } = await savedChain(t, "SIGINT");
  const sound = readFileSync(file);
  const noise = createHash("shake256", { outputLength: sound.length }).digest();
  const contents = {
    "cut to 100 bytes": sound.subarray(0, 100),
    "cut to a page": sound.subarray(0, 4096),
    "cut in half": sound.subarray(0, sound.length >> 1),
    "noise throughout": noise,
    "noise after the first page": Buffer.concat([sound.subarray(0, 4096), noise.subarray(4096)]),
    "noise in the first bytes": Buffer.concat([noise.subarray(0, 8), sound.subarray(8)]),
    "zeros throughout": Buffer.alloc(sound.length),
    "anvil's state": '{"block":null,"accounts":{},"best_block_number":0}',
    "a line of text": "Notes\n",
  };
  for (const [damage, content] of Object.entries(contents)) {
    await t.test(damage, async () => {
      writeFileSync(file, content);
      await assertRefusedAndUntouched(file);
    });
  }
});

for (const signal of /** @type {const} */ (["SIGINT", "SIGKILL"])) {
  test(`after ${signal}, a flipped bit is refused unless nothing depends on it`, async (t) => {
    const { file, token, history } = await savedChain(t, signal);
    const sound = readFileSync(file);
    // Random offsets would mostly hit free space, so these are of what the chain must hold.
    const held = {
      token: token.address,
      sender: stranger(1),
      head: history.findLast((entry) => entry.parentHash).hash,
    };
    for (const [name, hex] of Object.entries(held)) {
      await t.test(`in each copy of the ${name}`, async (t) => {
        const [damaged, needle] = [Buffer.from(sound), Buffer.from(hex.slice(2), "hex")];
        for (let at = damaged.indexOf(needle); at >= 0; at = damaged.indexOf(needle, at)) {
          damaged[at + needle.length - 1] ^= 1;
        }
        assert.ok(!damaged.equals(sound), "the file has no such bytes");
        writeFileSync(file, damaged);
        const node = await startR55("--state", file).catch((failure) => failure);
        if (node instanceof StartFailure) {
          assert.ok(readFileSync(file).equals(damaged), "the file has changed");
          await assertRefusedAndUntouched(file);
        } else {
          t.after(() => node.stop());
          assert.deepEqual(await historyOf(node, token), history);
        }
      });
    }
  });
}

test("a path that can hold no file is refused", async (t) => {
  const { file } = newFile(t);
  writeFileSync(file, "");
  for (const path of [dirname(file), join(file, "chain.db")]) {
    assert.ok((await refusalToStart("--state", path)).includes(path));
  }
});

test("a node that refuses its flags makes no file", async (t) => {
  const { file } = newFile(t);
  await refusalToStart("--state", file, "--mnemonic", "no such words");
  assert.equal(existsSync(file), false);
});
