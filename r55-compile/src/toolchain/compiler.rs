//! A compiler and a linker, run in an environment that the caller's cannot disturb.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use alloy_primitives::{hex, keccak256};

use super::{TARGET, ToolchainError};
use crate::{files, process};

const WRAPPER_SOURCE: &str = include_str!("../rustc_wrapper.rs");

/// How the names of the standard library's files begin.
pub(super) const LIBRARY_PREFIXES: [&str; 3] = ["libcore-", "liballoc-", "libcompiler_builtins-"];

/// Variables that would change the bytes of a contract, or where they go.
const DISTURBING_PREFIXES: &[&str] = &[
    "CARGO_BUILD_BUILD_DIR",
    "CARGO_BUILD_RUST",
    "CARGO_CFG_",
    "CARGO_ENCODED_RUSTFLAGS",
    "CARGO_FEATURE_",
    "CARGO_MANIFEST_",
    "CARGO_PKG_",
    "CARGO_PRIMARY_PACKAGE",
    "CARGO_PROFILE_",
    "CARGO_UNSTABLE_",
    "CLIPPY_",
    "OUT_DIR",
    "RUSTC_",
    "RUSTFLAGS",
];

pub(crate) struct Toolchain {
    pub(crate) sysroot: PathBuf,
    /// What `rustc --version` prints.
    pub(crate) version: String,
    pub(crate) commit: String,
    linker: PathBuf,
    /// Where the tools' shared libraries are, if the system cannot know.
    library_path: Option<OsString>,
}

/// The cargo that runs us, or else the user's.
pub(crate) fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

impl Toolchain {
    pub(super) fn new(
        sysroot: PathBuf,
        linker: PathBuf,
        library_path: Option<OsString>,
    ) -> Result<Self, ToolchainError> {
        let mut toolchain = Self {
            sysroot,
            version: String::new(),
            commit: String::new(),
            linker,
            library_path,
        };
        let about = process::output(toolchain.rustc().arg("-vV"))?;
        toolchain.version.extend(about.lines().next());
        toolchain.commit.extend(
            about
                .lines()
                .find_map(|line| line.strip_prefix("commit-hash: ")),
        );
        Ok(toolchain)
    }

    /// The user's own compiler, if it has the target.
    pub(super) fn installed() -> Result<Option<Self>, ToolchainError> {
        let sysroot = own_sysroot()?;
        if !has_libraries(&sysroot) {
            return Ok(None);
        }
        let linker = files::list(&sysroot.join("lib/rustlib"))
            .into_iter()
            .map(|host| host.join(format!("bin/rust-lld{EXE_SUFFIX}")))
            .find(|linker| linker.is_file());
        Self::new(sysroot, linker.unwrap_or_else(|| "ld.lld".into()), None).map(Some)
    }

    pub(crate) fn rustc(&self) -> Command {
        self.isolate(Command::new(self.rustc_path()))
    }

    /// Rustc's flags for those of LLVM's `options` that it has: they come and go with its versions.
    pub(crate) fn known_llvm_flags(&self, options: &[&str]) -> Vec<String> {
        let accepts = |flags: &[String]| {
            process::output(self.rustc().arg("--print=sysroot").args(flags)).is_ok()
        };
        let mut flags: Vec<_> = options
            .iter()
            .map(|it| format!("-Cllvm-args={it}"))
            .collect();
        if !flags.is_empty() && !accepts(&flags) {
            flags.retain(|flag| accepts(std::slice::from_ref(flag)));
        }
        flags
    }

    pub(crate) fn linker(&self) -> Command {
        self.linker_as("gnu")
    }

    /// LLD is a linker for each format, and `flavor` picks one.
    pub(crate) fn linker_as(&self, flavor: &str) -> Command {
        let mut command = self.isolate(Command::new(&self.linker));
        command.args(["-flavor", flavor]);
        command
    }

    /// A reproducible `cargo build` for RISC-V, in `target_dir`, which the caller has locked.
    pub(crate) fn cargo_build(
        &self,
        target_dir: &Path,
        flags: &[String],
    ) -> Result<Command, ToolchainError> {
        let revision = hex::encode(&keccak256(WRAPPER_SOURCE)[..8]);
        let wrapper = target_dir.join(format!("rustc-wrapper-{revision}{EXE_SUFFIX}"));
        if !wrapper.is_file() {
            let (source, partial) = (
                target_dir.join("rustc_wrapper.rs"),
                wrapper.with_extension("partial"),
            );
            files::write(&source, WRAPPER_SOURCE)?;
            process::output(
                self.rustc()
                    .args(["--edition=2024", "-o"])
                    .arg(&partial)
                    .arg(source),
            )?;
            files::rename(&partial, &wrapper)?;
        }
        // Cargo watches the flags, and not the wrapper.
        let flags = [flags, &[format!("--cfg=r55_wrapper_{revision}")]].concat();
        let mut command = self.isolate(cargo());
        command
            .args(["build", "--color=never", "--target", TARGET, "--target-dir"])
            .arg(target_dir)
            .env("CARGO_BUILD_BUILD_DIR", target_dir)
            .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"))
            .env("CARGO_INCREMENTAL", "0")
            .env("RUSTC", self.rustc_path())
            .env("RUSTC_WORKSPACE_WRAPPER", "")
            .env("RUSTC_WRAPPER", wrapper);
        Ok(command)
    }

    pub(crate) fn nightly_cargo(&self) -> Command {
        let mut command = self.isolate(cargo());
        command.env("RUSTC", self.rustc_path());
        command.env("RUSTC_BOOTSTRAP", "1");
        command
    }

    fn rustc_path(&self) -> PathBuf {
        self.sysroot.join(format!("bin/rustc{EXE_SUFFIX}"))
    }

    fn isolate(&self, mut command: Command) -> Command {
        let disturbs = |name: &OsStr| {
            DISTURBING_PREFIXES
                .iter()
                .any(|prefix| name.as_encoded_bytes().starts_with(prefix.as_bytes()))
        };
        for (name, _) in env::vars_os().filter(|(name, _)| disturbs(name)) {
            command.env_remove(name);
        }
        if let Some(path) = &self.library_path {
            command.env("LD_LIBRARY_PATH", path);
        }
        command
    }
}

pub(super) fn library_dir(sysroot: &Path) -> PathBuf {
    sysroot.join("lib/rustlib").join(TARGET).join("lib")
}

/// Whether the whole standard library for RISC-V is there. Its files arrive one at a time.
pub(super) fn has_libraries(sysroot: &Path) -> bool {
    let present = files::list(&library_dir(sysroot));
    LIBRARY_PREFIXES.iter().all(|prefix| {
        present.iter().any(|path| {
            files::has_prefix(path, prefix)
                && path
                    .extension()
                    .is_some_and(|extension| extension == "rlib")
                && path.with_extension("rmeta").is_file()
        })
    })
}

/// Where the user's own compiler is.
pub(super) fn own_sysroot() -> Result<PathBuf, ToolchainError> {
    let rustc = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    Ok(process::output(Command::new(rustc).args(["--print", "sysroot"]))?.into())
}
