import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { test } from "node:test";
import { promisify } from "node:util";
import { alice, bob, carol } from "../support/accounts.js";
import { ERC20, fingerprint, freshNode } from "../support/chain.js";
import { foundryBinary } from "../support/paths.js";

const TRANSFER = "transfer(address,uint256)";
const BALANCE_OF = "balanceOf(address)(uint256)";

/** @param {import("node:test").TestContext} t */
async function setUp(t) {
  const node = await freshNode(t);
  // Offline, cast does not ask a public database for the names of selectors.
  const env = { ETH_RPC_URL: node.url, FOUNDRY_OFFLINE: "true", NO_COLOR: "1" };
  /** @param {string[]} args */
  const cast = async (...args) =>
    (await promisify(execFile)(foundryBinary("cast"), args, { env })).stdout.trim();
  /** @param {string[]} args */
  const send = async (...args) =>
    JSON.parse(await cast("send", "--json", "--private-key", alice.key, ...args));
  const deployed = await send(
    "--create",
    ERC20.bytecode.object,
    "constructor(address)",
    alice.address,
  );
  const token = deployed.contractAddress;
  await send(token, "mint(address,uint256)", alice.address, "1000");
  return { node, cast, send, token };
}

test("cast sends each type of transaction, and reads the results", async (t) => {
  const { cast, send, token } = await setUp(t);
  const accessList = JSON.stringify([{ address: token, storageKeys: [] }]);
  const authorization = await cast("wallet", "sign-auth", token, "--private-key", carol.key);
  const types = {
    "0x0": ["--legacy"],
    "0x1": ["--legacy", "--access-list", accessList],
    "0x2": [],
    "0x4": ["--auth", authorization],
  };
  for (const [type, flags] of Object.entries(types)) {
    const receipt = await send(token, TRANSFER, bob.address, "5", ...flags);
    assert.deepEqual([receipt.status, receipt.type], ["0x1", type]);
    assert.equal(await cast("tx", receipt.transactionHash, "from"), alice.address);
  }
  await cast("send", "--unlocked", "--from", bob.address, token, TRANSFER, carol.address, "1");
  assert.equal(await cast("call", token, BALANCE_OF, bob.address), "19");
  assert.equal(await cast("call", token, BALANCE_OF, bob.address, "--block", "3"), "5");
  assert.equal(await cast("call", carol.address, "decimals()(uint8)"), "18");
  assert.equal(await cast("code", token), ERC20.deployedBytecode.object);
  assert.equal(BigInt(await cast("storage", token, "2")), 1000n);
  assert.equal(JSON.parse(await cast("block", "--json", "--full")).transactions.length, 1);
  const event = "Transfer(address indexed, address indexed, uint256)";
  const logs = await cast("logs", "--json", "--from-block", "0", event, alice.address);
  assert.equal(JSON.parse(logs).length, 4);
});

test("cast shows why a request failed, and nothing changes", async (t) => {
  const { node, cast, send, token } = await setUp(t);
  const before = await fingerprint(node);
  const selector = await cast("sig", "ERC20InsufficientBalance(address,uint256,uint256)");
  await assert.rejects(
    cast("call", "--from", alice.address, token, TRANSFER, bob.address, "1001"),
    {
      stderr: new RegExp(`error code 3: execution reverted.*${selector}`),
    },
  );
  const payBob = [bob.address, "--gas-limit", "21000"];
  await assert.rejects(send(...payBob, "--nonce", "0"), { stderr: /nonce too low/i });
  await assert.rejects(send(...payBob, "--value", "10001ether"), { stderr: /insufficient funds/i });
  assert.deepEqual(await fingerprint(node), before);
});

test("cast steers the chain", async (t) => {
  const { cast } = await setUp(t);
  await cast("rpc", "anvil_setBalance", bob.address, "0x2a");
  await cast("rpc", "evm_setNextBlockTimestamp", "4000000000");
  await cast("rpc", "evm_mine");
  assert.equal(await cast("balance", bob.address), "42");
  assert.equal(await cast("block", "--field", "timestamp"), "4000000000");
  assert.equal(await cast("chain-id"), "31337");
});
