import assert from "node:assert/strict";
import { test } from "node:test";
import * as viem from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { account, alice, bob, carol } from "../support/accounts.js";
import { chainWithToken, ERC20, fingerprint, rejection, SUPPLY } from "../support/chain.js";
import { RUST_ARTIFACTS, readArtifact } from "../support/paths.js";

test("a deployment leaves the artifact's code at the usual address", async (t) => {
  const { client, token, call } = await chainWithToken(t);
  assert.equal(token.address, viem.getContractAddress({ from: alice.address, nonce: 0n }));
  assert.equal(await client.getCode(token), ERC20.deployedBytecode.object);
  assert.match(ERC20.deployedBytecode.object, /^0xef52353502/);
  assert.equal(await client.readContract(call("name")), "R55 Token");
  assert.equal(await client.readContract(call("owner")), alice.address);
});

for (const type of /** @type {const} */ (["legacy", "eip2930", "eip1559"])) {
  test(`a transaction of type ${type} moves tokens and pays what its receipt says`, async (t) => {
    const { client, token, call, mined, balanceOf } = await chainWithToken(t);
    const data = viem.encodeFunctionData(call("transfer", bob.address, 7n));
    const before = await client.getBalance(alice);
    const receipt = await mined(client.sendTransaction({ to: token.address, data, type }));
    assert.deepEqual([receipt.status, receipt.type], ["success", type]);
    assert.equal(await balanceOf(bob.address), 7n);
    const paid = before - (await client.getBalance(alice));
    assert.equal(paid, receipt.gasUsed * receipt.effectiveGasPrice);

    const { input, ...sent } = await client.getTransaction({ hash: receipt.transactionHash });
    const encoded = viem.serializeTransaction({ ...sent, data: input }, sent);
    assert.equal(viem.keccak256(encoded), receipt.transactionHash);
  });
}

test("an account delegates to Rust code, which runs on the account's storage", async (t) => {
  const { client, token, call, mined } = await chainWithToken(t);
  const authorization = await client.signAuthorization({ account: bob, address: token.address });
  const asBob = { address: bob.address };
  const approve = { ...call("approve", carol.address, 5n), ...asBob };
  const sent = client.writeContract({ ...approve, authorizationList: [authorization] });
  const receipt = await mined(sent);
  assert.deepEqual([receipt.status, receipt.type], ["success", "eip7702"]);
  assert.equal(receipt.logs[0].address, bob.address.toLowerCase());
  assert.equal(await client.getCode(bob), `0xef0100${token.address.slice(2).toLowerCase()}`);
  const allowance = call("allowance", alice.address, carol.address);
  assert.equal(await client.readContract({ ...allowance, ...asBob }), 5n);
  assert.equal(await client.readContract(allowance), 0n);
});

test("the node signs for its ten funded accounts, and for no other", async (t) => {
  const { node, client, call, mined, balanceOf } = await chainWithToken(t);
  const funded = Array.from({ length: 10 }, (_, index) => account(index).address);
  assert.deepEqual(
    await viem.createWalletClient({ transport: viem.http(node.url) }).getAddresses(),
    funded,
  );
  assert.equal(await client.getBalance({ address: funded[9] }), viem.parseEther("10000"));
  const transfer = call("transfer", bob.address, 3n);
  await mined(client.writeContract({ ...transfer, account: alice.address }));
  assert.equal(await balanceOf(bob.address), 3n);
  const stranger = { from: account(10).address, to: bob.address };
  assert.equal((await node.reply("eth_sendTransaction", stranger)).error?.code, -32602);
});

test("an estimate is enough gas, and little more", async (t) => {
  const { client, call, mined } = await chainWithToken(t);
  const transfer = call("transfer", bob.address, 1n);
  const gas = await client.estimateContractGas(transfer);
  const short = await mined(client.writeContract({ ...transfer, gas: (gas * 97n) / 100n }));
  assert.equal(short.status, "reverted");
  assert.equal((await mined(client.writeContract({ ...transfer, gas }))).status, "success");
  assert.equal(await client.estimateGas({ to: bob.address, value: 1n }), 21000n);
});

test("a Rust factory deploys a token within its estimate", async (t) => {
  const { client, deploy, mined, call } = await chainWithToken(t);
  const artifact = readArtifact(RUST_ARTIFACTS, "ERC20Factory");
  const address = await deploy(artifact);
  const create = { abi: artifact.abi, address, functionName: "createToken" };
  const child = viem.getContractAddress({ from: address, nonce: 1n });
  assert.equal((await client.simulateContract(create)).result, child);
  assert.equal((await mined(client.writeContract(create))).status, "success");
  assert.equal(await client.readContract({ ...call("owner"), address: child }), address);
});

test("calls and estimates decode a custom error", async (t) => {
  const { client, call } = await chainWithToken(t);
  const tooMuch = call("transfer", bob.address, SUPPLY + 1n);
  const attempts = [
    () => client.simulateContract(tooMuch),
    () => client.estimateContractGas(tooMuch),
  ];
  for (const attempt of attempts) {
    const { data } = await rejection(attempt(), viem.ContractFunctionRevertedError);
    assert.equal(data?.errorName, "ERC20InsufficientBalance");
    assert.deepEqual(data.args, [alice.address, SUPPLY, SUPPLY + 1n]);
  }
});

test("a transaction that reverts is mined, and uses only its nonce and gas", async (t) => {
  const { client, call, mined, balanceOf } = await chainWithToken(t);
  const tooMuch = call("transfer", bob.address, SUPPLY + 1n);
  const receipt = await mined(client.writeContract({ ...tooMuch, gas: 100_000n }));
  assert.deepEqual([receipt.status, receipt.blockNumber, receipt.logs], ["reverted", 3n, []]);
  assert.ok(receipt.gasUsed < 100_000n);
  assert.equal(await client.getTransactionCount(alice), 3);
  assert.equal(await balanceOf(alice.address), SUPPLY);
});

test("refused transactions raise viem's own errors and change nothing", async (t) => {
  const { node, client } = await chainWithToken(t);
  const before = await fingerprint(node);
  const fees = { maxFeePerGas: viem.parseGwei("2"), maxPriorityFeePerGas: 0n };
  /** @param {object} change */
  const send = (change) =>
    client.sendTransaction({ to: bob.address, gas: 21000n, ...fees, ...change });
  const penniless = privateKeyToAccount(viem.keccak256("0x01"));
  await rejection(send({ nonce: 0 }), viem.NonceTooLowError);
  await rejection(send({ value: viem.parseEther("10001") }), viem.InsufficientFundsError);
  await rejection(send({ account: penniless }), viem.InsufficientFundsError);
  await rejection(send({ gas: 20999n }), viem.IntrinsicGasTooLowError);
  await rejection(send({ maxFeePerGas: 1n }), viem.FeeCapTooLowError);
  assert.deepEqual(await fingerprint(node), before);
});
