// The parts of large contracts, which must be on a chain before the contract is.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Artifact } from "hardhat/types/artifacts";
import type { HardhatConfig } from "hardhat/types/config";
import type { EthereumProvider, JsonRpcRequest } from "hardhat/types/providers";
import { artifactDirectory, contractsIn, ifMissing, interfaceFile } from "./layout.js";

export interface Part {
  address: string;
  to: string;
  data: string;
}

export type ArtifactWithParts = Artifact & { parts?: Part[] };

const R55_MAGIC = "ef523535";
const TRANSACTION_METHODS = ["eth_call", "eth_estimateGas", "eth_sendTransaction"];
/** In a part's `data`, a salt and EVM init code come before its code. */
const BYTES_BEFORE_CODE = 32 + 12;

export function codeOf(part: Part): string {
  return `0x${part.data.slice("0x".length + 2 * BYTES_BEFORE_CODE)}`;
}

export async function missingParts(provider: EthereumProvider, artifact: ArtifactWithParts) {
  const missing: Part[] = [];
  for (const part of artifact.parts ?? []) {
    const code = await provider.request({
      method: "eth_getCode",
      params: [part.address, "latest"],
    });
    if (code !== codeOf(part)) missing.push(part);
  }
  return missing;
}

/** The large contracts whose creation code a request carries, directly or to a CREATE2 factory. */
export async function largeContractsIn(config: HardhatConfig, { method, params }: JsonRpcRequest) {
  if (!TRANSACTION_METHODS.includes(method) || !Array.isArray(params)) return [];
  const transaction = params[0] as { data?: unknown; input?: unknown } | undefined;
  const data = String(transaction?.data ?? transaction?.input).toLowerCase();
  if (!data.includes(R55_MAGIC)) return [];

  const found: ArtifactWithParts[] = [];
  const directory = artifactDirectory(config);
  for (const name of await contractsIn(directory)) {
    const path = join(directory, interfaceFile(name), `${name}.json`);
    const artifact: ArtifactWithParts = JSON.parse(
      await readFile(path, "utf8").catch(ifMissing("{}")),
    );
    if (artifact.parts && data.includes(artifact.bytecode.slice("0x".length))) found.push(artifact);
  }
  return found;
}
