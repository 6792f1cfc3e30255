import assert from "node:assert/strict";
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  assertFails,
  assertSucceeds,
  awaitLine,
  EXAMPLE,
  HARDHAT,
  Project,
  R55,
  run,
  start,
} from "./support.ts";

const project = new Project("network");

test("each connection has a chain of its own, with the network's settings", async () => {
  project.configure(`networks: {
    evm: { type: "edr-simulated" },
    tuned: {
      type: "edr-simulated",
      chainId: 55,
      gas: 50_000,
      accounts: { count: 2, accountsBalance: 7n * 10n ** 18n, mnemonic: "${"abandon ".repeat(11)}about" },
      r55: { args: ["--gas-limit", configVariable("GAS_LIMIT")] },
    },
  }`);
  const script = project.script(`
    const [first, second] = [await network.create(), await network.create()];
    await first.networkHelpers.mine(3);
    assert.equal(await first.networkHelpers.time.latestBlock(), 3);
    assert.equal(await second.networkHelpers.time.latestBlock(), 0);
    assert.equal((await first.provider.send("eth_accounts")).length, 20);
    await first.provider.send("anvil_mine");
    await first.close();

    const evm = await network.create("evm");
    await assert.rejects(evm.provider.send("anvil_mine"), /not supported/);

    const { provider } = await network.create("tuned");
    const [sender, to, ...others] = await provider.send("eth_accounts");
    assert.deepEqual([sender.toLowerCase(), others], ["0x9858effd232b4033e47d90003d41ec34ecaeda94", []]);
    assert.equal(Number(await provider.send("eth_chainId")), 55);
    assert.equal(Number(await provider.send("eth_getBalance", [to, "latest"])), 7e18);
    await provider.send("eth_sendTransaction", [{ to }]);
    const block = await provider.send("eth_getBlockByNumber", ["latest", true]);
    assert.deepEqual([block.gasLimit, block.transactions[0].gas].map(Number), [9_000_000, 50_000]);
    console.log("checked");`);
  assertSucceeds(await project.hardhat(script, { GAS_LIMIT: "9000000" }), /checked/);
});

test("every network helper that sets something takes effect", async () => {
  project.configure("");
  const script = project.script(`
    const { networkHelpers: helpers, provider } = await network.create();
    const [to] = await provider.send("eth_accounts");
    const account = "0x" + "55".repeat(20);
    await helpers.setCoinbase(account);
    await helpers.setBlockGasLimit(8_000_000);
    await helpers.setNextBlockBaseFeePerGas(77);
    await helpers.setPrevRandao(5);
    await helpers.mineUpTo(1);
    const block = await provider.send("eth_getBlockByNumber", ["latest", false]);
    assert.equal(block.miner, account);
    assert.deepEqual([block.gasLimit, block.baseFeePerGas, block.mixHash].map(Number), [8e6, 77, 5]);

    await helpers.setNonce(account, 9);
    await helpers.setCode(account, "0x00");
    assert.equal(await provider.send("eth_getTransactionCount", [account, "latest"]), "0x9");
    assert.equal(await provider.send("eth_getCode", [account, "latest"]), "0x00");

    await provider.send("evm_setAutomine", [false]);
    const hash = await provider.send("eth_sendTransaction", [{ to }]);
    assert.equal(await helpers.dropTransaction(hash), true);
    assert.equal(await helpers.dropTransaction(hash), false);
    console.log("checked");`);
  assertSucceeds(await project.hardhat(script), /checked/);
});

test("a node that cannot start says why", async () => {
  project.configure('networks: { default: { type: "edr-simulated", r55: { args: ["--nope"] } } }');
  const script = project.script('await (await network.create()).provider.send("eth_chainId");');
  assertFails(await project.hardhat(script), /`r55 node` did not start/, /--nope/);
  assertFails(
    await project.hardhat(script, { R55_BIN: "no-such-r55" }),
    /Cannot run "no-such-r55"/,
  );
});

