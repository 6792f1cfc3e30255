import type { ResolvedConfigurationVariable, SensitiveString } from "hardhat/types/config";

export interface R55UserConfig {
  /** The `r55` command. By default `R55_BIN`, or else the one on the PATH. */
  command?: string;
  /** The Cargo.toml of the contracts' crate or workspace. By default the one in the project's root. */
  manifestPath?: string;
  /** The workspace members to build. By default, as for `r55 build`. */
  packages?: string[];
}

export type R55Config = Required<R55UserConfig>;

declare module "hardhat/types/config" {
  interface HardhatUserConfig {
    r55?: R55UserConfig;
  }

  interface HardhatConfig {
    r55: R55Config;
  }

  interface EdrNetworkUserConfig {
    /**
     * Runs this network on an `r55 node`, with `args` added to its command line. It is on for the
     * network `default`, and off for others.
     */
    r55?: boolean | { args?: SensitiveString[] };
  }

  interface EdrNetworkConfig {
    r55?: { args: ResolvedConfigurationVariable[] };
  }
}
