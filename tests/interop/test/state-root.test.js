// State roots and proofs, against anvil's and against an independent trie.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import * as viem from "viem";
import { alice, bob, carol } from "../support/accounts.js";
import { freshAnvil, freshNode } from "../support/chain.js";
import { deployToken } from "../support/contracts.js";
import { deploying, STORE, stranger, word, writes } from "../support/evm-code.js";
import { RUST_ARTIFACTS, SOLIDITY_ARTIFACTS } from "../support/paths.js";
import { BEACON_ROOTS, CREATE2_FACTORY, HISTORY_STORAGE } from "../support/system-contracts.js";
import { assertProven, rebuiltStateRoot } from "../support/trie.js";

/** @typedef {import("../support/node.js").Node} Node */

const TERMS = { from: alice.address, gas: "0x500000", gasPrice: "0x77359400" };
const CREATION = { to: CREATE2_FACTORY, data: viem.concat([word(0), deploying(STORE)]) };
const store = viem.getCreate2Address({
  from: CREATE2_FACTORY,
  salt: word(0),
  bytecode: deploying(STORE),
});
const KEYS = Array.from({ length: 40 }, (_, key) => key);
const STRANGERS = KEYS.slice(0, 12).map(stranger);

/** @param {number[][]} pairs */
const storing = (pairs) => ({ to: store, data: writes(pairs) });

/** Blocks that grow the tries, shrink them to one leaf and to nothing, and grow them again. */
const BLOCKS = [
  [CREATION],
  [storing(KEYS.map((key) => [key, key + 1]))],
  STRANGERS.slice(1).map((to) => ({ to, value: "0x7" })),
  [storing(KEYS.slice(20).map((key) => [key, 0])), storing([[39, 5]])],
  [storing(KEYS.slice(1).map((key) => [key, 0]))],
  [storing([[0, 0]])],
  [storing(KEYS.slice(0, 9).map((key) => [key, 300]))],
];
const BLOCKS_THAT_ONLY_ADD = 3;

/** Blocks that delete accounts, as far as the fork lets them. */
const DELETIONS = [
  // Stores a word and selfdestructs in its constructor.
  [{ data: "0x600160015533ff", value: "0x9" }],
  [{ to: store }],
  [CREATION, storing([[2, 2]])],
  [{ to: store }, CREATION, storing([[3, 3]])],
];

/**
 * @param {Node} node
 * @param {object[]} transactions
 */
async function mine(node, transactions) {
  for (const fields of transactions) await node.rpc("eth_sendTransaction", { ...TERMS, ...fields });
  await node.rpc("evm_mine");
  const block = await node.block();
  assert.equal(block.transactions.length, transactions.length);
  return block;
}

/**
 * The system contracts record block hashes, in which the nodes differ from genesis on.
 * @param {import("node:test").TestContext} t
 * @param {string[]} flags
 */
async function alignedNodes(t, ...flags) {
  const nodes = await Promise.all([freshNode(t, ...flags), freshAnvil(t, ...flags)]);
  for (const node of nodes) {
    for (const address of [HISTORY_STORAGE, BEACON_ROOTS, CREATE2_FACTORY]) {
      if (address !== CREATE2_FACTORY) await node.rpc("anvil_setCode", address, "0x00");
      await node.rpc("anvil_setNonce", address, "0x1");
    }
  }
  return nodes;
}

/**
 * anvil keeps cleared slots and destroyed accounts in its trie, which Ethereum does not. So the
 * root to expect after a deletion is that of a second anvil, given the first's state without them.
 * @param {import("node:test").TestContext} t
 * @param {Node} anvil
 */
async function pruned(t, anvil) {
  const dump = JSON.parse(`${gunzipSync(viem.hexToBytes(await anvil.rpc("anvil_dumpState")))}`);
  for (const [address, account] of Object.entries(dump.accounts)) {
    const slots = Object.entries(account.storage).filter(([, value]) => BigInt(value));
    account.storage = Object.fromEntries(slots);
    if (!account.nonce && !BigInt(account.balance) && account.code === "0x")
      delete dump.accounts[address];
  }
  const second = await freshAnvil(t, "--hardfork", "shanghai");
  await second.rpc("anvil_loadState", viem.toHex(gzipSync(JSON.stringify(dump))));
  await second.rpc("evm_mine");
  return second;
}

/**
 * anvil proves a slot of an empty trie with a node that is not there.
 * @param {import("../support/node.js").Json} answer
 */
function withoutEmptyNodes(answer) {
  for (const slot of answer.storageProof) if (`${slot.proof}` === "0x80") slot.proof = [];
  return answer;
}

test("roots and proofs are anvil's, at the head and at old blocks", async (t) => {
  const [ours, anvil] = await alignedNodes(t, "--no-mining");
  const slots = [0, 1, 39, 1000].map(word);
  const expected = [];
  for (const [index, transactions] of BLOCKS.entries()) {
    const { number } = await mine(anvil, transactions);
    const reference = index < BLOCKS_THAT_ONLY_ADD ? anvil : await pruned(t, anvil);
    const { stateRoot } = await reference.block();
    assert.equal((await mine(ours, transactions)).stateRoot, stateRoot, `block ${number}`);
    for (const address of [alice.address, store, ...STRANGERS.slice(0, 2)]) {
      const proof = await reference.rpc("eth_getProof", address, slots, "latest");
      expected.push({ number, proof: withoutEmptyNodes(proof) });
    }
  }
  for (const { number, proof } of expected) {
    assert.deepEqual(await ours.rpc("eth_getProof", proof.address, slots, number), proof);
  }
});