for (const ending of ["returns", "is terminated"]) {
  test(`the node stops when Hardhat ${ending}`, async () => {
    project.write("bin/r55", '#!/bin/sh\necho $$ >node.pid\nexec "$REAL_R55" "$@"\n');
    chmodSync(project.path("bin/r55"), 0o755);
    project.configure('r55: { command: "bin/r55" }');
    const script = project.script(`
      console.log("chain", await (await network.create()).provider.send("eth_chainId"));
      ${ending === "returns" ? "" : "setInterval(() => {}, 1000);"}`);
    const hardhat = start(project.root, HARDHAT, script, { REAL_R55: R55 });
    const closed = once(hardhat, "close");
    await awaitLine(hardhat, /^chain (\S+)/);
    if (ending !== "returns") hardhat.kill("SIGTERM");
    assert.deepEqual(await closed, ending === "returns" ? [0, null] : [null, "SIGTERM"]);

    const pid = readFileSync(project.path("node.pid"), "utf8").trim();
    for (let tries = 0; await isRunning(pid); tries++) {
      assert(tries < 50, "the node still runs");
      await sleep(100);
    }
  });
}

/** In a container, nothing may reap an orphan, which then stays as a zombie. */
async function isRunning(pid: string) {
  const { output } = await run(project.root, "ps", ["-o", "state=", "-p", pid]);
  return /^[^Z]/.test(output.trim());
}

test("a chain at a URL takes the helpers, Ignition and parts, and can be forked", async (t) => {
  const node = start(project.root, R55, ["node", "--port=0"]);
  t.after(() => node.kill("SIGKILL"));
  const url = `http://${await awaitLine(node, /^Listening on (\S+)/)}`;
  // Hardhat signs: the node has no key for this account.
  project.configure(`
    r55: { manifestPath: ${JSON.stringify(join(EXAMPLE, "Cargo.toml"))} },
    networks: { chain: { type: "http", url: "${url}", accounts: ["0x${"00".repeat(31)}01"] } }`);
  const hardhat = (args: string[]) => project.hardhat([...args, "--network", "chain"]);
  const fund = project.script(`
    const { networkHelpers, provider } = await network.create();
    await networkHelpers.setBalance((await provider.send("eth_accounts"))[0], 10n ** 20n);`);
  assertSucceeds(await hardhat(fund));

  project.copyFromExample("contracts/Shop.sol");
  project.copyFromExample("ignition/modules");
  const deploy = (name: string) => hardhat(["ignition", "deploy", `ignition/modules/${name}.ts`]);
  assertSucceeds(await deploy("Shop"), /Shop#Points - 0x/, /Shop#Shop - 0x/);

  assertFails(await deploy("Squares"), /npx hardhat r55 deploy-parts Squares --network chain/);
  const deployParts = () => hardhat(["r55", "deploy-parts", "Squares"]);
  assertSucceeds(await deployParts(), /Deploying the part at 0x/, /All \d parts of Squares/);
  const again = await deployParts();
  assertSucceeds(again, /All \d parts of Squares/);
  assert.doesNotMatch(again.output, /Deploying/);
  // The journal still holds the first module.
  assertSucceeds(await deploy("Squares"), /Squares#Squares - 0x/, /Shop#Points - 0x/);

  project.configure(`networks: {
    default: { type: "edr-simulated", r55: { args: ["--fork-url", configVariable("RPC_URL")] } } }`);
  const readFork = project.script(`
    import addresses from "./ignition/deployments/chain-31337/deployed_addresses.json" with { type: "json" };
    const decimals = { to: addresses["Shop#Points"], data: "0x313ce567" };
    console.log("decimals", Number(await (await network.create()).provider.send("eth_call", [decimals])));`);
  assertSucceeds(await project.hardhat(readFork, { RPC_URL: url }), /decimals 18/);
});
