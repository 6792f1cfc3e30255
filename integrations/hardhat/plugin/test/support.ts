// Runs Hardhat as a user does, with the packed plugin that `.ci/hardhat` installs in the example.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";

export const ROOT = resolve(import.meta.dirname, "../../../..");
export const EXAMPLE = join(ROOT, "integrations/hardhat/example");
const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR || "target");
export const R55 = resolve(ROOT, process.env.R55_BIN || join(TARGET, "debug/r55"));
export const HARDHAT = join(EXAMPLE, "node_modules/.bin/hardhat");

type Environment = Record<string, string>;
export type Outcome = { succeeded: boolean; output: string };

export function start(cwd: string, program: string, args: string[], extra: Environment = {}) {
  const env = { ...process.env, CARGO_TARGET_DIR: TARGET, NO_COLOR: "1", R55_BIN: R55, ...extra };
  return spawn(program, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], timeout: 240_000 });
}

export async function run(...command: Parameters<typeof start>): Promise<Outcome> {
  const child = start(...command);
  const [[status], ...streams] = await Promise.all([
    once(child, "close"),
    text(child.stdout),
    text(child.stderr),
  ]);
  return { succeeded: status === 0, output: streams.join("") };
}

export function assertSucceeds({ succeeded, output }: Outcome, ...patterns: RegExp[]) {
  assert(succeeded, output);
  for (const pattern of patterns) assert.match(output, pattern);
}

export function assertFails({ succeeded, output }: Outcome, ...patterns: RegExp[]) {
  assert(!succeeded, output);
  for (const pattern of patterns) assert.match(output, pattern);
}

/** Waits for a line of a program's output, and returns the pattern's first group. */
export function awaitLine(child: ReturnType<typeof start>, pattern: RegExp): Promise<string> {
  const errors = text(child.stderr);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", async () => reject(new Error(await errors)));
    createInterface(child.stdout).on("line", (line) => {
      const found = pattern.exec(line)?.[1];
      if (found) resolve(found);
    });
  });
}

/** A new project with the example's packages. Its path has a space, and is the same in each run. */
export class Project {
  readonly root: string;

  constructor(name: string) {
    this.root = join(TARGET, "tests", `hardhat ${name}`);
    rmSync(this.root, { recursive: true, force: true });
    this.write("package.json", JSON.stringify({ name, version: "1.0.0", type: "module" }));
    symlinkSync(join(EXAMPLE, "node_modules"), this.path("node_modules"));
    this.configure("");
  }

  path(file: string) {
    return join(this.root, file);
  }

  write(file: string, content: string) {
    mkdirSync(dirname(this.path(file)), { recursive: true });
    writeFileSync(this.path(file), content);
  }

  copyFromExample(file: string, to = file) {
    cpSync(join(EXAMPLE, file), this.path(to), { recursive: true });
  }

  configure(settings: string) {
    this.write(
      "hardhat.config.ts",
      `import { fileURLToPath } from "node:url";
      import ignition from "@nomicfoundation/hardhat-ignition";
      import networkHelpers from "@nomicfoundation/hardhat-network-helpers";
      import { configVariable } from "hardhat/config";
      import r55 from "hardhat-r55";
      export default {
        plugins: [r55, ignition, networkHelpers],
        solidity: {
          version: "0.8.39",
          path: fileURLToPath(import.meta.resolve("solc/soljson.js")),
          settings: { outputSelection: { "*": { "*": ["storageLayout"] } } },
        },
        ${settings}
      };`,
    );
  }

  hardhat(args: string[], env?: Environment) {
    return run(this.root, HARDHAT, args, env);
  }

  /** Writes a script, and returns the arguments that run it without a build. */
  script(body: string) {
    const imports = 'import assert from "node:assert/strict"; import { network } from "hardhat";';
    this.write("script.ts", `${imports}\n${body}`);
    return ["run", "--no-compile", "script.ts"];
  }
}
