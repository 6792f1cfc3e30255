import { emptyTask, overrideTask, task } from "hardhat/config";
import { definePlugin } from "hardhat/plugins";
import { PLUGIN_ID } from "./failure.js";

export type * from "./type-extensions.js";

export default definePlugin({
  id: PLUGIN_ID,
  hookHandlers: {
    config: () => import("./config.js"),
    network: () => import("./network/hooks.js"),
  },
  tasks: [
    overrideTask("build")
      .setAction(() => import("./build/task.js"))
      .build(),
    emptyTask("r55", "Tasks for Rust contracts").build(),
    task(["r55", "deploy-parts"], "Deploy those parts of a large contract that the chain lacks")
      .addPositionalArgument({ name: "contract", description: "The contract's name" })
      .setAction(() => import("./deploy-parts.js"))
      .build(),
  ],
});
