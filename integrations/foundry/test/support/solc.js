#!/usr/bin/env node
// The `solc` package with the command line that forge expects, so that no compiler is downloaded.

import { text } from "node:stream/consumers";
import solc from "solc";

if (process.argv.includes("--version")) {
  console.log(`solc, the solidity compiler commandline interface\nVersion: ${solc.version()}`);
} else {
  console.log(solc.compile(await text(process.stdin)));
}
