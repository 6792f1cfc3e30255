//! Compiling packages to RISC-V libraries.
//!
//! Cargo runs in the user's own workspace, so its lock file, features and patches apply as they
//! do to `cargo build`. Only the flags for rustc are ours.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use cargo_metadata::diagnostic::DiagnosticLevel;
use cargo_metadata::{Artifact, Message};

use crate::cfg::Cfg;
use crate::contract_id::ContractId;
use crate::failure::Failure;
use crate::origin::{Origin, Origins};
use crate::source_paths::{SourcePaths, name_and_version};
use crate::toolchain::{TARGET, Toolchain};
use crate::tuning::{Sdk, Tuning};
use crate::workspace::{SDK, Workspace, is_original_sdk};
use crate::{BuildOptions, Error, process};

/// Rustc accepts the last two with a warning. Without `relax` each call is an 8-byte indirect
/// jump, and without `unaligned-scalar-mem` byte arrays move a byte at a time.
const TARGET_FEATURES: &str = "+zba,+zbb,+zbs,+relax,+unaligned-scalar-mem";
/// Small code calls shared prologues and epilogues, which are in `prologues.s`.
const SMALL_CODE_FEATURES: &str = "+save-restore";

/// Warnings about the builder's own flags and target, which say nothing of the user's code.
const EXPECTED_WARNINGS: [&str; 2] = [
    "unstable feature specified for `-Ctarget-feature`",
    "dropping unsupported crate type",
];

/// These tell the wrapper of rustc which package is the SDK, and the `--cfg`s that it alone gets.
const SDK_VARIABLE: &str = "R55_SDK";
const SDK_CFGS_VARIABLE: &str = "R55_SDK_CFGS";

/// With `lto`, cargo leaves libraries as bitcode, and code is generated once.
const PROFILE: [&str; 3] = ["inherits='release'", "lto='fat'", "panic='abort'"];

/// Rustc takes these after the profile's, so they overrule whatever the user's profile says.
pub(crate) fn flags(toolchain: &Toolchain, tuning: Tuning) -> Vec<String> {
    let sources = toolchain.sysroot.join("lib/rustlib/src/rust");
    let mut flags = vec![
        format!("-Copt-level={}", tuning.level.0),
        format!("-Ctarget-feature={TARGET_FEATURES}"),
        "-Ccodegen-units=1".into(),
        "-Cdebug-assertions=off".into(),
        // Line tables alone would not name inlined functions in full.
        "-Cdebuginfo=limited".into(),
        "-Coverflow-checks=on".into(),
        "-Cpanic=abort".into(),
        "-Csplit-debuginfo=off".into(),
        "-Cstrip=none".into(),
        // Where the standard library's source is installed, rustc names that copy in panics.
        format!(
            "--remap-path-prefix={}=/rustc/{}",
            sources.display(),
            toolchain.commit
        ),
    ];
    flags.extend(tuning.llvm.iter().map(|it| format!("-Cllvm-args={it}")));
    if tuning.sdk == Sdk::Small {
        flags.push(format!("-Ctarget-feature={SMALL_CODE_FEATURES}"));
    }
    flags
}

fn is_expected(warning: &str) -> bool {
    EXPECTED_WARNINGS.iter().any(|it| warning.contains(it))
}

#[derive(Clone)]
pub(crate) struct Library {
    pub(crate) crate_name: String,
    pub(crate) package_id: String,
    pub(crate) manifest: PathBuf,
    pub(crate) rlib: PathBuf,
    /// Whether every run of cargo writes this same file, as it does for a library that is also a
    /// `cdylib`. Other libraries have a file for each [`Request`].
    pub(crate) is_overwritten: bool,
}

impl Library {
    pub(crate) fn defines(&self, contract: &ContractId) -> bool {
        contract.crate_and_version() == (self.crate_name.as_str(), self.version())
    }

    pub(crate) fn version(&self) -> &str {
        self.package_id
            .rsplit(['#', '@'])
            .next()
            .unwrap_or_default()
    }
}

/// What one run of cargo is asked for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Request {
    pub(crate) tuning: Tuning,
    /// Package ids.
    pub(crate) roots: Vec<String>,
    /// Whether `debug_print!` prints.
    pub(crate) prints: bool,
}

/// What one run of cargo made.
pub(crate) struct Libraries {
    pub(crate) request: Request,
    pub(crate) sources: SourcePaths,
    pub(crate) all: Vec<Library>,
    /// Where rustc finds their dependencies, procedural macros included.
    pub(crate) search_path: BTreeSet<PathBuf>,
    /// The compiler's warnings of results that are not used, by package id. They have not been shown,
    /// since the second edition makes errors of them.
    pub(crate) dropped_results: BTreeMap<String, Vec<String>>,
}

