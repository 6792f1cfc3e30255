// Checks and resolves the plugin's part of Hardhat's config.

import { basename, resolve } from "node:path";
import type { EdrNetworkUserConfig, HardhatUserConfig } from "hardhat/types/config";
import type { ConfigHooks, HardhatUserConfigValidationError } from "hardhat/types/hooks";

type Problem = HardhatUserConfigValidationError;

/** Settings that only Hardhat's own simulator reads. Ignoring one would mislead a test. */
const SIMULATOR_SETTINGS = [
  "allowBlocksWithSameTimestamp",
  "allowUnlimitedContractSize",
  "blockGasLimit",
  "coinbase",
  "forking",
  "gasEstimationMode",
  "hardfork",
  "initialBaseFeePerGas",
  "initialDate",
  "minGasPrice",
  "mining",
  "networkId",
  "throwOnCallFailures",
  "transactionGasCap",
] as const;

const ACCOUNT_SETTINGS = ["mnemonic", "count", "accountsBalance"];

const isText = (value: unknown) => typeof value === "string" && value !== "";
const isRecord = (value: unknown) =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isListOf = (value: unknown, isItem: (item: unknown) => boolean) =>
  Array.isArray(value) && value.every(isItem);

function networksOnR55(config: HardhatUserConfig): [string, EdrNetworkUserConfig][] {
  return Object.entries(config.networks ?? {}).flatMap(([name, network]) =>
    network.type === "edr-simulated" && (network.r55 ?? name === "default")
      ? [[name, network]]
      : [],
  );
}

function* checkBuildSettings({ r55 = {} }: HardhatUserConfig): Iterable<Problem> {
  if (!isRecord(r55)) return yield { path: ["r55"], message: "Expected an object" };
  for (const [key, value] of Object.entries(r55)) {
    const path = ["r55", key];
    if (value === undefined) continue;
    if (key === "packages") {
      if (!isListOf(value, isText)) yield { path, message: "Expected an array of strings" };
    } else if (key === "command" || key === "manifestPath") {
      if (!isText(value)) yield { path, message: "Expected a path" };
    } else {
      yield { path, message: "Expected only command, manifestPath and packages" };
    }
  }
}

function* checkNetwork(name: string, network: EdrNetworkUserConfig): Iterable<Problem> {
  const { r55 = true, accounts = {}, gasMultiplier = 1 } = network;
  const isArgument = (it: unknown) => typeof it === "string" || isRecord(it);
  const isArgs = ([key, value]: [string, unknown]) =>
    key === "args" && isListOf(value ?? [], isArgument);
  if (r55 !== true && !(isRecord(r55) && Object.entries(r55).every(isArgs))) {
    yield { path: ["networks", name, "r55"], message: "Expected a boolean or { args: string[] }" };
  }
  if (
    Array.isArray(accounts) ||
    Object.keys(accounts).some((it) => !ACCOUNT_SETTINGS.includes(it))
  ) {
    const message = `An R55 network takes only { ${ACCOUNT_SETTINGS.join(", ")} }`;
    yield { path: ["networks", name, "accounts"], message };
  }
  const unread: string[] = SIMULATOR_SETTINGS.filter((key) => network[key] !== undefined);
  if (gasMultiplier !== 1) unread.push("gasMultiplier");
  for (const key of unread) {
    const message =
      "An R55 network does not read this setting. Give options of `r55 node` in " +
      "`r55: { args }`, or set `r55: false` to use Hardhat's simulator, which cannot run Rust";
    yield { path: ["networks", name, key], message };
  }
}

export default async (): Promise<Partial<ConfigHooks>> => ({
  async validateUserConfig(config) {
    const ofNetworks = networksOnR55(config).flatMap(([name, it]) => [...checkNetwork(name, it)]);
    return [...checkBuildSettings(config), ...ofNetworks];
  },

  async resolveUserConfig(userConfig, resolveVariable, next) {
    const config = await next(userConfig, resolveVariable);
    const networks = { ...config.networks };
    for (const [name, { r55 }] of networksOnR55(userConfig)) {
      const network = networks[name];
      if (network?.type !== "edr-simulated") continue;
      const args = (typeof r55 === "object" && r55.args) || [];
      networks[name] = { ...network, r55: { args: args.map((it) => resolveVariable(it)) } };
    }
    const { root } = config.paths;
    const command = userConfig.r55?.command ?? (process.env.R55_BIN || "r55");
    const r55 = {
      command: basename(command) === command ? command : resolve(root, command),
      manifestPath: resolve(root, userConfig.r55?.manifestPath ?? "Cargo.toml"),
      packages: userConfig.r55?.packages ?? [],
    };
    return { ...config, networks, r55 };
  },
});
