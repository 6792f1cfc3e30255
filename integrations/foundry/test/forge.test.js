import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, beforeEach, describe, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { createProject } from "./support/project.js";
import { foundryBinary, R55, run, startNode } from "./support/tools.js";

// The node has no key for this account, as a real chain's would not.
const KEY = `0x${"00".repeat(31)}01`;
const OWNER = "0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf";
const UNLOCKED = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";
const SIGNED = ["--broadcast", "--private-key", KEY];

const cwd = await createProject();
const node = await startNode();
after(node.stop);
await node.rpc("anvil_setBalance", OWNER, "0x56bc75e2d63100000");

/**
 * @param {"cast" | "forge"} tool
 * @param {string[]} args
 */
const foundry = (tool, args, env = {}) => run(foundryBinary(tool), args, { cwd, env });
/**
 * @param {string} contract
 * @param {string[]} args
 */
const script = (contract, args, env = {}) =>
  foundry("forge", ["script", contract, "--rpc-url", node.url, ...args], env);
/** @param {string[]} call A function of `Cases`, and its arguments. */
const runCase = (...call) => script("Cases", [...SIGNED, "--sig", ...call]);
const sentBy = async (account = OWNER) =>
  Number(await node.rpc("eth_getTransactionCount", account, "pending"));
/** @param {string} points */
const supplyOf = async (points) =>
  BigInt(await node.rpc("eth_call", { to: points, data: "0x18160ddd" }, "latest"));

/**
 * One of the values that a script, which must succeed, returned.
 * @param {{ succeeded: boolean, output: string }} outcome
 * @param {string} name
 */
function returned({ succeeded, output }, name) {
  assert(succeeded, output);
  const value = new RegExp(`^${name}: \\w+ (\\S+)`, "m").exec(output)?.[1];
  assert(value, output);
  return value;
}

/**
 * @param {{ succeeded: boolean, output: string }} outcome
 * @param {RegExp} reason
 */
function assertFails({ succeeded, output }, reason) {
  // Forge's trace holds whole artifacts.
  const brief = output.replace(/^(.{500}).+$/gm, "$1");
  assert(!succeeded, brief);
  assert.match(brief, reason);
}

/** Deploys a token and then stops mining. Returns once a script is waiting for its `mint`. */
async function startUnminedMint() {
  const points = returned(await script("Deploy", SIGNED), "points");
  await node.rpc("evm_setAutomine", false);
  let ended = false;
  const outcome = runCase("mint(address)", points).finally(() => {
    ended = true;
  });
  while (!ended && (await sentBy()) < 3) await sleep(50);
  await sleep(700);
  assert(!ended, "the script did not wait");
  return { points, outcome };
}

