// A short chain with something of each kind in it, and everything that a node says of its chain.

import { toHex } from "viem";
import { alice, bob, carol } from "./accounts.js";
import { deployToken } from "./contracts.js";
import { STORE, stranger, word, writes } from "./evm-code.js";

/**
 * @typedef {import("./node.js").Node} Node
 * @typedef {import("./contracts.js").Contract} Contract
 */

const store = stranger(0);

/**
 * @param {Node} node
 * @param {string} artifacts
 */
export async function makeHistory(node, artifacts) {
  const token = await deployToken(node, artifacts);
  await node.rpc("anvil_setCode", store, STORE);
  await node.send({
    from: bob.address,
    to: store,
    data: writes([
      [1, 7],
      [2, 8],
    ]),
  });
  await node.rpc("evm_setAutomine", false);
  for (const transaction of [
    token.call("transfer", bob.address, 5n),
    token.call("transfer", bob.address, 5000n),
    token.call("transfer", carol.address, 7n),
    { from: bob.address, to: store, data: writes([[1, 0]]), gasPrice: "0x77359400" },
  ]) {
    await node.rpc("eth_sendTransaction", { ...transaction, gas: "0x30000" });
  }
  await node.rpc("evm_mine");
  await node.rpc("evm_setAutomine", true);
  await node.rpc("anvil_impersonateAccount", stranger(1));
  await node.rpc("anvil_setBalance", stranger(1), toHex(10n ** 18n));
  await node.send({ from: stranger(1), to: carol.address, value: "0x1" });
  return token;
}

/**
 * @param {Node} node
 * @param {Contract} token
 * @param {string} [block]
 */
export function stateOf(node, token, block = "latest") {
  return Promise.all([
    ...[alice.address, bob.address, store, stranger(1), token.address].flatMap((address) =>
      ["eth_getBalance", "eth_getTransactionCount", "eth_getCode"].map((method) =>
        node.rpc(method, address, block),
      ),
    ),
    ...[1, 2].map((slot) => node.rpc("eth_getStorageAt", store, word(slot), block)),
    node.rpc("eth_call", token.call("balanceOf", bob.address), block),
  ]);
}

/**
 * The blocks, transactions, receipts and logs up to a block, asked for by number and by hash.
 * @param {Node} node
 * @param {number} last
 */
export async function recordsOf(node, last) {
  const records = [await node.rpc("eth_getLogs", { fromBlock: "0x0", toBlock: toHex(last) })];
  for (let number = 0; number <= last; number++) {
    const block = await node.block(toHex(number));
    records.push(
      block,
      await node.rpc("eth_getBlockByHash", block.hash, true),
      await node.rpc("eth_getBlockReceipts", block.number),
    );
    for (const hash of block.transactions) {
      records.push(
        await node.rpc("eth_getTransactionByHash", hash),
        await node.rpc("eth_getTransactionReceipt", hash),
      );
    }
  }
  return records;
}

/**
 * The records, and each block's state, proofs, traces and fees.
 * @param {Node} node
 * @param {Contract} token
 */
export async function historyOf(node, token) {
  const head = Number(await node.rpc("eth_blockNumber"));
  const history = await recordsOf(node, head);
  for (let number = 0; number <= head; number++) {
    history.push(
      await stateOf(node, token, toHex(number)),
      await node.rpc("eth_getProof", store, [word(1)], toHex(number)),
      await node.rpc("debug_traceBlockByNumber", toHex(number), { tracer: "callTracer" }),
    );
  }
  return [...history, await node.rpc("eth_feeHistory", toHex(head), "latest", [50])];
}