test("the root is anvil's after a token's transfers, a delegation and a revert", async (t) => {
  const [ours, anvil] = await alignedNodes(t);
  for (const node of [ours, anvil]) {
    const token = await deployToken(node, SOLIDITY_ARTIFACTS);
    const id = await node.rpc("evm_snapshot");
    await node.send(token.call("transfer", carol.address, 1n));
    await node.rpc("evm_revert", id);
    await node.rpc("anvil_setNextBlockBaseFeePerGas", "0x1000");
    await node.send(token.call("transfer", bob.address, 1000n));
    const delegation = { address: token.address, chainId: 31337, nonce: 0 };
    const authorization = await carol.signAuthorization?.(delegation);
    assert.ok(authorization);
    const raw = await alice.signTransaction({
      ...{ chainId: 31337, nonce: 3, gas: 100_000n, maxFeePerGas: 1n << 30n },
      ...{ to: bob.address, authorizationList: [authorization] },
    });
    await node.receipt(await node.rpc("eth_sendRawTransaction", raw));
  }
  const reference = await pruned(t, anvil);
  assert.equal((await ours.block()).stateRoot, (await reference.block()).stateRoot);
});

for (const fork of ["shanghai", "osaka"]) {
  test(`under ${fork}, the root is anvil's after selfdestructs`, async (t) => {
    const [ours, anvil] = await alignedNodes(t, "--no-mining", "--hardfork", fork);
    for (const transactions of [...BLOCKS.slice(0, 2), ...DELETIONS]) {
      const { number } = await mine(anvil, transactions);
      const { stateRoot } = await (await pruned(t, anvil)).block();
      assert.equal((await mine(ours, transactions)).stateRoot, stateRoot, `block ${number}`);
    }
  });

  test(`under ${fork}, every header's root is that of its whole state`, async (t) => {
    const node = await freshNode(t, "--no-mining", "--hardfork", fork);
    const blocks = [await node.block()];
    // A payment of nothing touches an account, which must stay out of the trie.
    for (const transactions of [...BLOCKS, [{ to: STRANGERS[0] }], ...DELETIONS]) {
      blocks.push(await mine(node, transactions));
    }
    const times = [...new Set(blocks.map(({ timestamp }) => Number(timestamp) % 8191))];
    const plain = [...(await node.rpc("eth_accounts")), ...STRANGERS, viem.zeroAddress];
    /** @type {Map<viem.Hex, viem.Hex[]>} */
    const state = new Map([...plain, CREATE2_FACTORY].map((address) => [address, []]));
    state.set(store, KEYS.map(word));
    state.set(HISTORY_STORAGE, [...blocks.keys()].map(word));
    state.set(BEACON_ROOTS, times.flatMap((time) => [time, time + 8191]).map(word));
    for (const { number, stateRoot } of blocks) {
      assert.equal(stateRoot, await rebuiltStateRoot(node, state, number), `block ${number}`);
      for (const address of [store, ...STRANGERS.slice(0, 2)]) {
        const slots = [0, 2, 39, 1000].map(word);
        await assertProven(await node.rpc("eth_getProof", address, slots, number), stateRoot);
      }
    }
  });
}

test("a Rust token's balances are proven at each block, by number and by hash", async (t) => {
  const node = await freshNode(t);
  const token = await deployToken(node, RUST_ARTIFACTS);
  const { accessList } = await node.rpc(
    "eth_createAccessList",
    token.call("balanceOf", bob.address),
  );
  const slots = accessList[0].storageKeys;
  for (const amount of [5n, 7n]) await node.send(token.call("transfer", bob.address, amount));
  for (const [number, balance] of Object.entries({ "0x2": "0x0", "0x3": "0x5", "0x4": "0xc" })) {
    const { hash, stateRoot } = await node.block(number);
    const proof = await node.rpc("eth_getProof", token.address, slots, number);
    assert.equal(proof.storageProof[0].value, balance);
    await assertProven(proof, stateRoot);
    const byHash = await node.rpc("eth_getProof", token.address, slots, { blockHash: hash });
    assert.deepEqual(byHash, proof);
  }
});

test("what the set methods change is in the next header's root", async (t) => {
  const node = await freshNode(t);
  const before = await node.block();
  const [address] = STRANGERS;
  await node.rpc("anvil_setBalance", address, "0x5");
  await node.rpc("anvil_setNonce", address, "0x6");
  await node.rpc("anvil_setCode", address, STORE);
  await node.rpc("anvil_setStorageAt", address, "0x1", word(7));
  assert.deepEqual(await node.block(), before);
  await node.rpc("evm_mine");
  // The specification takes a key of fewer than 32 bytes.
  const proof = await node.rpc("eth_getProof", address, ["0x1"], "latest");
  assert.deepEqual(
    [proof.balance, proof.nonce, proof.codeHash, proof.storageProof[0].value],
    ["0x5", "0x6", viem.keccak256(STORE), "0x7"],
  );
  await assertProven(proof, (await node.block()).stateRoot);
});
