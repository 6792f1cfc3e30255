import assert from "node:assert/strict";
import { test } from "node:test";
import * as viem from "viem";
import { alice, bob, carol } from "../support/accounts.js";
import { chainWithToken, rejection, SUPPLY, viemClient } from "../support/chain.js";
import { until } from "../support/until.js";

const event = viem.getAbiItem({ abi: viem.erc20Abi, name: "Transfer" });

/** @param {{ args: { value?: bigint } }[]} logs */
const amounts = (logs) => logs.map((log) => log.args.value);

test("calls, storage, code, balances and nonces are kept for past blocks", async (t) => {
  const { client, token, transfer, balanceOf } = await chainWithToken(t);
  await transfer(bob.address, 10n);
  await transfer(bob.address, 20n);
  const held = await Promise.all([1n, 2n, 3n, 4n].map((block) => balanceOf(alice.address, block)));
  assert.deepEqual(held, [0n, SUPPLY, SUPPLY - 10n, SUPPLY - 30n]);
  const slot = viem.keccak256(viem.concat([viem.pad(bob.address), viem.zeroHash]));
  assert.equal(await client.getStorageAt({ ...token, slot, blockNumber: 3n }), viem.pad("0x0a"));
  assert.equal(await client.getCode({ ...token, blockNumber: 0n }), undefined);
  assert.equal(await client.getBalance({ ...alice, blockNumber: 0n }), viem.parseEther("10000"));
  assert.equal(await client.getTransactionCount({ ...alice, blockNumber: 3n }), 3);
  await assert.rejects(balanceOf(alice.address, 5n));
});

test("blocks form a chain, and agree with their receipts", async (t) => {
  const { client, transfer } = await chainWithToken(t);
  const receipt = await transfer(bob.address, 1n);
  const block = await client.getBlock({ blockHash: receipt.blockHash, includeTransactions: true });
  const parent = await client.getBlock({ blockNumber: 2n });
  assert.deepEqual([block.number, block.parentHash], [3n, parent.hash]);
  assert.deepEqual([block.gasUsed, block.logsBloom], [receipt.gasUsed, receipt.logsBloom]);
  assert.deepEqual(
    block.transactions.map(({ hash }) => hash),
    [receipt.transactionHash],
  );
  await rejection(client.getBlock({ blockNumber: 4n }), viem.BlockNotFoundError);
  await rejection(client.getTransaction({ hash: viem.zeroHash }), viem.TransactionNotFoundError);
});

test("logs are selected by range, block hash, address and topic", async (t) => {
  const { client, token, transfer } = await chainWithToken(t);
  const { blockHash } = await transfer(bob.address, 1n);
  await transfer(carol.address, 2n);
  /** @param {object} query */
  const find = async (query) => amounts(await client.getLogs({ event, ...query }));
  assert.deepEqual(await find({ fromBlock: 0n, address: token.address }), [SUPPLY, 1n, 2n]);
  assert.deepEqual(await find({ fromBlock: 0n, address: bob.address }), []);
  assert.deepEqual(await find({ fromBlock: 2n, toBlock: 3n }), [SUPPLY, 1n]);
  assert.deepEqual(await find({ blockHash }), [1n]);
  assert.deepEqual(await find({}), [2n]);
  const to = [alice.address, carol.address];
  assert.deepEqual(await find({ fromBlock: 0n, args: { to } }), [SUPPLY, 2n]);
});

test("a filter reports each change once, until it is removed", async (t) => {
  const { client, transfer } = await chainWithToken(t);
  const logs = { filter: await client.createEventFilter({ event, args: { to: bob.address } }) };
  const blocks = { filter: await client.createBlockFilter() };
  const pending = { filter: await client.createPendingTransactionFilter() };
  const receipts = [await transfer(bob.address, 1n), await transfer(carol.address, 2n)];
  assert.deepEqual(amounts(await client.getFilterChanges(logs)), [1n]);
  assert.deepEqual(await client.getFilterChanges(logs), []);
  assert.deepEqual(
    await client.getFilterChanges(blocks),
    receipts.map((r) => r.blockHash),
  );
  assert.deepEqual(
    await client.getFilterChanges(pending),
    receipts.map((r) => r.transactionHash),
  );
  assert.equal(await client.uninstallFilter(logs), true);
  assert.equal(await client.uninstallFilter(logs), false);
});

