import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import solc from "solc";
import { ContractFunctionRevertedError } from "viem";
import { alice, bob } from "../support/accounts.js";
import { chainWithToken, rejection } from "../support/chain.js";
import { ROOT, RUST_ARTIFACTS, readArtifact } from "../support/paths.js";

const SPENDER = `// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;
import {IERC20} from "IERC20.sol";

contract Spender {
    function pay(IERC20 token, address to, uint256 amount) external returns (uint256) {
        require(token.transferFrom(msg.sender, to, amount));
        return token.balanceOf(to);
    }
}`;

/** @param {string} file */
const generated = (file) => readFileSync(join(RUST_ARTIFACTS, file), "utf8");

/** From their sources, since the artifacts' directory holds other contracts too. */
function exampleContracts() {
  const examples = join(ROOT, "examples");
  return readdirSync(examples, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".rs"))
    .flatMap((file) => [
      ...readFileSync(join(examples, file), "utf8").matchAll(/^#\[contract.*\s+impl (\w+)/gm),
    ])
    .map(([, name]) => name);
}

/**
 * @param {string} name
 * @param {string} content
 */
function compile(name, content) {
  const outputSelection = { "*": { "*": ["abi", "evm.bytecode.object", "evm.methodIdentifiers"] } };
  const input = {
    language: "Solidity",
    sources: { main: { content } },
    settings: { outputSelection },
  };
  const callbacks = { import: (/** @type {string} */ file) => ({ contents: generated(file) }) };
  const output = JSON.parse(solc.compile(JSON.stringify(input), callbacks));
  assert.deepEqual(output.errors ?? [], [], name);
  return output.contracts.main[name];
}

test("each example's interface compiles, to the selectors of its artifact", () => {
  const names = exampleContracts();
  assert.ok(names.includes("ERC20") && names.includes("AmmPair"));
  for (const name of names) {
    const { evm } = compile(`I${name}`, generated(`I${name}.sol`));
    assert.deepEqual(
      evm.methodIdentifiers,
      readArtifact(RUST_ARTIFACTS, name).methodIdentifiers,
      name,
    );
  }
});

test("Solidity calls the Rust token through its generated interface", async (t) => {
  const { abi, evm } = compile("Spender", SPENDER);
  const { client, token, deploy, mined, call, balanceOf } = await chainWithToken(t);
  const address = await deploy({ abi, bytecode: { object: `0x${evm.bytecode.object}` } });
  const args = [token.address, bob.address, 8n];
  const pay = { abi: [...abi, ...token.abi], address, functionName: "pay", args };

  const { data } = await rejection(client.simulateContract(pay), ContractFunctionRevertedError);
  assert.deepEqual(
    [data?.errorName, data?.args],
    ["ERC20InsufficientAllowance", [address, 0n, 8n]],
  );

  await mined(client.writeContract(call("approve", address, 10n)));
  assert.equal((await client.simulateContract(pay)).result, 8n);
  await mined(client.writeContract(pay));
  assert.equal(await balanceOf(bob.address), 8n);
  assert.equal(await client.readContract(call("allowance", alice.address, address)), 2n);
});
