// Each of viem's test actions, with its effect.

import assert from "node:assert/strict";
import { test } from "node:test";
import * as viem from "viem";
import { alice, bob, carol } from "../support/accounts.js";
import { freshAnvil, freshNode, viemClient } from "../support/chain.js";
import { deployToken, read } from "../support/contracts.js";
import { returning, stranger, word } from "../support/evm-code.js";
import { RUST_ARTIFACTS } from "../support/paths.js";
import { until } from "../support/until.js";

const FUTURE = 4_000_000_000n;
const DAY = 86_400n;
const nobody = stranger(0);

/**
 * @param {import("node:test").TestContext} t
 * @param {string[]} flags
 */
async function setUp(t, ...flags) {
  const node = await freshNode(t, ...flags);
  const client = viemClient(viem.http(node.url, { retryCount: 0, timeout: 0 }));
  /** @param {viem.Address} account */
  const payFrom = (account) => client.sendTransaction({ account, to: bob.address, value: 1n });
  const nextBlock = () => client.mine({ blocks: 1 }).then(() => client.getBlock());

  /** Leaves Alice's nonces 0 and 5, and Carol's 0, in the pool. */
  async function fillPool() {
    await client.setAutomine(false);
    const queued = await client.sendTransaction({ to: bob.address, nonce: 5, gas: 21_000n });
    return { queued, alices: await payFrom(alice.address), carols: await payFrom(carol.address) };
  }
  return { t, node, client, payFrom, nextBlock, fillPool };
}

/**
 * By the names of the actions that each checks.
 * @type {Record<string, (chain: Awaited<ReturnType<typeof setUp>>) => Promise<void>>}
 */
