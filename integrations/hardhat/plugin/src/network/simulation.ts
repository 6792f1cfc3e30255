// Makes an `r55 node` follow a simulated network's settings, and fail as Hardhat's network does.

import type { EdrNetworkConfig } from "hardhat/types/config";
import type { JsonRpcRequest, JsonRpcResponse } from "hardhat/types/providers";
import { failure } from "../failure.js";
import type { NodeProcess } from "./node-process.js";

const WEI_IN_ETHER = 10n ** 18n;
const EXECUTION_ERROR = 3;
const SENDING_METHODS = ["eth_sendTransaction", "eth_sendRawTransaction"];

export async function nodeArguments({ accounts, chainId, r55 }: EdrNetworkConfig) {
  if (Array.isArray(accounts) || accounts.accountsBalance % WEI_IN_ETHER !== 0n) {
    throw failure("An R55 network's accounts need a mnemonic and a whole number of ether.");
  }
  return [
    `--chain-id=${chainId}`,
    `--accounts=${accounts.count}`,
    `--balance=${accounts.accountsBalance / WEI_IN_ETHER}`,
    `--mnemonic=${await accounts.mnemonic.get()}`,
    ...(await Promise.all((r55?.args ?? []).map((argument) => argument.get()))),
  ];
}

export async function simulate(
  node: NodeProcess,
  network: EdrNetworkConfig,
  request: JsonRpcRequest,
): Promise<JsonRpcResponse> {
  const response = await node.exchange(await withDefaults(node, network, request));
  if (!SENDING_METHODS.includes(request.method) || !("result" in response)) return response;
  const error = network.throwOnTransactionFailures && (await errorOf(node, response.result));
  return error ? { jsonrpc: "2.0", id: response.id, error } : response;
}

async function withDefaults(node: NodeProcess, network: EdrNetworkConfig, request: JsonRpcRequest) {
  const sends = request.method === "eth_sendTransaction";
  const runs = sends || request.method === "eth_call" || request.method === "eth_estimateGas";
  if (!runs || !Array.isArray(request.params)) return request;
  const [given, ...rest] = request.params;
  const transaction: Record<string, unknown> = { ...(given as object) };
  transaction.from ??= network.from ?? (await node.result<string[]>("eth_accounts"))[0];
  if (sends && network.gas !== "auto") transaction.gas ??= quantity(network.gas);
  const hasFee = transaction.maxFeePerGas ?? transaction.maxPriorityFeePerGas;
  if (sends && network.gasPrice !== "auto" && !hasFee) {
    transaction.gasPrice ??= quantity(network.gasPrice);
  }
  return { ...request, params: [transaction, ...rest] };
}

/** The node answers with a failed transaction's hash, but assertions expect an error with data. */
async function errorOf(node: NodeProcess, transactionHash: unknown) {
  type Receipt = { status: string } | null;
  const receipt = await node.result<Receipt>("eth_getTransactionReceipt", transactionHash);
  if (receipt?.status !== "0x0") return undefined;
  const call = await node.result<{ error?: string; output?: string; revertReason?: string }>(
    "debug_traceTransaction",
    transactionHash,
    { tracer: "callTracer", tracerConfig: { onlyTopCall: true } },
  );
  const message = [call.error ?? "execution reverted", call.revertReason]
    .filter(Boolean)
    .join(": ");
  return { code: EXECUTION_ERROR, message, data: { data: call.output ?? "0x", transactionHash } };
}

function quantity(value: bigint): string {
  return `0x${value.toString(16)}`;
}
