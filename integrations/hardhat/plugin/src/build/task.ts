// `hardhat build`: Rust goes first, since Solidity may import its interfaces.

import type { TaskOverrideActionFunction } from "hardhat/types/tasks";
import { compileRust } from "./compile.js";
import { removeStale, writeArtifacts, writeInterfaces } from "./publish.js";

const build: TaskOverrideActionFunction = async (args, hre, runSuper) => {
  if (args.noContracts === true) return await runSuper(args);
  const contracts = await compileRust(hre.config.r55, args.quiet === true);
  await removeStale(hre.config, contracts);
  await writeInterfaces(hre.config, contracts);
  const result = await runSuper(args);
  // These go last, since Hardhat empties an interface's folder when it compiles the interface.
  if (await writeArtifacts(hre.config, contracts)) {
    // A build of no files shows the artifacts to plugins that read them, such as TypeChain.
    await hre.solidity.build([], { quiet: true });
  }
  await hre.artifacts.clearCache();
  return result;
};

export default build;
