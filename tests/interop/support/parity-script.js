// The requests of the parity test. They use EVM contracts only, which anvil can run too.

import * as viem from "viem";
import { alice, bob, carol } from "./accounts.js";
import { COUNTER, REVERTER, stranger, word } from "./evm-code.js";
import { readArtifact, SOLIDITY_ARTIFACTS } from "./paths.js";

/** @typedef {import("./twins.js").Step} Step */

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
      [label, "debug_getRawTransaction", viem.keccak256(raw)],
      [label, "debug_traceBlockByNumber", "latest", { tracer: "4byteTracer" }],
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
  ["unknown", "evm_revert", "0x99"],
  ["empty", "evm_mine"],
  ["set", "anvil_setBalance", bob.address, "0x2a"],
  ["as set", "eth_getBalance", bob.address, "latest"],
];

const PAYMENT = { from: alice.address, to: bob.address, value: "0x1" };
const SIGNABLE = { ...PAYMENT, nonce: "0x7", gas: "0x9000" };
const RPC_FEES = { maxFeePerGas: "0x77359400", maxPriorityFeePerGas: "0x7" };

/** @type {Step[]} */
const PREPARATIONS = [
  ["EIP-1559", "eth_signTransaction", { ...SIGNABLE, ...RPC_FEES }],
  ["legacy", "eth_signTransaction", { ...SIGNABLE, gasPrice: "0x77359400" }],
  ["EIP-2930", "eth_signTransaction", { ...SIGNABLE, gasPrice: "0x77359400", accessList: [] }],
  ["defaults", "eth_signTransaction", PAYMENT],
  ["defaults", "eth_fillTransaction", PAYMENT],
  ["nonce and gas left out", "eth_signTransaction", { ...PAYMENT, ...RPC_FEES }],
  ["unknown signer", "eth_signTransaction", { ...SIGNABLE, from: stranger(0) }],
  ["payment", "eth_fillTransaction", { ...PAYMENT, ...RPC_FEES }],
  ["custom error", "eth_fillTransaction", call("transfer", bob.address, 5000n)],
  ["legacy", "eth_fillTransaction", { ...SIGNABLE, gasPrice: "0x77359400" }],
  ["payment", "eth_createAccessList", PAYMENT],
  ["one slot", "eth_createAccessList", call("totalSupply"), "latest"],
  ["past", "eth_createAccessList", call("balanceOf", bob.address), "0x2"],
  ["slots", "eth_getStorageValues", { [token]: [word(2), word(99)] }, "latest"],
  ["past", "eth_getStorageValues", { [token]: [word(2)], [stranger(0)]: [word(0)] }, "0x1"],
  ["unknown", "debug_getRawTransaction", viem.zeroHash],
];

/** @type {Step[]} */
const FEE_HISTORIES = [
  ["no blocks", "eth_feeHistory", "0x0", "latest", [50]],
  ["no blocks or percentiles", "eth_feeHistory", "0x0", "latest", []],
  ["no percentiles", "eth_feeHistory", "0x2", "latest", []],
  ["percentiles left out", "eth_feeHistory", "0x2", "latest"],
  ["a decimal count", "eth_feeHistory", 2, "0x7", [0, 100]],
  ["more than there are", "eth_feeHistory", "0x99", "latest", [50]],
  ["pending", "eth_feeHistory", "0x2", "pending", [50]],
  ["tip", "eth_maxPriorityFeePerGas"],
];

/** @type {Step[]} */
const CONTROLS = [
  ["default", "eth_coinbase"],
  ["set", "anvil_setCoinbase", stranger(1)],
  ["as set", "eth_coinbase"],
  ["set", "evm_setBlockGasLimit", "0x1000000"],
  ["set", "anvil_setNextBlockBaseFeePerGas", "0x1000"],
  ["set", "anvil_setCode", stranger(2), COUNTER],
  ["set", "anvil_setCode", stranger(3), REVERTER],
  ["set", "anvil_setStorageAt", stranger(2), "0x0", word(6)],
  ["set", "anvil_setNonce", stranger(2), "0x3"],
  ["add", "anvil_addBalance", stranger(2), "0x5"],
  ["set", "evm_setNextBlockTimestamp", 4_100_000_000],
  ["under the settings", "eth_sendTransaction", { ...SIGNABLE, ...RPC_FEES }],
  ["under the settings", "eth_getBlockByNumber", "latest", true],
  ["the coinbase's tip", "eth_getBalance", stranger(1), "latest"],
  ["as added", "eth_getBalance", stranger(2), "latest"],
  ["set", "anvil_setBlockTimestampInterval", 5],
  ["at the interval", "anvil_mine", "0x2"],
  ["at the interval", "eth_getBlockByNumber", "latest", false],
  ["set", "anvil_removeBlockTimestampInterval"],
  ["not set", "anvil_removeBlockTimestampInterval"],
  ["token", "anvil_dealERC20", carol.address, token, "0x63"],
  ["as dealt", "eth_call", call("balanceOf", carol.address), "latest"],
  ["token", "anvil_setERC20Allowance", bob.address, carol.address, token, "0x64"],
  ["as set", "eth_call", call("allowance", bob.address, carol.address), "latest"],
  ["start", "anvil_impersonateAccount", stranger(4)],
  ["stop", "anvil_stopImpersonatingAccount", stranger(4)],
  ["off", "anvil_autoImpersonateAccount", false],
  ["on", "anvil_setLoggingEnabled", true],
  ["on", "hardhat_getAutomine"],
  ["off", "anvil_getIntervalMining"],
  ["set", "evm_setIntervalMining", 1000],
  ["as set", "anvil_getIntervalMining"],
  ["off at an interval", "anvil_getAutomine"],
  ["stop", "evm_setIntervalMining", 0],
  ["still off", "anvil_getAutomine"],
  ["on", "evm_setAutomine", true],
  ["unknown", "anvil_dropTransaction", viem.zeroHash],
  ["empty", "txpool_status"],
  ["empty", "txpool_content"],
  ["empty", "txpool_inspect"],
  ["not a dump", "anvil_loadState", "0x12"],
  ["below genesis", "anvil_rollback", 99],
  ["two blocks", "anvil_rollback", 2],
  ["rolled back", "eth_blockNumber"],
  ["set", "anvil_setChainId", 5],
  ["as set", "eth_chainId"],
  ["to genesis", "anvil_reset"],
  ["reset", "eth_blockNumber"],
  ["reset", "eth_getCode", token, "latest"],
];

export async function script() {
  const sent = [...(await transactions()), ...(await refusals())];
  return [...sent, ...PREPARATIONS, ...FEE_HISTORIES, ...QUERIES, ...CONTROLS];
}