describe("Foundry", () => {
  let snapshot = "";
  beforeEach(async () => {
    snapshot = await node.rpc("evm_snapshot");
  });
  afterEach(async () => {
    await node.rpc("evm_revert", snapshot);
    await node.rpc("evm_setAutomine", true);
  });

  test("a script deploys, sends and calls with a private key", async () => {
    const outcome = await script("Deploy", SIGNED);
    assert.equal(returned(outcome, "balance"), "100");
    assert.equal(await supplyOf(returned(outcome, "points")), 100n);
    assert.equal(await sentBy(), 2);
  });

  test("a keystore signs", async () => {
    const wallet = ["--keystore-dir", cwd, "--private-key", KEY, "--unsafe-password", "secret"];
    assert((await foundry("cast", ["wallet", "import", "owner", ...wallet])).succeeded);
    const keystore = ["--keystore", join(cwd, "owner"), "--password", "secret"];
    const outcome = await script("Deploy", ["--broadcast", "--sender", OWNER, ...keystore]);
    assert.equal(returned(outcome, "balance"), "100");
    assert.equal(await sentBy(), 2);
  });

  test("the node signs for its own accounts, and for no other", async () => {
    const outcome = await script("Deploy", ["--broadcast", "--sender", UNLOCKED, "--unlocked"]);
    assert.equal(returned(outcome, "balance"), "100");
    assert.equal(await sentBy(UNLOCKED), 2);
    assertFails(await script("Deploy", ["--broadcast", "--sender", OWNER]), /forge has no key for/);
  });

  test("a constructor and a method take ether", async () => {
    const lock = returned(await runCase("withValue()"), "lock");
    assert.equal(BigInt(await node.rpc("eth_getBalance", lock, "latest")), 10n ** 18n + 5n);
  });

  test("a large contract's parts are paid for once", async () => {
    const { parts } = JSON.parse(readFileSync(join(cwd, "target/r55/Squares.json"), "utf8"));
    for (const deployments of [1, 2]) {
      assert.equal(returned(await runCase("inParts()"), "square"), "99980001");
      assert.equal(await sentBy(), parts.length + deployments);
    }
  });

  test("parts are not sent to a chain that lacks the proxy", async () => {
    await node.rpc("anvil_setCode", "0x4e59b44847b379578588920cA78FbF26c0B4956C", "0x");
    assertFails(await runCase("inParts()"), /the chain has no deployment proxy/);
    assert.equal(await sentBy(), 0);
  });

  test("a Solidity constructor calls a Rust contract", async () => {
    assert.equal(returned(await runCase("solidityThatCallsRust()"), "name"), '"Points"');
  });

  test("a revert stops the script with its reason, and is not sent", async () => {
    assertFails(await runCase("failingConstructor()"), /script failed: the time has passed/);
    assertFails(await runCase("failingSend()"), /failed: ERC20InsufficientBalance\(\w+, 0, 7\)/);
    assertFails(await runCase("failingCall()"), /script failed: panic: division .*0x12/);
    assert.equal(await sentBy(), 2);
  });

  test("tryCall returns a revert's data", async () => {
    const outcome = await runCase("caughtRevert()");
    assert.equal(returned(outcome, "success"), "false");
    assert.equal(returned(outcome, "result"), `0x118cdaa7${"7".padStart(64, "0")}`);
  });

  test("nothing is sent without --broadcast, or to an empty account", async () => {
    assertFails(await script("Deploy", ["--private-key", KEY]), /need `forge script --broadcast`/);
    assertFails(await runCase("mint(address)", UNLOCKED), /the chain has no contract at 0xf39F/);
    assert.equal(await sentBy(), 0);
  });

  test("a script waits for its transaction to be mined", async () => {
    const { points, outcome } = await startUnminedMint();
    await node.rpc("evm_mine");
    assert((await outcome).succeeded);
    assert.equal(await supplyOf(points), 101n);
  });

  test("a transaction that fails only when mined stops the script", async () => {
    const { points, outcome } = await startUnminedMint();
    await node.rpc("anvil_setCode", points, "0xfe");
    await node.rpc("evm_mine");
    assertFails(await outcome, /was mined, and failed/);
  });

  test("forge's own broadcasts may follow, but not come first", async () => {
    assertFails(await runCase("broadcastBefore()"), /forge holds a broadcast of this sender/);
    assert.equal(await sentBy(), 0);
    const plain = returned(await runCase("broadcastAfter()"), "plain");
    assert.notEqual(await node.rpc("eth_getCode", plain, "latest"), "0x");
    assert.equal(await sentBy(), 2);
  });

  test("a script that forge runs twice sends once, and reads the same both times", async () => {
    const outcome = await script("RunTwice", ["--broadcast"], { OWNER_KEY: KEY });
    assert.equal(returned(outcome, "supplyBefore"), "0");
    assert.equal(readFileSync(join(cwd, "runs.txt"), "utf8"), "run\nrun\n");
    assert.equal(await supplyOf(returned(outcome, "points")), 8n);
    // The library's two, then forge's: the linked library and a contract.
    assert.equal(await sentBy(), 4);
  });

  test("Foundry's own EVM halts on Rust code, as the docs say", async () => {
    const points = returned(await script("Deploy", SIGNED), "points");
    const halt = /OpcodeNotFound/;
    assertFails(await runCase("directCall(address)", points), halt);

    const fork = await foundry("forge", ["test", "-vvv", "--fork-url", node.url], {
      POINTS: points,
    });
    assertFails(fork, halt);
    assert.match(fork.output, /\[PASS\] test_ThroughTheChain/);

    const { transactions } = await node.rpc("eth_getBlockByNumber", "latest", false);
    const cast = async (/** @type {string[]} */ ...args) =>
      (await foundry("cast", [...args, "--rpc-url", node.url], { FOUNDRY_OFFLINE: "true" })).output;
    assert.match(await cast("run", transactions[0]), halt);
    assert.match(await cast("call", points, "totalSupply()", "--trace"), halt);
    assert.match(await cast("call", points, "totalSupply()(uint256)"), /^100$/m);
  });

  test("r55 check-upgrade reads forge's output", async () => {
    const build = [
      "build",
      "script/Layouts.sol",
      "--build-info",
      "--extra-output",
      "storageLayout",
    ];
    assert((await foundry("forge", build)).succeeded);
    const check = (/** @type {string} */ name) =>
      run(
        R55,
        ["check-upgrade", "--strict", `out/Layouts.sol/${name}.json`, "target/r55/TimeLock.json"],
        { cwd },
      );
    const same = await check("SameLayout");
    assert(same.succeeded, same.output);
    assertFails(await check("SwappedLayout"), /swapped/);
  });
});
