// Signed ERC-20 transfers, cheap enough to make by the hundred thousand.

import * as viem from "viem";
import { alice } from "../support/accounts.js";
import { word } from "../support/evm-code.js";

// secp256k1: the order of the group, and the x of its generator, whose y is even.
const ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const GENERATOR_X = 0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798n;

export const FIRST_HOLDER = 0x10000;
const TRANSFER = viem.toFunctionSelector("transfer(address,uint256)");

/**
 * ECDSA with k = 1, which needs no curve arithmetic and gives the key away. This key is public.
 * @param {{ nonce: number, gas: bigint, data: viem.Hex, to: viem.Address }} fields
 */
function sign(fields) {
  const transaction = { chainId: 31337, maxFeePerGas: viem.parseGwei("2"), ...fields };
  const digest = BigInt(viem.keccak256(viem.serializeTransaction(transaction)));
  const s = (digest + GENERATOR_X * BigInt(alice.key)) % ORDER;
  const high = s > ORDER / 2n;
  const signature = {
    r: viem.toHex(GENERATOR_X),
    s: viem.toHex(high ? ORDER - s : s),
    yParity: Number(high),
  };
  return viem.serializeTransaction(transaction, signature);
}

/**
 * One token from Alice to the holder with this index.
 * @param {viem.Address} token
 * @param {number} nonce
 * @param {number} holder
 */
export function signTransfer(token, nonce, holder) {
  const data = viem.concat([TRANSFER, word(FIRST_HOLDER + holder), word(1)]);
  return sign({ nonce, gas: 100_000n, to: token, data });
}