const CHECKS = {
  async "setBalance addBalance"({ client }) {
    await client.setBalance({ address: nobody, value: 5n });
    await client.addBalance({ address: nobody, value: 7n });
    assert.equal(await client.getBalance({ address: nobody }), 12n);
  },
  async setNonce({ client, payFrom }) {
    await client.setNonce({ address: carol.address, nonce: 9 });
    assert.equal((await client.getTransaction({ hash: await payFrom(carol.address) })).nonce, 9);
  },
  async "setCode setStorageAt"({ client }) {
    await client.setCode({ address: nobody, bytecode: returning("0x600354") });
    await client.setStorageAt({ address: nobody, index: 3, value: word(8) });
    assert.equal((await client.call({ to: nobody })).data, word(8));
  },
  async "dealErc20 setErc20Allowance"({ node, client }) {
    const { address: token, call } = await deployToken(node, RUST_ARTIFACTS);
    await client.dealErc20({ address: bob.address, token, amount: 50n });
    await client.setErc20Allowance({
      owner: bob.address,
      spender: alice.address,
      token,
      amount: 30n,
    });
    await node.send(call("transferFrom", bob.address, carol.address, 20n));
    assert.equal(await read(node, call("balanceOf", bob.address)), 30n);
    assert.equal(await read(node, call("allowance", bob.address, alice.address)), 10n);
    await assert.rejects(client.dealErc20({ address: bob.address, token: nobody, amount: 1n }));
  },
  async "impersonateAccount stopImpersonatingAccount"({ node, client, payFrom }) {
    await client.setBalance({ address: nobody, value: viem.parseEther("1") });
    await client.impersonateAccount({ address: nobody });
    assert.equal((await node.receipt(await payFrom(nobody))).from, nobody);
    await client.stopImpersonatingAccount({ address: nobody });
    await assert.rejects(payFrom(nobody));
  },
  async setAutoImpersonate({ node, client, payFrom }) {
    await client.setBalance({ address: nobody, value: viem.parseEther("1") });
    await client.setAutoImpersonate(true);
    assert.equal((await node.receipt(await payFrom(nobody))).from, nobody);
    await client.setAutoImpersonate(false);
    await assert.rejects(payFrom(nobody));
  },
  async sendUnsignedTransaction({ node, client }) {
    await client.setBalance({ address: nobody, value: viem.parseEther("1") });
    const hash = await client.sendUnsignedTransaction({ from: nobody, to: stranger(1), value: 3n });
    assert.equal((await node.receipt(hash)).from, nobody);
    assert.equal(await client.getBalance({ address: stranger(1) }), 3n);
  },
  async "setAutomine getAutomine"({ node, client, payFrom }) {
    assert.equal(await client.getAutomine(), true);
    await client.setAutomine(false);
    assert.equal(await client.getAutomine(), false);
    const waiting = await payFrom(alice.address);
    assert.equal(await node.rpc("eth_getTransactionReceipt", waiting), null);
    await client.setAutomine(true);
    await node.receipt(await payFrom(alice.address));
    assert.equal((await node.receipt(waiting)).blockNumber, "0x1");
  },
  async "setIntervalMining getIntervalMining"({ client }) {
    await client.setIntervalMining({ interval: 1 });
    assert.equal(await client.getIntervalMining(), 1);
    await until(() => client.getBlockNumber());
    await client.setIntervalMining({ interval: 0 });
    assert.equal(await client.getIntervalMining(), null);
  },
  async mine({ client }) {
    await client.mine({ blocks: 3, interval: Number(DAY) });
    const [head, parent] = [await client.getBlock(), await client.getBlock({ blockNumber: 2n })];
    assert.deepEqual([head.number, (head.timestamp - parent.timestamp) / DAY], [3n, 1n]);
  },
  async "getTxpoolStatus getTxpoolContent inspectTxpool"({ client, fillPool }) {
    const { queued, carols } = await fillPool();
    assert.deepEqual(await client.getTxpoolStatus(), { pending: 2, queued: 1 });
    const [first, third] = [alice, carol].map(({ address }) => viem.toHex(viem.toBytes(address)));
    const content = await client.getTxpoolContent();
    assert.deepEqual(
      [content.queued[first][5].hash, content.pending[third][0].hash],
      [queued, carols],
    );
    assert.match((await client.inspectTxpool()).pending[third][0], /: 1 wei \+ 21000 gas/);
  },
  async dropTransaction({ client, fillPool, nextBlock }) {
    const { alices, carols } = await fillPool();
    await client.dropTransaction({ hash: carols });
    assert.deepEqual((await nextBlock()).transactions, [alices]);
  },
  async removePoolTransactions({ client, fillPool, nextBlock }) {
    const { carols } = await fillPool();
    await client.removePoolTransactions({ address: alice.address });
    assert.deepEqual(await client.getTxpoolStatus(), { pending: 1, queued: 0 });
    assert.deepEqual((await nextBlock()).transactions, [carols]);
  },
  async dropAllTransactions({ client, fillPool }) {
    await fillPool();
    await client.dropAllTransactions();
    assert.deepEqual(await client.getTxpoolStatus(), { pending: 0, queued: 0 });
  },
  async "setNextBlockTimestamp increaseTime"({ client, nextBlock }) {
    await client.setNextBlockTimestamp({ timestamp: FUTURE });
    assert.equal((await nextBlock()).timestamp, FUTURE);
    await client.increaseTime({ seconds: Number(2n * DAY + DAY / 2n) });
    assert.equal(((await nextBlock()).timestamp - FUTURE) / DAY, 2n);
  },
  async setTime({ client, nextBlock }) {
    await client.setTime({ timestamp: FUTURE + DAY / 2n + DAY });
    assert.equal(((await nextBlock()).timestamp - FUTURE) / DAY, 1n);
  },
  async "setBlockTimestampInterval removeBlockTimestampInterval"({ client, nextBlock }) {
    await client.setBlockTimestampInterval({ interval: Number(DAY) });
    const [first, second] = [await nextBlock(), await nextBlock()];
    assert.equal(second.timestamp - first.timestamp, DAY);
    await client.removeBlockTimestampInterval();
    assert.equal(((await nextBlock()).timestamp - second.timestamp) / DAY, 0n);
  },
  async "setBlockGasLimit setCoinbase setNextBlockBaseFeePerGas"({ client, nextBlock }) {
    await client.setBlockGasLimit({ gasLimit: 5_000_000n });
    await client.setCoinbase({ address: nobody });
    await client.setNextBlockBaseFeePerGas({ baseFeePerGas: 800n });
    for (const fee of [800n, 700n]) {
      const { gasLimit, miner, baseFeePerGas } = await nextBlock();
      assert.deepEqual([gasLimit, miner, baseFeePerGas], [5_000_000n, nobody, fee]);
    }
  },
  async setMinGasPrice({ t }) {
    // It is for chains without a base fee.
    const { client } = await setUp(t, "--hardfork", "berlin");
    await client.setMinGasPrice({ gasPrice: viem.parseGwei("50") });
    assert.equal(await client.getGasPrice(), viem.parseGwei("50"));
  },
  async setChainId({ client }) {
    await client.setChainId({ chainId: 55 });
    assert.equal(await client.getChainId(), 55);
    assert.equal((await client.call({ data: returning("0x46") })).data, word(55));
  },
  async setLoggingEnabled({ node, client }) {
    // The log tells of Rust contracts that halt, as this one does for lack of gas.
    const token = await deployToken(node, RUST_ARTIFACTS);
    const starved = { ...token.call("transfer", bob.address, 1n), gas: viem.toHex(23_000) };
    await client.setLoggingEnabled(false);
    const quiet = await node.rpc("eth_sendTransaction", starved);
    await client.setLoggingEnabled(true);
    const logged = await node.rpc("eth_sendTransaction", starved);
    await until(() => node.log.includes(logged));
    assert.ok(!node.log.includes(quiet));
  },
  async getMetadata({ client, nextBlock }) {
    const { hash } = await nextBlock();
    const { chainId, latestBlockHash, latestBlockNumber, forkedNetwork } =
      await client.getMetadata();
    assert.deepEqual(
      [chainId, latestBlockHash, latestBlockNumber, forkedNetwork],
      [31337, hash, 1n, undefined],
    );
  },
  async "snapshot revert"({ node, client, payFrom }) {
    const id = await client.snapshot();
    await node.receipt(await payFrom(alice.address));
    await client.revert({ id });
    assert.deepEqual(
      [await client.getBlockNumber(), await client.getTransactionCount(alice)],
      [0n, 0],
    );
  },
  async rollback({ node, client, payFrom }) {
    const kept = await node.receipt(await payFrom(alice.address));
    const lost = await node.receipt(await payFrom(alice.address));
    await client.rollback({ depth: 1 });
    assert.equal((await client.getBlock()).hash, kept.blockHash);
    assert.equal(await client.getTransactionCount(alice), 1);
    assert.equal(await node.rpc("eth_getTransactionReceipt", lost.transactionHash), null);
  },
  async reorg({ node, client, payFrom }) {
    for (let block = 1; block <= 3; block++) await node.receipt(await payFrom(alice.address));
    const transaction = { from: carol.address, to: nobody, value: 4n };
    await client.reorg({ depth: 2, transactions: [{ block: 1, transaction }] });
    assert.deepEqual(
      [await client.getBlockNumber(), await client.getTransactionCount(alice)],
      [3n, 1],
    );
    assert.equal(await client.getBalance({ address: nobody, blockNumber: 2n }), 0n);
    assert.equal(await client.getBalance({ address: nobody }), 4n);
  },
  async "dumpState loadState"({ t, client }) {
    await client.setBalance({ address: nobody, value: 5n });
    const other = (await setUp(t)).client;
    await other.loadState({ state: await client.dumpState() });
    assert.equal(await other.getBalance({ address: nobody }), 5n);
  },
  async reset({ t, node, client, payFrom }) {
    await node.receipt(await payFrom(alice.address));
    await client.reset();
    assert.deepEqual(
      [await client.getBlockNumber(), await client.getTransactionCount(alice)],
      [0n, 0],
    );
    const upstream = await freshAnvil(t);
    for (const _ of [1, 2]) await upstream.send({ from: bob.address, to: nobody, value: "0x3" });
    await client.reset({ jsonRpcUrl: upstream.url, blockNumber: 1n });
    assert.equal(await client.getBalance({ address: nobody }), 3n);
  },
  async setRpcUrl({ t }) {
    const first = await freshAnvil(t);
    await first.send({ from: bob.address, to: nobody, value: "0x3" });
    const second = await freshAnvil(t);
    await second.rpc("anvil_loadState", await first.rpc("anvil_dumpState"));
    const { client } = await setUp(t, "--fork-url", first.url);
    await client.setRpcUrl(second.url);
    await first.stop();
    assert.equal(await client.getBalance({ address: nobody }), 3n);
  },
};

test("every test action has a check", () => {
  const client = viem.createClient({ transport: viem.custom({ request: assert.fail }) });
  const actions = Object.keys(viem.testActions({ mode: "anvil" })(client));
  const checked = Object.keys(CHECKS).flatMap((names) => names.split(" "));
  assert.deepEqual(checked.sort(), actions.sort());
});

for (const [names, check] of Object.entries(CHECKS)) {
  test(names, async (t) => check(await setUp(t)));
}
