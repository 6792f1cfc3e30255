//! The compiler, for R55's benchmark to build its peers' programs with. No part of the API.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::tuning::Tuning;
use crate::{ToolchainError, libraries, toolchain};

/// The builder's first choice for a contract that computes, as an artifact's `compiler` has it.
pub fn fastest_tuning() -> Value {
    let mut compiler = json!({});
    Tuning::FASTEST.record(&mut compiler);
    compiler
}

/// The compiler and linker that build contracts.
pub struct Tools(toolchain::Toolchain);

impl Tools {
    /// Finds or fetches them, as a build does.
    ///
    /// # Errors
    ///
    /// If there are none, and they cannot be fetched.
    pub fn find_or_fetch() -> Result<Self, ToolchainError> {
        toolchain::find_or_fetch(toolchain::offline_by_environment()).map(Self)
    }

    /// A compiler that has the standard library's source: the usual one, or else Debian's.
    ///
    /// # Errors
    ///
    /// If there is none, and it cannot be fetched.
    pub fn with_library_source() -> Result<Self, ToolchainError> {
        let usual = Self::find_or_fetch()?;
        if usual
            .0
            .sysroot
            .join("lib/rustlib/src/rust/library")
            .is_dir()
        {
            return Ok(usual);
        }
        toolchain::debians(toolchain::offline_by_environment()).map(Self)
    }

    /// What `rustc --version` prints.
    pub fn version(&self) -> &str {
        &self.0.version
    }

    /// The flags for rustc that a contract gets under [`fastest_tuning`].
    pub fn contract_flags(&self) -> Vec<String> {
        libraries::flags(&self.0, Tuning::FASTEST)
    }

    /// Cargo with this compiler, and with unstable options allowed.
    pub fn nightly_cargo(&self) -> Command {
        self.0.nightly_cargo()
    }

    /// `cargo build` for RISC-V, with these flags for rustc.
    ///
    /// # Errors
    ///
    /// If the wrapper of rustc cannot be built in `target_dir`.
    pub fn cargo_build(
        &self,
        target_dir: &Path,
        flags: &[String],
    ) -> Result<Command, ToolchainError> {
        self.0.cargo_build(target_dir, flags)
    }

    /// The linker, which takes GNU options.
    pub fn linker(&self) -> Command {
        self.0.linker()
    }

    /// The linker for WebAssembly.
    pub fn wasm_linker(&self) -> Command {
        self.0.linker_as("wasm")
    }
}
