// Follows docs/tutorial.md in an empty directory. A block's first line says what to do with it:
//
//   sh                runs in the one shell of the whole tutorial, and must succeed
//   sh fails          must fail
//   sh background     is left running, once it has printed the next `text` block
//   text              has lines that the last command must have printed, with `…` for any text
//   diff file=PATH    adds its `+` lines to a file, around its one other line
//   rust file=PATH    is added to the end of a file

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { foundryBinary, R55, ROOT } from "../support/paths.js";

const END_OF_COMMAND = /^status (\d+) in (.*)\n/m;

const scratch = mkdtempSync(join(tmpdir(), "r55-tutorial-"));
const path = [dirname(R55), dirname(foundryBinary("cast")), process.env.PATH].join(delimiter);
// In a group of its own, so that what it leaves running ends with it.
const shell = spawn("bash", { cwd: scratch, env: { ...process.env, PATH: path }, detached: true });
process.on("SIGINT", () => process.exit(1));
process.on("exit", () => {
  if (shell.pid) process.kill(-shell.pid, "SIGKILL");
  rmSync(scratch, { recursive: true, force: true });
});

let printed = "";
let folder = scratch;
shell.stdout.setEncoding("utf8").on("data", (text) => {
  printed += text;
  process.stdout.write(text);
});

/** @param {() => boolean} isDone */
async function waitUntil(isDone) {
  while (!isDone()) await new Promise((resolve) => shell.stdout.once("data", resolve));
}

/**
 * The status is that of the first line to fail.
 * @param {string} commands
 * @param {boolean} inBackground
 */
function start(commands, inBackground) {
  printed = "";
  const script = `{ ${commands.trim().split("\n").join(" &&\n")}; } 2>&1 </dev/null`;
  shell.stdin.write(`{ ${script}; echo "status $? in $PWD"; } ${inBackground ? "&" : ""}\n`);
}

/** @param {string} expected */
function missingLines(expected) {
  /** @param {string} text */
  const literal = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  /** @param {string} line */
  const pattern = (line) => new RegExp(`^${line.split("…").map(literal).join(".*")}$`, "m");
  return expected.split("\n").filter((line) => line && !pattern(line).test(printed));
}

/**
 * @param {string} file
 * @param {string} diff
 */
function patch(file, diff) {
  const lines = diff.trimEnd().split("\n");
  const anchor = lines.find((line) => line.startsWith(" "))?.slice(1) ?? "";
  const pieces = readFileSync(file, "utf8").split(anchor);
  assert.equal(pieces.length, 2, `${file} must have this once: ${anchor}`);
  writeFileSync(file, pieces.join(lines.map((line) => line.slice(1)).join("\n")));
}

const tutorial = readFileSync(join(ROOT, "docs/tutorial.md"), "utf8");
const blocks = [...tutorial.matchAll(/^```(\w+) ?(.*)\n([\s\S]*?)^```$/gm)];
assert.ok(blocks.length > 0, "the tutorial has no blocks");
for (const [, language, mode, body] of blocks) {
  const file = join(folder, mode.replace("file=", ""));
  if (language === "sh") {
    console.log(`\n$ ${body}`);
    start(body, mode === "background");
    if (mode === "background") continue;
    await waitUntil(() => END_OF_COMMAND.test(printed));
    const [, status, directory] = END_OF_COMMAND.exec(printed) ?? [];
    assert.equal(status === "0", mode !== "fails", `the status is ${status}`);
    folder = directory;
  } else if (language === "text") {
    await waitUntil(() => END_OF_COMMAND.test(printed) || missingLines(body).length === 0);
    assert.deepEqual(missingLines(body), [], "these lines were not printed");
  } else if (language === "diff") {
    patch(file, body);
  } else {
    assert.equal(language, "rust");
    appendFileSync(file, `\n${body}`);
  }
}
process.exit(0);
