// Builds what the tests need: the `r55` binary, unless R55_BIN names one, the examples, and
// the large contracts.

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { R55, ROOT } from "./paths.js";

/**
 * @param {string} program
 * @param {string[]} args
 */
function run(program, args) {
  execFileSync(program, args, { cwd: ROOT, stdio: "inherit" });
}

if (!process.env.R55_BIN) run("cargo", ["build", "--locked", "--package", "r55-cli"]);
const examples = readdirSync(join(ROOT, "examples"), { withFileTypes: true });
const packages = examples.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
run(R55, ["build", ...packages.flatMap((name) => ["-p", name])]);
run(R55, ["build", "-p", "large-contracts"]);
