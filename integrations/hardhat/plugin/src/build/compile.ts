// Runs `r55 build`, and reads what it made.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { text } from "node:stream/consumers";
import type { Abi, ImmutableReferences } from "hardhat/types/artifacts";
import { cannotRunR55, failure } from "../failure.js";
import { interfaceFile } from "../layout.js";
import type { Part } from "../parts.js";
import type { R55Config } from "../type-extensions.js";

export interface RustContract {
  name: string;
  solidityInterface: string;
  artifact: {
    abi: Abi;
    bytecode: { object: string };
    deployedBytecode: { object: string; immutableReferences?: ImmutableReferences };
    compiler: unknown;
    parts?: Part[];
    storageLayout: unknown;
    storageNamespaces?: unknown;
  };
}

// In what `r55 build` prints: a row of the table of sizes, and the last line.
const SIZE_ROW = /^(\S+) +\d+ +[\d.]+% .*/gm;
const ARTIFACT_DIRECTORY = /^Artifacts are in (.+)/m;

export async function compileRust(config: R55Config, quiet: boolean): Promise<RustContract[]> {
  const summary = await runBuild(config, quiet);
  // Workspaces can share a target directory, so only the table tells which artifacts are this one's.
  const rows = [...summary.matchAll(SIZE_ROW)];
  const directory = ARTIFACT_DIRECTORY.exec(summary)?.[1];
  if (rows.length === 0 || directory === undefined) {
    throw failure(`"${config.command} build" did not list its contracts. It printed:\n${summary}`);
  }
  if (!quiet) console.log([summary.split("\n")[0], ...rows.map(([row]) => row)].join("\n"));

  const read = (file: string) =>
    readFile(resolve(config.manifestPath, "..", directory, file), "utf8");
  return await Promise.all(
    rows.map(async ([, name = ""]) => ({
      name,
      solidityInterface: await read(interfaceFile(name)),
      artifact: JSON.parse(await read(`${name}.json`)),
    })),
  );
}

/** With `quiet`, cargo's messages are shown only if the build fails. */
async function runBuild({ command, manifestPath, packages }: R55Config, quiet: boolean) {
  if (!existsSync(manifestPath)) {
    throw failure(
      `There is no ${manifestPath}. Give the Cargo.toml of the Rust contracts as ` +
        "`r55.manifestPath` in Hardhat's config.",
    );
  }
  const selection = packages.map((name) => `--package=${name}`);
  const child = spawn(command, ["build", `--manifest-path=${manifestPath}`, ...selection], {
    cwd: dirname(manifestPath),
    stdio: ["ignore", "pipe", quiet ? "pipe" : "inherit"],
  });
  const [[status], summary, messages] = await Promise.all([
    once(child, "close"),
    child.stdout ? text(child.stdout) : "",
    child.stderr ? text(child.stderr) : "",
  ]).catch((error) => {
    throw cannotRunR55(command, error);
  });
  if (status === 0) return summary;
  process.stderr.write(messages);
  throw failure("The Rust contracts did not build: see the errors above.");
}
