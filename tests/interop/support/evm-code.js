// Small EVM programs. They leave out PUSH0, so that they run under every fork.

import { concat, numberToHex, pad, size } from "viem";

/** @typedef {import("viem").Hex} Hex */

/** @param {number | bigint} number */
export const word = (number) => numberToHex(number, { size: 32 });

/**
 * An address that no key and no precompile has.
 * @param {number} number
 */
export const stranger = (number) => pad(numberToHex(0xabc00000 + number), { size: 20 });

/** Stores each pair of words in the calldata as a key and its value. Without any, selfdestructs. */
export const STORE = concat([
  "0x3660065733ff5b", // if CALLDATASIZE is 0: SELFDESTRUCT(CALLER)
  "0x60005b", // offset = 0
  "0x8060200135813555", // SSTORE(calldata[offset], calldata[offset + 32])
  "0x604001803611600957", // offset += 64; again while it is below CALLDATASIZE
]);

/**
 * The calldata of STORE.
 * @param {number[][]} pairs
 */
export const writes = (pairs) => concat(pairs.flat().map(word));

/** Adds one to slot 0, logs twice, and returns the new count. */
export const COUNTER = concat([
  "0x60005460010180600055600052", // memory[0] = slot[0] += 1
  "0x60206000a0", // LOG0(memory[0])
  "0x3360206000a1", // LOG1(memory[0], CALLER)
  "0x60206000f3",
]);

/** Reads slot 1, then reverts with one zero byte. */
export const REVERTER = "0x6001545060016000fd";

/**
 * Returns the word that these instructions leave on the stack.
 * @param {Hex} instructions
 */
export const returning = (instructions) => concat([instructions, "0x60005260206000f3"]);

/**
 * Init code that deploys up to 255 bytes.
 * @param {Hex} code
 */
export const deploying = (code) =>
  concat(["0x60", numberToHex(size(code), { size: 1 }), "0x80600b6000396000f3", code]);
