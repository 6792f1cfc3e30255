// Gives a token its holders by real transfers, hundreds in a block so that anvil can bear it.

import assert from "node:assert/strict";
import solc from "solc";
import { toHex } from "viem";
import { alice } from "../support/accounts.js";
import { contractAt, deployToken, read } from "../support/contracts.js";
import { FIRST_HOLDER } from "./transfers.js";

const HOLDERS_IN_A_BLOCK = 400;
const SOURCE = `// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

interface Token {
    function transfer(address to, uint256 amount) external returns (bool);
}

contract Airdrop {
    function drop(Token token, uint160 first, uint160 end) external {
        for (uint160 holder = first; holder < end; holder++) {
            require(token.transfer(address(holder), 1));
        }
    }
}`;

const input = {
  language: "Solidity",
  sources: { main: { content: SOURCE } },
  settings: { outputSelection: { main: { Airdrop: ["abi", "evm.bytecode.object"] } } },
};
const { abi, evm } = JSON.parse(solc.compile(JSON.stringify(input))).contracts.main.Airdrop;

/**
 * @param {import("../support/node.js").Node} node
 * @param {string} artifacts
 * @param {number} holders
 */
export async function tokenWithHolders(node, artifacts, holders) {
  const token = await deployToken(node, artifacts, 10n ** 12n);
  const creation = await node.send({ from: alice.address, data: `0x${evm.bytecode.object}` });
  const airdrop = contractAt(abi, creation.contractAddress);
  await node.send(token.call("transfer", airdrop.address, holders));
  for (let done = 0; done < holders; done += HOLDERS_IN_A_BLOCK) {
    const end = Math.min(done + HOLDERS_IN_A_BLOCK, holders);
    const drop = airdrop.call("drop", token.address, FIRST_HOLDER + done, FIRST_HOLDER + end);
    // At most half of a block's gas, so that the base fee does not rise.
    await node.send({ ...drop, gas: toHex(15_000_000) });
  }
  assert.equal(await read(node, token.call("balanceOf", airdrop.address)), 0n);
  return token;
}