impl Libraries {
    pub(crate) fn compile(
        workspace: &Workspace,
        toolchain: &Toolchain,
        options: &BuildOptions,
        request: Request,
    ) -> Result<Self, Error> {
        let Request {
            tuning,
            ref roots,
            prints,
        } = request;
        let is_repeat = prints || tuning.is_repeat();
        let mut rustc_flags = flags(toolchain, tuning);
        rustc_flags.extend(workspace.cfgs.iter().map(Cfg::flag));
        let mut cargo = toolchain.cargo_build(&workspace.work_dir(), &rustc_flags)?;
        cargo.args(["--lib", "--profile=r55", "--message-format"]);
        cargo.arg(if options.color {
            "json-diagnostic-rendered-ansi"
        } else {
            "json"
        });
        cargo.arg("--manifest-path").arg(&workspace.manifest);
        cargo.args(options.cargo_flags());
        cargo.args(roots.iter().map(|root| format!("--package={root}")));
        cargo.args(PROFILE.map(|setting| format!("--config=profile.r55.{setting}")));
        // A different profile gives each tuning files of its own. The flags overrule it.
        let (level, units) = (tuning.level.toml(), tuning.variant() + 1);
        cargo.arg(format!("--config=profile.r55.opt-level={level}"));
        cargo.arg(format!("--config=profile.r55.codegen-units={units}"));
        let cfgs = [
            (prints, "r55_prints "),
            (tuning.sdk == Sdk::Fast, "r55_fast "),
        ];
        let cfgs: String = cfgs
            .into_iter()
            .filter_map(|(is_on, cfg)| is_on.then_some(cfg))
            .collect();
        cargo.env(SDK_VARIABLE, SDK).env(SDK_CFGS_VARIABLE, cfgs);
        // The flags overrule this setting. It only gives each build of the SDK files of its own.
        let debug = u8::from(prints);
        cargo.arg(format!("--config=profile.r55.package.{SDK}.debug={debug}"));

        let mut libraries = Self {
            request,
            sources: SourcePaths::default(),
            all: Vec::new(),
            search_path: BTreeSet::new(),
            dropped_results: BTreeMap::new(),
        };
        let mut failure = Failure::default();
        let outcome = process::stream(&mut cargo, |line| {
            libraries.sources.learn(&line);
            match serde_json::from_str(&line) {
                Ok(Message::CompilerArtifact(artifact)) => libraries.add(artifact),
                Ok(Message::CompilerMessage(message)) => {
                    let diagnostic = message.message;
                    let text = libraries
                        .sources
                        .restore(diagnostic.rendered.as_deref().unwrap_or_default());
                    if diagnostic.level != DiagnosticLevel::Warning {
                        failure.add(&message.package_id.repr, &diagnostic, &text);
                    } else if diagnostic
                        .code
                        .is_some_and(|it| it.code == "unused_must_use")
                    {
                        let package = libraries.dropped_results.entry(message.package_id.repr);
                        package.or_default().push(text);
                    } else if !is_repeat && !is_expected(&diagnostic.message) {
                        eprint!("{text}");
                    }
                }
                _ => {}
            }
        });
        match outcome {
            Ok(()) => Ok(libraries),
            Err(error) => {
                let explained = failure.explain(workspace, options, &libraries.request.roots);
                Err(explained.unwrap_or(error.into()))
            }
        }
    }

    /// Whether another run of cargo leaves their files as they are.
    pub(crate) fn outlast_other_runs(&self) -> bool {
        !self.all.iter().any(|library| library.is_overwritten)
    }

    pub(crate) fn have_original_sdk(&self) -> bool {
        self.sdks().any(|sdk| is_original_sdk(&sdk.manifest))
    }

    /// There are several if packages depend on different copies.
    pub(crate) fn sdks(&self) -> impl Iterator<Item = &Library> {
        let all = self.all.iter();
        all.filter(|library| library.crate_name == "eth_riscv_runtime")
    }

    pub(crate) fn origins(&self) -> Origins {
        let origins = self.all.iter().filter_map(|library| {
            let (name, version) = name_and_version(&library.package_id)?;
            let origin = Origin::of(name, &library.package_id, &library.manifest);
            Some((format!("{name}-{version}"), origin))
        });
        origins.collect()
    }

    fn add(&mut self, artifact: Artifact) {
        let file = |extension| {
            artifact
                .filenames
                .iter()
                .find(|file| file.extension() == Some(extension))
        };
        // A root's rlib is named without its hash, and another level would overwrite that copy.
        let rlib = file("rmeta")
            .or(file("rlib"))
            .map(|file| file.with_extension("rlib"));
        let is_overwritten = file("rmeta").is_none();
        let is_for_riscv =
            |path: &cargo_metadata::camino::Utf8PathBuf| path.iter().any(|part| part == TARGET);
        if artifact.target.is_proc_macro() {
            self.search_path.extend(
                artifact
                    .filenames
                    .iter()
                    .filter_map(|file| Some(file.parent()?.into())),
            );
        } else if let Some(rlib) = rlib.filter(is_for_riscv) {
            self.search_path.extend(rlib.parent().map(PathBuf::from));
            self.all.push(Library {
                crate_name: artifact.target.name.replace('-', "_"),
                package_id: artifact.package_id.repr,
                manifest: artifact.manifest_path.into(),
                rlib: rlib.into(),
                is_overwritten,
            });
        }
    }
}
