import assert from "node:assert/strict";
import { test } from "node:test";
import * as viem from "viem";
import { alice, bob, carol } from "../support/accounts.js";
import { chainWithToken, freshNode, viemClient } from "../support/chain.js";
import { rpcCall } from "../support/node.js";

const BURST = 30;

test("a burst that the node signs gets a nonce and a block each", async (t) => {
  const { client, call, mined, balanceOf } = await chainWithToken(t);
  const transfer = { ...call("transfer", bob.address, 1n), account: alice.address };
  const receipts = await Promise.all(
    Array.from({ length: BURST }, () => mined(client.writeContract(transfer))),
  );
  assert.equal(new Set(receipts.map((receipt) => receipt.blockNumber)).size, BURST);
  assert.equal(await balanceOf(bob.address), BigInt(BURST));
});

test("a signed burst is mined whole, though its nonces arrive out of order", async (t) => {
  const { client, call, mined, balanceOf } = await chainWithToken(t);
  const transfer = { ...call("transfer", bob.address, 1n), gas: 100_000n };
  const nonces = Array.from({ length: BURST }, (_, index) => BURST + 1 - index);
  await Promise.all(nonces.map((nonce) => mined(client.writeContract({ ...transfer, nonce }))));
  assert.equal(await balanceOf(bob.address), BigInt(BURST));
});

test("a transaction sent many times at once is mined once", async (t) => {
  const { node, client } = await chainWithToken(t);
  const request = await client.prepareTransactionRequest({ to: carol.address, value: 1n });
  const raw = await client.signTransaction(request);
  await Promise.all(Array.from({ length: BURST }, () => node.reply("eth_sendRawTransaction", raw)));
  assert.equal(await client.getBalance(carol), viem.parseEther("10000") + 1n);
  assert.equal(await client.getBlockNumber(), 3n);
});

test("viem's batches get each answer to its own request", async (t) => {
  const { node, call } = await chainWithToken(t);
  const client = viemClient(viem.http(node.url, { batch: true }));
  const reads = ["symbol", "decimals", "owner"].map((name) => client.readContract(call(name)));
  assert.deepEqual(await Promise.all(reads), ["R55", 18, alice.address]);
});

test("slow calls do not hold up another client", async (t) => {
  const node = await freshNode(t);
  // The BLAKE2 precompile runs a round for each unit of gas.
  const data = viem.pad(viem.toHex(29_000_000, { size: 4 }), { dir: "right", size: 213 });
  const slow = { to: viem.pad("0x09", { size: 20 }), data };
  const batch = [1, 2, 3].map((id) => rpcCall("eth_call", [slow, "latest"], id));
  const takeTurns = async () => {
    // More than a node could give by serving them only between the slow calls.
    for (let turn = 0; turn < 3 * batch.length; turn++) await node.rpc("evm_mine");
    return "the other client";
  };
  // The node is stopped with the calls unfinished: unoptimised, they take minutes.
  assert.equal(await Promise.race([node.exchange(batch), takeTurns()]), "the other client");
});
