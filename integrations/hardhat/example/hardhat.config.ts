import { fileURLToPath } from "node:url";
import ethers from "@nomicfoundation/hardhat-ethers";
import chaiMatchers from "@nomicfoundation/hardhat-ethers-chai-matchers";
import ignition from "@nomicfoundation/hardhat-ignition-viem";
import mocha from "@nomicfoundation/hardhat-mocha";
import networkHelpers from "@nomicfoundation/hardhat-network-helpers";
import typechain from "@nomicfoundation/hardhat-typechain";
import viem from "@nomicfoundation/hardhat-viem";
import viemAssertions from "@nomicfoundation/hardhat-viem-assertions";
import { configVariable, defineConfig } from "hardhat/config";
import r55 from "hardhat-r55";

export default defineConfig({
  plugins: [
    r55,
    mocha,
    networkHelpers,
    ethers,
    chaiMatchers,
    typechain,
    viem,
    viemAssertions,
    ignition,
  ],
  solidity: {
    version: "0.8.39",
    // The compiler of the `solc` package. Without this line, Hardhat downloads one.
    path: fileURLToPath(import.meta.resolve("solc/soljson.js")),
  },
  networks: {
    chain: {
      type: "http",
      url: configVariable("RPC_URL"),
      accounts: [configVariable("PRIVATE_KEY")],
    },
  },
});
