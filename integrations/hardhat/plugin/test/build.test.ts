import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertFails, assertSucceeds, Project, R55, ROOT, run } from "./support.ts";

const project = new Project("build");
const SETTINGS = 'r55: { manifestPath: "rust code/Cargo.toml", packages: ["scratch"] }';
project.copyFromExample("Cargo.lock", "rust code/Cargo.lock");
project.write(
  "rust code/Cargo.toml",
  `[package]
  name = "scratch"
  edition = "2024"
  [dependencies]
  eth-riscv-runtime = { path = ${JSON.stringify(join(ROOT, "eth-riscv-runtime"))} }
  [workspace]`,
);

function writeContract(name: string, body = "self.count.get()") {
  project.configure(SETTINGS);
  project.write(
    "rust code/src/lib.rs",
    `#![no_std]
    use eth_riscv_runtime::prelude::v2::*;
    #[storage] pub struct ${name} { count: Slot<u64> }
    #[contract] impl ${name} { pub fn count(&self) -> u64 { ${body} } }`,
  );
}

const artifactOf = (name: string) => `artifacts/contracts/r55/I${name}.sol/${name}.json`;
const exists = (file: string) => existsSync(project.path(file));

test("a renamed contract leaves nothing behind, and the user's files stay", async () => {
  const handwritten = "// SPDX-License-Identifier: MIT\npragma solidity ^0.8.0; interface IMine {}";
  project.write("contracts/r55/IMine.sol", handwritten);
  writeContract("ScratchOne");
  assertSucceeds(await project.hardhat(["compile"]), /^ScratchOne +\d+/m);
  assert(exists(artifactOf("ScratchOne")));
  // The example's contracts are in the same target directory.
  assert(!exists(artifactOf("Points")));

  writeContract("ScratchTwo");
  assertSucceeds(await project.hardhat(["build", "--no-tests"]));
  assert(exists(artifactOf("ScratchTwo")));
  assert(!exists("contracts/r55/IScratchOne.sol"));
  assert(!exists("artifacts/contracts/r55/IScratchOne.sol"));
  assert(exists("artifacts/contracts/r55/IMine.sol/IMine.json"));
});

test("r55 check-upgrade reads Hardhat's output", async () => {
  writeContract("ScratchTwo");
  project.write(
    "contracts/Old.sol",
    `// SPDX-License-Identifier: MIT
    pragma solidity ^0.8.0;
    contract Same { uint64 public count; }
    contract Wider { uint256 public count; }`,
  );
  assertSucceeds(await project.hardhat(["build"]));
  const check = (name: string) => {
    const old = `artifacts/contracts/Old.sol/${name}.json`;
    return run(project.root, R55, ["check-upgrade", "--strict", old, artifactOf("ScratchTwo")]);
  };
  assertSucceeds(await check("Same"));
  assertFails(await check("Wider"), /`count` changed its type/);
});

test("a file of the user's is not replaced by an interface", async () => {
  writeContract("ScratchTwo");
  const file = "contracts/r55/IScratchTwo.sol";
  project.write(file, "// Mine.");
  assertFails(await project.hardhat(["build"]), /IScratchTwo.sol is in the way/);
  assert.equal(readFileSync(project.path(file), "utf8"), "// Mine.");
  rmSync(project.path(file));
});

test("rustc's errors are shown, even by a quiet build", async () => {
  writeContract("ScratchTwo", '"seven"');
  const outcome = await project.hardhat(["build", "--quiet"]);
  assertFails(outcome, /mismatched types/, /The Rust contracts did not build/);
});

test("a missing command or manifest is named, with what to do", async () => {
  writeContract("ScratchTwo");
  const outcome = await project.hardhat(["build"], { R55_BIN: "no-such-r55" });
  assertFails(outcome, /Cannot run "no-such-r55".*cargo install/);
  project.configure("");
  assertFails(await project.hardhat(["build"]), /There is no .*Cargo.toml.*r55.manifestPath/);
});

test("settings that would be ignored are refused", async () => {
  project.configure(`r55: { package: "x", packages: "x" }, networks: {
    default: { type: "edr-simulated", mining: { auto: false }, accounts: [], r55: { args: "x" } },
  }`);
  const paths = [/r55\.package:/, /r55\.packages:/, /default\.mining:/, /\.accounts:/, /\.r55:/];
  assertFails(await project.hardhat(["build"]), ...paths);
});
