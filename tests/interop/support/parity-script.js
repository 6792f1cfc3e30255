// The requests of the parity test. They use EVM contracts only, which anvil can run too.

import * as viem from "viem";
import { alice, bob, carol } from "./accounts.js";
import { readArtifact, SOLIDITY_ARTIFACTS } from "./paths.js";

/** @typedef {[label: string, method: string, ...params: unknown[]]} Step */

const { abi, bytecode } = readArtifact(SOLIDITY_ARTIFACTS, "ERC20");
const token = viem.getContractAddress({ from: alice.address, nonce: 0n });
const PRICE = viem.parseGwei("2");
const FEES = { maxFeePerGas: PRICE, maxPriorityFeePerGas: 7n };

/**
 * @param {string} functionName
 * @param {unknown[]} args
 */
function call(functionName, ...args) {
  return {
    from: alice.address,
    to: token,
    data: viem.encodeFunctionData({ abi, functionName, args }),
  };
}

/** @param {object} fields */
function sign(fields) {
  return alice.signTransaction({ chainId: 31337, gas: 1_000_000n, ...fields });
}

/** @returns {Promise<Step[]>} */
async function transactions() {
  const transfer = call("transfer", bob.address, 5n);
  const accessList = [{ address: token, storageKeys: [viem.zeroHash] }];
  const authorizationList = [
    await carol.signAuthorization?.({ address: token, chainId: 31337, nonce: 0 }),
  ];
  const kinds = {
    deployment: {
      ...FEES,
      data: viem.encodeDeployData({ abi, bytecode: bytecode.object, args: [alice.address] }),
    },
    "EIP-1559": { ...FEES, ...call("mint", alice.address, 1000n) },
    legacy: { ...transfer, gasPrice: PRICE },
    "EIP-2930": { ...transfer, gasPrice: PRICE, accessList },
    "EIP-7702": { ...FEES, ...transfer, authorizationList },
    revert: { ...FEES, ...call("transfer", bob.address, 5000n) },
    "out of gas": { ...FEES, ...transfer, gas: 23_000n },
  };
  /** @type {Step[]} */
  const steps = [];
  for (const [nonce, [label, fields]] of Object.entries(kinds).entries()) {
    const raw = await sign({ ...fields, nonce });
    steps.push(
      [label, "evm_setNextBlockTimestamp", 4_000_000_000 + 1000 * nonce],
      [label, "eth_sendRawTransaction", raw],
      [label, "eth_getTransactionByHash", viem.keccak256(raw)],
      [label, "eth_getTransactionReceipt", viem.keccak256(raw)],
    );
  }
  return steps;
}

/** @returns {Promise<Step[]>} */
async function refusals() {
  const faults = {
    "used nonce": { nonce: 0 },
    "low funds": { value: viem.parseEther("10001") },
    "low fee": { maxFeePerGas: 7n },
    "low gas": { gas: 20_999n },
    "more gas than a block": { gas: 30_000_001n },
    "another chain": { chainId: 1 },
  };
  /** @type {Step[]} */
  const steps = [];
  for (const [label, fault] of Object.entries(faults)) {
    steps.push([
      label,
      "eth_sendRawTransaction",
      await sign({ ...FEES, to: bob.address, nonce: 7, ...fault }),
    ]);
  }
  return steps;
}

/** @type {Step[]} */
const QUERIES = [
  ["id", "eth_chainId"],
  ["id", "net_version"],
  ["never", "eth_syncing"],
  ["funded", "eth_accounts"],
  ["head", "eth_blockNumber"],
  ["hashes", "eth_getBlockByNumber", "0x3", false],
  ["full", "eth_getBlockByNumber", "0x3", true],
  ["future", "eth_getBlockByNumber", "0x99", false],
  ["unknown", "eth_getBlockByHash", viem.zeroHash, false],
  ["one", "eth_getBlockReceipts", "0x3"],
  ["one", "eth_getBlockTransactionCountByNumber", "0x3"],
  ["first", "eth_getTransactionByBlockNumberAndIndex", "0x3", "0x0"],
  ["unknown", "eth_getTransactionReceipt", viem.zeroHash],
  ["after fees", "eth_getBalance", alice.address, "latest"],
  ["past", "eth_getBalance", alice.address, "0x2"],
  ["future", "eth_getBalance", alice.address, "0x99"],
  ["short address", "eth_getBalance", "0x12", "latest"],
  ["pending", "eth_getTransactionCount", alice.address, "pending"],
  ["delegated", "eth_getCode", carol.address, "latest"],
  ["short slot", "eth_getStorageAt", token, "0x2", "latest"],
  ["past", "eth_call", call("balanceOf", bob.address), "0x3"],
  ["no block", "eth_call", call("name")],
  ["no code", "eth_call", { to: bob.address }, "latest"],
  ["custom error", "eth_call", call("transfer", bob.address, 5000n), "latest"],
  ["empty revert", "eth_call", { to: token, data: "0x12345678" }, "latest"],
  ["invalid opcode", "eth_call", { data: "0xfe" }],
  ["override", "eth_call", call("totalSupply"), "latest", { [token]: { state: {} } }],
  ["payment", "eth_estimateGas", { from: alice.address, to: bob.address, value: "0x1" }],
  ["custom error", "eth_estimateGas", call("transfer", bob.address, 5000n)],
  ["all", "eth_getLogs", { fromBlock: "earliest" }],
  ["topic", "eth_getLogs", { fromBlock: "0x0", topics: [null, null, viem.pad(bob.address)] }],
  ["rewards", "eth_feeHistory", "0x3", "latest", [25, 75]],
  ["next", "eth_gasPrice"],
  ["message", "personal_sign", "0x12", alice.address],
  ["past", "evm_setNextBlockTimestamp", 1],
  ["unknown", "eth_getFilterChanges", "0x99"],
  ["unknown", "eth_uninstallFilter", "0x99"],
  ["not a transaction", "eth_sendRawTransaction", "0x02c0"],
  ["unknown", "eth_noSuchMethod"],
  ["unknown", "evm_revert", "0x99"],
  ["empty", "evm_mine"],
  ["set", "anvil_setBalance", bob.address, "0x2a"],
  ["as set", "eth_getBalance", bob.address, "latest"],
];

export async function script() {
  return [...(await transactions()), ...(await refusals()), ...QUERIES];
}
