// anvil's usual flags. The parity tests have `--hardfork` and `--no-mining` at length.

import assert from "node:assert/strict";
import { test } from "node:test";
import { parseEther, recoverMessageAddress, toHex } from "viem";
import { mnemonicToAccount } from "viem/accounts";
import { account, alice, bob } from "../support/accounts.js";
import { freshNode, refusalToStart } from "../support/chain.js";
import { deployToken, read } from "../support/contracts.js";
import { returning } from "../support/evm-code.js";
import { RUST_ARTIFACTS } from "../support/paths.js";
import { until } from "../support/until.js";

const PAYMENT = { from: alice.address, to: bob.address, value: "0x1" };
const MNEMONIC = "zoo zoo zoo zoo zoo zoo zoo zoo zoo zoo zoo wrong";

test("--accounts, --balance and --mnemonic choose who is funded and can sign", async (t) => {
  const node = await freshNode(t, "--accounts", "3", "--balance", "7", "--mnemonic", MNEMONIC);
  const addresses = [0, 1, 2, 3].map(
    (addressIndex) => mnemonicToAccount(MNEMONIC, { addressIndex }).address,
  );
  const listed = addresses.slice(0, 3).map((address) => address.toLowerCase());
  assert.deepEqual(await node.rpc("eth_accounts"), listed);
  const balances = [...addresses, alice.address].map((address) =>
    node.rpc("eth_getBalance", address, "latest"),
  );
  const seven = toHex(parseEther("7"));
  assert.deepEqual(await Promise.all(balances), [seven, seven, seven, "0x0", "0x0"]);
  const signature = await node.rpc("personal_sign", toHex("hello"), addresses[2]);
  assert.equal(await recoverMessageAddress({ message: "hello", signature }), addresses[2]);
  assert.equal((await node.reply("eth_sendTransaction", PAYMENT)).error?.code, -32602);
});

test("--accounts may be more than ten", async (t) => {
  const node = await freshNode(t, "--accounts", "20");
  assert.equal((await node.send({ ...PAYMENT, from: account(19).address })).blockNumber, "0x1");
});

test("--gas-limit is the limit of blocks, transactions and calls", async (t) => {
  for (const limit of [100_000, 100_000_000]) {
    const node = await freshNode(t, "--gas-limit", `${limit}`);
    await node.send({ ...PAYMENT, gas: toHex(limit) });
    assert.equal(Number((await node.block()).gasLimit), limit);
    const { error } = await node.reply("eth_sendTransaction", {
      ...PAYMENT,
      gas: toHex(limit + 1),
    });
    assert.equal(error?.code, -32000);
    const gasLeft = await read(node, { data: returning("0x5a") });
    assert.ok(gasLeft < limit && gasLeft > limit - 60_000, `${gasLeft}`);
  }
});

test("--no-mining mines only when asked", async (t) => {
  const node = await freshNode(t, "--no-mining");
  const hashes = [
    await node.rpc("eth_sendTransaction", PAYMENT),
    await node.rpc("eth_sendTransaction", PAYMENT),
  ];
  await node.rpc("evm_mine");
  assert.deepEqual((await node.block("0x1")).transactions, hashes);
});

test("--block-time mines empty blocks and the pool's transactions unasked", async (t) => {
  const node = await freshNode(t, "--block-time", "1");
  assert.deepEqual(
    [await node.rpc("anvil_getAutomine"), await node.rpc("anvil_getIntervalMining")],
    [false, 1],
  );
  assert.deepEqual((await until(() => node.block("0x1"))).transactions, []);
  const raw = await node.rpc("eth_signTransaction", PAYMENT);
  assert.equal((await node.rpc("eth_sendRawTransactionSync", raw)).status, "0x1");
});

test("--block-time takes a fraction of a second", async (t) => {
  const node = await freshNode(t, "--block-time", "0.05");
  assert.equal((await until(() => node.block("0x3"))).number, "0x3");
});

test("a Rust contract runs under an older --hardfork", async (t) => {
  for (const fork of ["cancun", "prague"]) {
    const node = await freshNode(t, "--hardfork", fork);
    const token = await deployToken(node, RUST_ARTIFACTS, 9n);
    assert.equal(await read(node, token.call("balanceOf", alice.address)), 9n, fork);
  }
});

test("a bad value is refused, with the flag's name", async (t) => {
  const commands = [
    ["--block-time=0"],
    ["--block-time=-1"],
    ["--block-time=NaN"],
    ["--block-time=1e300"],
    ["--block-time=soon"],
    ["--block-time=1", "--no-mining"],
    ["--accounts=-1"],
    ["--accounts=ten"],
    ["--balance=-1"],
    [`--balance=${10n ** 70n}`],
    ["--mnemonic=no such words"],
    [`--mnemonic=${"zoo ".repeat(12).trim()}`],
    ["--gas-limit=lots"],
    [`--gas-limit=${2n ** 64n}`],
    ["--hardfork=atlantis"],
    ["--fork-url=not a url"],
    ["--fork-block-number=1"],
    ["--fork-timeout=soon"],
  ];
  for (const flags of commands) {
    await t.test(flags.join(" "), async () => {
      const name = flags[0].slice(2).split("=")[0].replaceAll("-", ".*");
      assert.match(await refusalToStart(...flags), new RegExp(name, "i"));
    });
  }
});
