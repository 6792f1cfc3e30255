//! Why a build fails.

use std::path::PathBuf;

use crate::{CommandError, DescribeError, FileError, PackError, ToolchainError};

/// Why a build failed. The message is complete, and says what to do where that is known.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source does not compile.
    #[error("the contracts do not compile\n\n{diagnostics}")]
    #[non_exhaustive]
    Compile {
        /// The compiler's own messages.
        diagnostics: String,
    },
    /// A package uses the part of the standard library that needs an operating system.
    #[error("`{package}` needs `std`, which contracts do not have\n{advice}")]
    #[non_exhaustive]
    NeedsStd {
        /// Its name and version.
        package: String,
        /// The path of dependencies to it, and what to try.
        advice: String,
    },
    /// The `crate-type` in this manifest gives no library that Rust code can link.
    #[error(
        "the `crate-type` in {} gives no Rust library\nhelp: remove `crate-type` from [lib], or \
         add \"lib\" to it; the builder links contracts itself", .0.display()
    )]
    CrateType(PathBuf),
    /// Contracts deploy each other.
    #[error(
        "deployment cycle: {}\nhelp: a contract holds the code of each one that it deploys, so \
         none can deploy itself; deploy one of them from a separate factory", .0.join(" -> ")
    )]
    Cycle(Vec<String>),
    /// A contract cannot be deployed for its size.
    #[error(
        "the {part} of {contract} is {size} bytes, {} over the limit of {limit}\n\
         help: {advice}", size - limit
    )]
    #[non_exhaustive]
    TooLarge {
        /// The contract's name.
        contract: String,
        /// What is too large, such as the deployed code or the creation code.
        part: &'static str,
        /// Its size in bytes.
        size: usize,
        /// The most that it may have.
        limit: usize,
        /// Where the bytes go, and what to try.
        advice: String,
    },
    /// Two contracts would share their artifacts.
    #[error("two contracts have one name: {0} and {1}\nhelp: artifacts go by name, so rename one")]
    DuplicateName(String, String),
    /// A package was asked for that the workspace lacks, or that cannot hold contracts.
    #[error("`{name}` is not a contract package of this workspace, which has [{}]", known.join(", "))]
    #[non_exhaustive]
    UnknownPackage {
        /// The name asked for.
        name: String,
        /// The workspace's contract packages.
        known: Vec<String>,
    },
    /// There is nothing to build.
    #[error(
        "found no contract from {}\nhelp: a contract is a `#[contract]` impl in a library that \
         depends on eth-riscv-runtime", .0.display()
    )]
    NoContracts(PathBuf),
    /// A contract was named that is not among the compiled code.
    #[error("the code of {0} is not in any compiled library")]
    MissingContract(String),
    /// `[package.metadata.r55]` is malformed.
    #[error("bad [package.metadata.r55] in {}: {cause}", manifest.display())]
    #[non_exhaustive]
    Settings {
        /// The package's manifest.
        manifest: PathBuf,
        /// What is wrong.
        cause: serde_json::Error,
    },
    /// `[workspace.metadata.r55]` in this manifest names no edition that there is.
    #[error("bad [workspace.metadata.r55] in {}: `edition` must be the number 1 or 2", .0.display())]
    BadEdition(PathBuf),
    /// The `cfg` in `[workspace.metadata.r55]` is malformed.
    #[error("bad `cfg` under [workspace.metadata.r55] in {}: {cause}", manifest.display())]
    #[non_exhaustive]
    BadCfg {
        /// The workspace's manifest.
        manifest: PathBuf,
        /// What is wrong.
        cause: serde_json::Error,
    },
    /// `R55_BUILD_FLAGS` is malformed.
    #[error(
        "bad R55_BUILD_FLAGS: {0}\nhelp: it takes flags of `r55 build`, such as `--features a,b --locked`"
    )]
    BuildFlags(String),
    /// Cargo printed something unexpected.
    #[error("cannot read the output of cargo: {0}")]
    CargoOutput(serde_json::Error),
    /// The compiler or the linker wrote something unexpected.
    #[error("cannot read the compiled code: {0}")]
    Object(#[from] object::Error),
    /// A name was given that a contract cannot have.
    #[error("{0:?} cannot name a contract: use letters, digits and `_`, and start with no digit")]
    BadName(String),
    /// There is no `Cargo.toml` at this path.
    #[error(
        "there is no file {}\nhelp: run this inside a project, or give its Cargo.toml with \
         --manifest-path", .0.display()
    )]
    NoManifest(PathBuf),
    /// A contract does not fit the machine.
    #[error("cannot pack {0}: {1}")]
    Pack(String, PackError),
    /// A contract did not give its ABI.
    #[error("cannot get the ABI of {0}: {1}")]
    Describe(String, DescribeError),
    /// With this compiler, panics would not revert with Solidity's codes.
    #[error(
        "contracts built by {compiler} would revert with the wrong Panic codes:\n  {}\nhelp: its \
         standard library has renamed functions that R55 relies on; update R55, or build with an \
         older Rust, such as {}", wrong.join("\n  "), env!("CARGO_PKG_RUST_VERSION")
    )]
    #[non_exhaustive]
    PanicCodes {
        /// What `rustc --version` prints.
        compiler: String,
        /// Each expression that went wrong, and how.
        wrong: Vec<String>,
    },
    /// There is no compiler.
    #[error(transparent)]
    Toolchain(#[from] ToolchainError),
    /// Cargo, rustc or the linker failed.
    #[error(transparent)]
    Command(#[from] CommandError),
    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] FileError),
}
