// Serves a simulated network from an `r55 node`, and readies any other for R55's contracts.
//
// The network keeps Hardhat's type `edr-simulated`, by which Ignition knows that the chain is
// thrown away and keeps no journal for it. Its requests never reach Hardhat's simulator.

import type { HardhatConfig } from "hardhat/types/config";
import type { NetworkHooks } from "hardhat/types/hooks";
import type { NetworkConnection } from "hardhat/types/network";
import type { JsonRpcRequest, JsonRpcResponse } from "hardhat/types/providers";
import { failure } from "../failure.js";
import { codeOf, largeContractsIn, missingParts } from "../parts.js";
import { withErrorName } from "./error-names.js";
import { NodeProcess } from "./node-process.js";
import { nodeArguments, simulate } from "./simulation.js";

type Connection = NetworkConnection<string>;

export default async (): Promise<Partial<NetworkHooks>> => {
  const nodes = new WeakMap<Connection, Promise<NodeProcess>>();

  return {
    async onRequest(context, connection, request, next) {
      const network = connection.networkConfig;
      if (network.type !== "edr-simulated" || !network.r55) {
        await requireParts(context.config, connection, request);
        return forNetworkHelpers(request, await next(context, connection, request));
      }
      let node = nodes.get(connection);
      if (!node) {
        node = nodeArguments(network).then((args) =>
          NodeProcess.start(context.config.r55, args, network.loggingEnabled),
        );
        nodes.set(connection, node);
      }
      await placeParts(context.config, connection, request);
      const response = await simulate(await node, network, request);
      return forNetworkHelpers(request, await withErrorName(context.artifacts, response));
    },

    async closeConnection(context, connection, next) {
      // A failure to start has been reported to the request that met it.
      const node = await nodes.get(connection)?.catch(() => undefined);
      await node?.stop();
      await next(context, connection);
    },
  };
};

/** Sends no transaction, so nonces and block numbers are what a test or Ignition expects. */
async function placeParts(config: HardhatConfig, connection: Connection, request: JsonRpcRequest) {
  const { provider } = connection;
  for (const artifact of await largeContractsIn(config, request)) {
    for (const part of await missingParts(provider, artifact)) {
      await provider.request({ method: "hardhat_setCode", params: [part.address, codeOf(part)] });
    }
  }
}

async function requireParts(
  config: HardhatConfig,
  connection: Connection,
  request: JsonRpcRequest,
) {
  for (const artifact of await largeContractsIn(config, request)) {
    if ((await missingParts(connection.provider, artifact)).length === 0) continue;
    const name = artifact.contractName;
    throw failure(
      `${name} is a large contract, and the chain lacks its parts. First run ` +
        `\`npx hardhat r55 deploy-parts ${name} --network ${connection.networkName}\`.`,
    );
  }
}

/** Changes the two answers of an `r55 node` that Hardhat's network helpers would refuse. */
function forNetworkHelpers({ method }: JsonRpcRequest, response: JsonRpcResponse): JsonRpcResponse {
  if (!("result" in response)) return response;
  const { result } = response;
  // They accept a node only if its version starts with a name that they know.
  if (method === "web3_clientVersion" && String(result).startsWith("r55/v")) {
    return { ...response, result: `hardhat-${result}` };
  }
  // The node answers as anvil does, with the hash or null.
  if (method === "hardhat_dropTransaction") return { ...response, result: Boolean(result) };
  return response;
}
