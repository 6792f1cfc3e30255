// A new node for each test, with viem's clients and the Rust token.

import assert from "node:assert/strict";
import * as viem from "viem";
import { foundry } from "viem/chains";
import { alice } from "./accounts.js";
import { StartFailure, startAnvil, startR55 } from "./node.js";
import { RUST_ARTIFACTS, readArtifact } from "./paths.js";
import { PATIENCE_MS } from "./until.js";

/** @typedef {import("node:test").TestContext} TestContext */

export const ERC20 = readArtifact(RUST_ARTIFACTS, "ERC20");
export const SUPPLY = 1000n;

/**
 * @param {TestContext} t
 * @param {string[]} flags
 */
export async function freshNode(t, ...flags) {
  const node = await startR55(...flags);
  t.after(() => node.stop());
  return node;
}

/**
 * @param {TestContext} t
 * @param {string[]} flags
 */
export async function freshAnvil(t, ...flags) {
  const node = await startAnvil(...flags);
  t.after(() => node.stop());
  return node;
}

/**
 * Asserts that the node will not start, and says why without a crash. Returns what it says.
 * @param {string[]} flags
 */
export async function refusalToStart(...flags) {
  const failure = await startR55(...flags).then(
    (node) => node.stop(),
    (reason) => reason,
  );
  assert.ok(failure instanceof StartFailure, `started with ${flags.join(" ")}`);
  assert.ok(failure.status === 1 || failure.status === 2, failure.message);
  assert.doesNotMatch(failure.stderr, /panicked/);
  return failure.stderr;
}

/** @param {viem.Transport} transport */
export function viemClient(transport) {
  const options = { account: alice, chain: foundry, cacheTime: 0, pollingInterval: 20 };
  return viem
    .createTestClient({ ...options, mode: "anvil", transport })
    .extend(viem.publicActions)
    .extend(viem.walletActions);
}

/**
 * Block 1 deploys the token, and block 2 mints the supply to Alice, its owner.
 * @param {TestContext} t
 */
export async function chainWithToken(t) {
  const node = await freshNode(t);
  const client = viemClient(viem.http(node.url, { retryCount: 0, timeout: 0 }));

  /** @param {Promise<viem.Hex>} sent */
  const mined = async (sent) =>
    client.waitForTransactionReceipt({ hash: await sent, timeout: PATIENCE_MS });

  /**
   * @param {Pick<typeof ERC20, "abi" | "bytecode">} artifact
   * @param {unknown[]} args
   */
  async function deploy({ abi, bytecode }, ...args) {
    const receipt = await mined(client.deployContract({ abi, bytecode: bytecode.object, args }));
    assert.equal(receipt.status, "success");
    assert.ok(receipt.contractAddress);
    return viem.getAddress(receipt.contractAddress);
  }

  const token = { abi: ERC20.abi, address: await deploy(ERC20, alice.address) };

  /**
   * @param {string} functionName
   * @param {unknown[]} args
   */
  const call = (functionName, ...args) => ({ ...token, functionName, args });

  /**
   * @param {viem.Address} holder
   * @param {bigint} [blockNumber]
   */
  const balanceOf = (holder, blockNumber) =>
    client.readContract({ ...call("balanceOf", holder), blockNumber });

  /**
   * @param {viem.Address} to
   * @param {bigint} amount
   */
  const transfer = (to, amount) => mined(client.writeContract(call("transfer", to, amount)));

  await mined(client.writeContract(call("mint", alice.address, SUPPLY)));
  return { node, client, token, mined, deploy, call, balanceOf, transfer };
}

/**
 * Asserts that viem rejects with an error of this class among its causes, and returns that error.
 * @template {Error} E
 * @param {Promise<unknown>} attempt
 * @param {new (...args: never[]) => E} kind
 */
export async function rejection(attempt, kind) {
  const error = await attempt.then(
    () => assert.fail(`succeeded, instead of ${kind.name}`),
    (reason) => reason,
  );
  const cause = error instanceof viem.BaseError && error.walk((inner) => inner instanceof kind);
  assert.ok(cause instanceof kind, `not ${kind.name}: ${error}`);
  return cause;
}

/**
 * What a refused request must leave as it was.
 * @param {import("./node.js").Node} node
 */
export function fingerprint(node) {
  return Promise.all([
    node.rpc("eth_getBlockByNumber", "latest", false),
    node.rpc("eth_getBalance", alice.address, "latest"),
    node.rpc("eth_getTransactionCount", alice.address, "pending"),
  ]);
}
