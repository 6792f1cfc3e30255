// The first accounts of the mnemonic that development nodes fund.

import { toHex } from "viem";
import { mnemonicToAccount } from "viem/accounts";

export const MNEMONIC = "test test test test test test test test test test test junk";

/** @param {number} addressIndex */
export function account(addressIndex) {
  const derived = mnemonicToAccount(MNEMONIC, { addressIndex });
  return { ...derived, key: toHex(derived.getHdKey().privateKey ?? "") };
}

export const [alice, bob, carol] = [0, 1, 2].map(account);
