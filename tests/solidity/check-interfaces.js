// Checks that solc accepts interfaces.sol, which a test of r55-compile generates, and that it takes
// every doc comment there for plain text.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import solc from "solc";

/**
 * @typedef {{ abi: { name?: string }[], devdoc: object, userdoc: object }} Interface
 * @typedef {{ errors?: { severity: string, formattedMessage: string }[],
 *   contracts: { main: Record<string, Interface> } }} Output
 */

const input = {
  language: "Solidity",
  sources: { main: { content: readFileSync(join(import.meta.dirname, "interfaces.sol"), "utf8") } },
  settings: { outputSelection: { "*": { "*": ["abi", "devdoc", "userdoc"] } } },
};
/** @type {Output} */
const output = JSON.parse(solc.compile(JSON.stringify(input)));

// A name such as `msg` shadows Solidity's own, which is a warning.
const errors = output.errors?.filter((error) => error.severity === "error") ?? [];
assert.equal(errors.map((error) => error.formattedMessage).join(""), "");

const interfaces = Object.entries(output.contracts.main);
for (const [name, { abi, devdoc }] of interfaces) {
  assert.deepEqual(devdoc, { kind: "dev", methods: {}, version: 1 }, `${name} has a tag`);
  assert.ok(!abi.some((item) => item.name === "injected"), `${name} has code from a comment`);
}
assert.ok(interfaces.some(([, { userdoc }]) => JSON.stringify(userdoc).includes("Not a tag.")));
console.log(`${interfaces.length} interfaces (solc ${solc.version()})`);
