// Where the plugin's files are in a Hardhat project.

import { readdir } from "node:fs/promises";
import { join, relative } from "node:path";
import type { HardhatConfig } from "hardhat/types/config";

/** It is among the Solidity sources, so that Hardhat compiles it and editors find it. */
export function interfaceDirectory({ paths }: HardhatConfig): string {
  return join(paths.sources.solidity[0] ?? join(paths.root, "contracts"), "r55");
}

/**
 * Hardhat removes each folder of artifacts that is not named for a Solidity source, so a Rust
 * contract's artifact shares the folder of its interface.
 */
export function artifactDirectory(config: HardhatConfig): string {
  return join(config.paths.artifacts, relative(config.paths.root, interfaceDirectory(config)));
}

export function interfaceFile(contract: string): string {
  return `I${contract}.sol`;
}

/** The contracts whose interfaces have a file or a folder in a directory, which may not exist. */
export async function contractsIn(directory: string): Promise<string[]> {
  const entries = await readdir(directory).catch(ifMissing([]));
  return entries.flatMap((entry) => /^I(.+)\.sol$/.exec(entry)?.[1] ?? []);
}

export function ifMissing<T>(fallback: T): (error: NodeJS.ErrnoException) => T {
  return (error) => {
    if (error.code === "ENOENT") return fallback;
    throw error;
  };
}