test("a WebSocket pushes new heads and matching logs", async (t) => {
  const { node, transfer } = await chainWithToken(t);
  const client = viemClient(viem.webSocket(node.wsUrl, { reconnect: false, keepAlive: false }));
  /** @type {{ heads: string[], logs: string[] }} */
  const seen = { heads: [], logs: [] };
  const heads = await client.transport.subscribe({
    params: ["newHeads"],
    onData: (/** @type {{ result: viem.RpcBlock<"latest"> }} */ { result }) =>
      seen.heads.push(result.hash),
  });
  const topics = viem.encodeEventTopics({ abi: [event], args: { to: carol.address } });
  await client.transport.subscribe({
    params: ["logs", { topics }],
    onData: (/** @type {{ result: viem.RpcLog }} */ { result }) => seen.logs.push(result.data),
  });
  const receipts = [await transfer(bob.address, 1n), await transfer(carol.address, 2n)];
  await until(() => seen.heads.length >= 2 && seen.logs.length >= 1);
  assert.deepEqual(seen, { heads: receipts.map((r) => r.blockHash), logs: [viem.pad("0x02")] });
  assert.equal((await heads.unsubscribe()).result, true);
  assert.equal(await client.getBlockNumber(), 4n);
});

test("the fee history gives each block's base fee and tip, and the next base fee", async (t) => {
  const { client, mined, transfer } = await chainWithToken(t);
  await mined(client.sendTransaction({ to: bob.address, maxPriorityFeePerGas: 77n }));
  const history = await client.getFeeHistory({ blockCount: 2, rewardPercentiles: [50] });
  await transfer(bob.address, 1n);
  const blocks = await Promise.all(
    [2n, 3n, 4n].map((blockNumber) => client.getBlock({ blockNumber })),
  );
  assert.equal(history.oldestBlock, 2n);
  assert.deepEqual(
    history.baseFeePerGas,
    blocks.map((block) => block.baseFeePerGas),
  );
  assert.deepEqual(history.reward?.[1], [77n]);
  assert.equal(history.gasUsedRatio[1], 21000 / Number(blocks[1].gasLimit));
});

test("a snapshot takes back state, blocks, receipts and logs, once", async (t) => {
  const { node, client, transfer, balanceOf } = await chainWithToken(t);
  const id = await client.snapshot();
  const { transactionHash: hash } = await transfer(bob.address, 1n);
  await client.setBalance({ address: carol.address, value: 5n });
  const later = await client.snapshot();
  await client.revert({ id });
  assert.equal(await client.getBlockNumber(), 2n);
  assert.equal(await client.getBalance(carol), viem.parseEther("10000"));
  await rejection(client.getTransactionReceipt({ hash }), viem.TransactionReceiptNotFoundError);
  assert.deepEqual(
    [await node.rpc("evm_revert", id), await node.rpc("evm_revert", later)],
    [false, false],
  );
  await transfer(carol.address, 2n);
  assert.equal(await balanceOf(bob.address, 3n), 0n);
  assert.deepEqual(amounts(await client.getLogs({ event, fromBlock: 3n })), [2n]);
});

test("blocks are mined on demand, at the time asked for", async (t) => {
  const { client, transfer } = await chainWithToken(t);
  const timestamp = 4_000_000_000n;
  await client.setNextBlockTimestamp({ timestamp });
  await transfer(bob.address, 1n);
  assert.equal((await client.getBlock()).timestamp, timestamp);
  await client.increaseTime({ seconds: 86_400 });
  await client.mine({ blocks: 3 });
  const block = await client.getBlock();
  assert.deepEqual([block.number, block.transactions], [6n, []]);
  assert.equal((block.timestamp - timestamp + 1n) / 3600n, 24n);
  await assert.rejects(client.setNextBlockTimestamp({ timestamp }));
});

test("a balance that is set can be spent", async (t) => {
  const { client, mined } = await chainWithToken(t);
  const value = viem.parseEther("50000");
  await client.setBalance({ address: alice.address, value: 2n * value });
  await mined(client.sendTransaction({ to: bob.address, value }));
  assert.equal(await client.getBalance(bob), viem.parseEther("60000"));
});
