import { HardhatPluginError } from "hardhat/plugins";

export const PLUGIN_ID = "hardhat-r55";

/** An error that Hardhat shows as a message, without a stack trace. */
export function failure(message: string, cause?: Error): HardhatPluginError {
  return new HardhatPluginError(PLUGIN_ID, message, cause);
}

export function cannotRunR55(command: string, cause: Error): HardhatPluginError {
  return failure(
    `Cannot run "${command}": ${cause.message}. Install the r55 command with ` +
      "`cargo install --locked --path r55-cli` in R55's repository, or give its path as " +
      "`r55.command` in Hardhat's config or as R55_BIN.",
    cause,
  );
}
