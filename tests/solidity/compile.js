// Compiles each contract under src/ to out/<Name>.json. With --check, only compares.
// With --only TEXT, it takes only the sources that have TEXT in their path.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { parseArgs } from "node:util";
import solc from "solc";

/**
 * @typedef {{ object: string }} Code
 * @typedef {{ bytecode: Code, deployedBytecode: Code, methodIdentifiers: object }} Evm
 * @typedef {{ abi: object[], evm: Evm, storageLayout: object, ast?: object | undefined }} Contract
 * @typedef {{ errors?: { errorCode?: string, formattedMessage: string }[],
 *   contracts?: Record<string, Record<string, Contract>>,
 *   sources?: Record<string, { ast?: object }> }} Output
 */

const SOURCES = join(import.meta.dirname, "src");
const PACKAGES = join(import.meta.dirname, "node_modules");
const OUT = join(import.meta.dirname, "out");

// The warnings that are allowed: deployed contracts, and OpenZeppelin, use these, so the tests must.
const DEPRECATIONS = Object.values({ transfer: "9207", selfdestruct: "5159", keyword: "6335" });

const SETTINGS = {
  evmVersion: "cancun",
  optimizer: { enabled: true, runs: 200 },
  // Without the hash of the source, editing a comment does not change the bytecode.
  metadata: { appendCBOR: false },
};

const FIELDS = [
  "abi",
  "evm.bytecode.object",
  "evm.deployedBytecode.object",
  "evm.methodIdentifiers",
  "storageLayout",
];

/** @param {string} path */
function readText(path) {
  return readFileSync(path, "utf8")
    .replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n");
}

/** @param {string} file */
function readImport(file) {
  const path = join(file.startsWith("@") ? PACKAGES : SOURCES, file);
  return existsSync(path) ? { contents: readText(path) } : { error: `${path} does not exist` };
}

/**
 * One file at a time, since solc numbers its AST nodes across all files and the storage layout
 * quotes the numbers: a new twin would otherwise change the output of the rest.
 * @param {string} file
 */
function compile(file) {
  const content = readText(join(SOURCES, file));
  // Only the syntax tree shows namespaces. It is large, so the other artifacts go without.
  const ofFile = content.includes("@custom:storage-location") ? ["ast"] : [];
  const input = {
    language: "Solidity",
    sources: { [file]: { content } },
    settings: { ...SETTINGS, outputSelection: { [file]: { "*": FIELDS, "": ofFile } } },
  };
  /** @type {Output} */
  const output = JSON.parse(solc.compile(JSON.stringify(input), { import: readImport }));
  const errors = output.errors?.filter((error) => !DEPRECATIONS.includes(error.errorCode ?? ""));
  if (errors?.length) {
    throw new Error(errors.map((error) => error.formattedMessage).join(""));
  }
  const contracts = Object.entries(output.contracts?.[file] ?? {});
  for (const [, contract] of contracts) contract.ast = output.sources?.[file]?.ast;
  return contracts;
}

/**
 * Foundry's shape, with a line for each field.
 * @param {Contract} contract
 */
function artifactText({ abi, evm, storageLayout, ast }) {
  const fields = Object.entries({
    abi,
    bytecode: { object: `0x${evm.bytecode.object}` },
    deployedBytecode: { object: `0x${evm.deployedBytecode.object}` },
    methodIdentifiers: evm.methodIdentifiers,
    storageLayout,
    ...(ast && { ast }),
  });
  const lines = fields.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return `{\n${lines.join(",\n")}\n}\n`;
}

/**
 * The text of each file that out/ should hold, by its name.
 * @param {string} only Leaves out the sources whose path does not have this in it.
 */
function compileAll(only) {
  /** @type {Map<string, string>} */
  const artifacts = new Map();
  const files = readdirSync(SOURCES, { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => name.endsWith(".sol") && name.includes(only)).sort()) {
    for (const [name, contract] of compile(file.replaceAll(sep, "/"))) {
      // Interfaces and abstract contracts have nothing to deploy.
      if (contract.evm.bytecode.object === "") continue;
      if (artifacts.has(`${name}.json`)) {
        throw new Error(`${file} defines ${name}, and so does another file`);
      }
      artifacts.set(`${name}.json`, artifactText(contract));
    }
  }
  return artifacts;
}

/** @param {Map<string, string>} artifacts */
function staleFiles(artifacts) {
  const present = readdirSync(OUT).filter((name) => name.endsWith(".json"));
  return [...new Set([...artifacts.keys(), ...present])].filter(
    (name) => !present.includes(name) || readText(join(OUT, name)) !== artifacts.get(name),
  );
}

function main() {
  const { values } = parseArgs({
    options: { check: { type: "boolean" }, only: { type: "string", default: "" } },
  });
  const artifacts = compileAll(values.only);
  mkdirSync(OUT, { recursive: true });
  const stale = staleFiles(artifacts).filter((name) => !values.only || artifacts.has(name));
  if (values.check && stale.length > 0) {
    throw new Error(`out/ does not match src/ (${stale.join(", ")}): run \`npm run build\``);
  }
  for (const name of stale) {
    const text = artifacts.get(name);
    if (text === undefined) rmSync(join(OUT, name));
    else writeFileSync(join(OUT, name), text);
  }
  console.log(`${artifacts.size} contracts, ${stale.length} changed (solc ${solc.version()})`);
}

try {
  main();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
