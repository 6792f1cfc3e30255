import assert from "node:assert/strict";
import { test } from "node:test";
import {
  Contract,
  ContractFactory,
  isError,
  JsonRpcProvider,
  parseEther,
  Wallet,
  WebSocketProvider,
} from "ethers";
import { alice, bob, carol } from "../support/accounts.js";
import { ERC20, fingerprint, freshNode, SUPPLY } from "../support/chain.js";
import { until } from "../support/until.js";

const ABI = JSON.stringify(ERC20.abi);

/** @param {import("node:test").TestContext} t */
async function setUp(t) {
  const node = await freshNode(t);
  // With its cache, ethers reuses a nonce on a chain that mines at once.
  const provider = new JsonRpcProvider(node.url, undefined, {
    cacheTimeout: -1,
    pollingInterval: 20,
  });
  t.after(() => provider.destroy());
  const wallet = new Wallet(alice.key, provider);
  const deployed = await new ContractFactory(ABI, ERC20.bytecode, wallet).deploy(wallet);
  await deployed.waitForDeployment();
  const token = new Contract(deployed.target, ABI, wallet);
  await (await token.mint(wallet, SUPPLY)).wait();
  return { node, provider, wallet, token };
}

test("ethers sends each type of transaction, and reads the past", async (t) => {
  const { provider, token } = await setUp(t);
  const accessList = [{ address: token.target, storageKeys: [] }];
  const authorizationList = [await new Wallet(carol.key, provider).authorize({ address: token })];
  for (const fields of [
    { type: 0 },
    { type: 1, accessList },
    { type: 2 },
    { type: 4, authorizationList },
  ]) {
    const receipt = await (await token.transfer(bob.address, 5n, fields)).wait();
    assert.deepEqual([receipt.status, receipt.type], [1, fields.type]);
    assert.deepEqual([...receipt.logs[0].args], [alice.address, bob.address, 5n]);
    assert.equal((await receipt.getTransaction()).from, alice.address);
  }
  assert.equal(await new Contract(carol.address, ABI, provider).decimals(), 18n);
  assert.equal(await token.balanceOf(bob.address), 20n);
  assert.equal(await token.balanceOf(bob.address, { blockTag: 3 }), 5n);
  const logs = await token.queryFilter(token.filters.Transfer(null, bob.address));
  assert.deepEqual(
    logs.map((log) => log.blockNumber),
    [3, 4, 5, 6],
  );
});

test("ethers sends through an account of the node", async (t) => {
  const { provider, token } = await setUp(t);
  const asBob = new Contract(token.target, ABI, await provider.getSigner(1));
  await (await asBob.approve(carol.address, 9n)).wait();
  assert.equal(await token.allowance(bob.address, carol.address), 9n);
});

test("ethers decodes a custom error, and reports a mined revert", async (t) => {
  const { token } = await setUp(t);
  await assert.rejects(token.transfer.staticCall(bob.address, SUPPLY + 1n), (error) => {
    assert.ok(isError(error, "CALL_EXCEPTION"));
    assert.equal(error.revert?.name, "ERC20InsufficientBalance");
    assert.deepEqual([...error.revert.args], [alice.address, SUPPLY, SUPPLY + 1n]);
    return true;
  });
  const sent = await token.transfer(bob.address, SUPPLY + 1n, { gasLimit: 100_000 });
  await assert.rejects(
    sent.wait(),
    (error) => isError(error, "CALL_EXCEPTION") && error.receipt?.status === 0,
  );
});

test("refused transactions raise ethers' own errors and change nothing", async (t) => {
  const { node, wallet } = await setUp(t);
  const before = await fingerprint(node);
  const to = bob.address;
  await assert.rejects(wallet.sendTransaction({ to, nonce: 0, gasLimit: 21000 }), {
    code: "NONCE_EXPIRED",
  });
  for (const gasLimit of [21000, undefined]) {
    const sent = wallet.sendTransaction({ to, value: parseEther("10001"), gasLimit });
    await assert.rejects(sent, { code: "INSUFFICIENT_FUNDS" });
  }
  assert.deepEqual(await fingerprint(node), before);
});

test("ethers hears events over a WebSocket", async (t) => {
  const { node, token } = await setUp(t);
  const provider = new WebSocketProvider(node.wsUrl);
  /** @type {unknown[]} */
  const heard = [];
  await new Contract(token.target, ABI, provider).on("Transfer", (_from, to, value) =>
    heard.push([to, value]),
  );
  // ethers does not say when its subscription stands, so send until one is heard.
  await until(async () => {
    await (await token.transfer(bob.address, 0n)).wait();
    return heard.length > 0;
  });
  assert.deepEqual(heard[0], [bob.address, 0n]);
});
