// Deploys and calls an artifact's contract over raw JSON-RPC, in the same way on any node.

import { encodeDeployData, encodeFunctionData } from "viem";
import { alice } from "./accounts.js";
import { readArtifact } from "./paths.js";

/**
 * @typedef {import("./node.js").Node} Node
 * @typedef {ReturnType<typeof contractAt>} Contract
 */

/**
 * @param {import("viem").Abi} abi
 * @param {import("viem").Address} address
 */
export function contractAt(abi, address) {
  /**
   * A request from Alice, for a call or a transaction.
   * @param {string} functionName
   * @param {unknown[]} args
   */
  const call = (functionName, ...args) => ({
    from: alice.address,
    to: address,
    data: encodeFunctionData({ abi, functionName, args }),
  });
  return { abi, address, call };
}

/**
 * @param {Node} node
 * @param {string} artifacts
 * @param {string} name
 * @param {unknown[]} args
 */
export async function deploy(node, artifacts, name, ...args) {
  const { abi, bytecode } = readArtifact(artifacts, name);
  const data = encodeDeployData({ abi, bytecode: bytecode.object, args });
  return contractAt(abi, (await node.send({ from: alice.address, data })).contractAddress);
}

/**
 * Two blocks: one deploys a token, and one mints the supply to Alice.
 * @param {Node} node
 * @param {string} artifacts
 * @param {bigint} [supply]
 */
export async function deployToken(node, artifacts, supply = 1000n) {
  const token = await deploy(node, artifacts, "ERC20", alice.address);
  await node.send(token.call("mint", alice.address, supply));
  return token;
}

/**
 * The result of a call that returns one number.
 * @param {Node} node
 * @param {object} request
 * @param {string} [block]
 */
export async function read(node, request, block = "latest") {
  return BigInt(await node.rpc("eth_call", request, block));
}
