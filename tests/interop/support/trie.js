// Checks state roots and proofs with EthereumJS's trie, which shares no code with either node.

import assert from "node:assert/strict";
import { MerklePatriciaTrie, verifyMerkleProof } from "@ethereumjs/mpt";
import { bytesToHex, hexToBytes, keccak256, numberToHex, toRlp } from "viem";

/**
 * @typedef {import("viem").Hex} Hex
 * @typedef {import("./node.js").Json} Json
 */

export const EMPTY_ROOT = keccak256(toRlp("0x"));

/** @param {Hex} quantity */
const scalar = (quantity) => hexToBytes(BigInt(quantity) ? numberToHex(BigInt(quantity)) : "0x");

/** @param {{ nonce: Hex, balance: Hex, storageHash: Hex, codeHash: Hex }} account */
function accountLeaf({ nonce, balance, storageHash, codeHash }) {
  if (!BigInt(nonce) && !BigInt(balance) && codeHash === keccak256("0x")) return null;
  return toRlp([scalar(nonce), scalar(balance), hexToBytes(storageHash), hexToBytes(codeHash)]);
}

/** @param {Hex} value */
const slotLeaf = (value) => (BigInt(value) ? toRlp(scalar(value)) : null);

/** @param {[key: Hex, leaf: Hex | null][]} entries */
export async function rootOf(entries) {
  const trie = new MerklePatriciaTrie();
  for (const [key, leaf] of entries) if (leaf) await trie.put(hexToBytes(key), hexToBytes(leaf));
  return bytesToHex(trie.root());
}

/**
 * The root of a trie built anew from what the node says is in these accounts and their slots.
 * @param {import("./node.js").Node} node
 * @param {Map<Hex, Hex[]>} slotsByAccount
 * @param {string} block
 */
export async function rebuiltStateRoot(node, slotsByAccount, block) {
  /** @type {[Hex, Hex | null][]} */
  const accounts = [];
  for (const [address, slots] of slotsByAccount) {
    const [nonce, balance, code, ...values] = await Promise.all([
      node.rpc("eth_getTransactionCount", address, block),
      node.rpc("eth_getBalance", address, block),
      node.rpc("eth_getCode", address, block),
      ...slots.map((slot) => node.rpc("eth_getStorageAt", address, slot, block)),
    ]);
    const storageHash = await rootOf(
      slots.map((slot, index) => [keccak256(slot), slotLeaf(values[index])]),
    );
    const leaf = accountLeaf({ nonce, balance, storageHash, codeHash: keccak256(code) });
    accounts.push([keccak256(address), leaf]);
  }
  return rootOf(accounts);
}

/**
 * @param {Hex} root
 * @param {Hex} key
 * @param {Hex[]} nodes
 */
async function provenLeaf(root, key, nodes) {
  if (root === EMPTY_ROOT) return null;
  assert.equal(keccak256(nodes[0]), root, "the proof is of another root");
  const proof = nodes.map((node) => hexToBytes(node));
  const leaf = await verifyMerkleProof(keccak256(key, "bytes"), proof, { root: hexToBytes(root) });
  return leaf && bytesToHex(leaf);
}

/**
 * Asserts that an answer of `eth_getProof` proves all that it claims.
 * @param {Json} answer
 * @param {Hex} stateRoot
 */
export async function assertProven(answer, stateRoot) {
  const { address, accountProof, storageHash, storageProof } = answer;
  assert.equal(await provenLeaf(stateRoot, address, accountProof), accountLeaf(answer), address);
  for (const { key, value, proof } of storageProof) {
    assert.equal(
      await provenLeaf(storageHash, numberToHex(BigInt(key), { size: 32 }), proof),
      slotLeaf(value),
      key,
    );
  }
}
