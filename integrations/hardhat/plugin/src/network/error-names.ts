// Names the custom error in a revert's message, as Hardhat's network does. The node knows no ABI.

import type { Interface, JsonFragment } from "ethers/abi";
import type { ArtifactManager } from "hardhat/types/artifacts";
import type { JsonRpcResponse } from "hardhat/types/providers";

const errorsOfProject = new WeakMap<ArtifactManager, Promise<Interface>>();

async function readErrors(artifacts: ArtifactManager): Promise<Interface> {
  const { Interface } = await import("ethers/abi");
  const errors: JsonFragment[] = [];
  for (const name of await artifacts.getAllFullyQualifiedNames()) {
    const { abi } = await artifacts.readArtifact(name);
    errors.push(...abi.filter((item) => item.type === "error"));
  }
  return new Interface(errors);
}

export async function withErrorName(artifacts: ArtifactManager, response: JsonRpcResponse) {
  if (!("error" in response)) return response;
  const given = response.error.data as string | { data?: string } | undefined;
  const data = typeof given === "string" ? given : given?.data;
  if (!data) return response;

  const errors = errorsOfProject.get(artifacts) ?? readErrors(artifacts);
  errorsOfProject.set(artifacts, errors);
  // A contract may revert with any bytes, and those that do not decode keep the node's message.
  const error = await errors.then((known) => known.parseError(data)).catch(() => null);
  if (error === null || error.name === "Error" || error.name === "Panic") return response;
  const message = `execution reverted with custom error '${error.name}(${error.args.join(", ")})'`;
  return { ...response, error: { ...response.error, message } };
}
