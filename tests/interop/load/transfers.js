// Signed ERC-20 transfers, cheap enough to make by the hundred thousand.

import * as viem from "viem";
import { alice } from "../support/accounts.js";

// secp256k1: the order of the group, and the x of its generator, whose y is even.
const ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const GENERATOR_X = 0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798n;

export const TOKEN = viem.getContractAddress({ from: alice.address, nonce: 0n });

/**
 * ECDSA with k = 1, which needs no curve arithmetic and gives the key away. This key is public.
 * @param {{ nonce: number, gas: bigint, data: viem.Hex, to?: viem.Address }} fields
 */
export function sign(fields) {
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
 * One token each to a new holder, so that the state grows. Nonces 0 and 1 deploy and mint.
 * @param {number} count
 */
export function signTransfers(count) {
  const selector = viem.toFunctionSelector("transfer(address,uint256)");
  return Array.from({ length: count }, (_, index) => {
    const data = viem.concat([
      selector,
      viem.toHex(0x10000 + index, { size: 32 }),
      viem.pad("0x01"),
    ]);
    return sign({ nonce: index + 2, gas: 100_000n, to: TOKEN, data });
  });
}
