// A Foundry project laid out as docs/foundry.md says, in a temporary directory.

import assert from "node:assert/strict";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { LIBRARY, R55, run, TARGET } from "./tools.js";

const CONFIG = `[profile.default]
remappings = ["r55/=lib/r55/"]
fs_permissions = [{ access = "read", path = "target/r55" }, { access = "write", path = "runs.txt" }]
offline = true
solc = ${JSON.stringify(join(import.meta.dirname, "solc.js"))}
`;

export async function createProject() {
  const manifest = join(LIBRARY, "../hardhat/example/Cargo.toml");
  const env = { CARGO_TARGET_DIR: TARGET };
  const build = await run(R55, ["build", "--manifest-path", manifest], { env });
  assert(build.succeeded, build.output);

  const root = mkdtempSync(join(tmpdir(), "r55 foundry-"));
  process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  writeFileSync(join(root, "foundry.toml"), CONFIG);
  cpSync(join(LIBRARY, "src"), join(root, "lib/r55"), { recursive: true });
  for (const scripts of ["script", "test/scripts"]) {
    cpSync(join(LIBRARY, scripts), join(root, "script"), { recursive: true });
  }
  for (const name of ["Points", "Squares", "TimeLock"]) {
    for (const file of [`${name}.json`, `I${name}.sol`]) {
      cpSync(join(TARGET, "r55", file), join(root, "target/r55", file));
    }
  }
  return root;
}
