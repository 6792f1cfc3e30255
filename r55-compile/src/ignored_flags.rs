//! The warning that the user's flags for rustc do not reach contracts.
//!
//! They belong to one machine, and a contract must build to the same bytes on any.

use std::env;
use std::path::PathBuf;

use cargo_metadata::cargo_platform::{self, Platform};
use serde_json::Value;

use crate::cfg::Cfg;
use crate::toolchain::{TARGET, Toolchain};
use crate::workspace::Workspace;
use crate::{manifest, process};

const ENCODED_VARIABLE: &str = "CARGO_ENCODED_RUSTFLAGS";
const VARIABLES: [&str; 4] = [
    ENCODED_VARIABLE,
    "RUSTFLAGS",
    "CARGO_TARGET_RISCV64IMAC_UNKNOWN_NONE_ELF_RUSTFLAGS",
    "CARGO_BUILD_RUSTFLAGS",
];

/// A variable or a key of cargo's configuration, and its flags.
struct Source {
    name: String,
    flags: Vec<String>,
}

pub(crate) fn warn(workspace: &Workspace, toolchain: &Toolchain) {
    let sources = in_environment().chain(in_configuration(toolchain));
    let ignored = sources.filter(|source| !only_repeats(&source.flags, &workspace.cfgs));
    let names = Vec::from_iter(ignored.map(|source| source.name));
    if !names.is_empty() {
        eprintln!(
            "warning: contracts are built without the flags of {}, so that builds are reproducible\n\
             help: to pass a `--cfg`, set `cfg = ['name=\"value\"']` under [workspace.metadata.r55] in {}",
            names.join(" and "),
            workspace.root_manifest().display()
        );
    }
}

/// Whether each flag is a `--cfg` that the manifest has too, as for the host's builds.
fn only_repeats(flags: &[String], cfgs: &[Cfg]) -> bool {
    let mut flags = flags.iter().map(String::as_str);
    while let Some(flag) = flags.next() {
        let value = match flag {
            "--cfg" => flags.next(),
            _ => flag.strip_prefix("--cfg="),
        };
        let cfg = value.and_then(|it| Cfg::try_from(it.to_owned()).ok());
        if !cfg.is_some_and(|cfg| cfgs.contains(&cfg)) {
            return false;
        }
    }
    true
}

fn in_environment() -> impl Iterator<Item = Source> {
    VARIABLES.into_iter().filter_map(|name| {
        let text = env::var(name).ok()?;
        let flags = match name {
            ENCODED_VARIABLE => text.split_terminator('\x1f').map(str::to_owned).collect(),
            _ => words(&text),
        };
        let name = name.to_owned();
        Some(Source { name, flags })
    })
}

fn in_configuration(toolchain: &Toolchain) -> Vec<Source> {
    let mut sources = Vec::new();
    for file in configuration_files() {
        // Cargo reports a file that is malformed.
        let table = manifest::read(&file).unwrap_or_default();
        let mut add = |key: &str, flags: &Value| {
            let flags = match flags.as_str() {
                Some(text) => words(text),
                None => serde_json::from_value(flags.clone()).unwrap_or_default(),
            };
            let name = format!("`{key}.rustflags` in {}", file.display());
            sources.push(Source { name, flags });
        };
        add("build", &table["build"]["rustflags"]);
        for (platform, settings) in table["target"].as_object().into_iter().flatten() {
            if !settings["rustflags"].is_null() && includes_riscv(platform, toolchain) {
                add(&format!("target.{platform}"), &settings["rustflags"]);
            }
        }
    }
    sources
}

/// Those that cargo reads when it runs in the current directory.
fn configuration_files() -> Vec<PathBuf> {
    let here = env::current_dir().unwrap_or_default();
    let mut directories = Vec::from_iter(here.ancestors().map(|it| it.join(".cargo")));
    let home = env::var_os("CARGO_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
    directories.extend(home.filter(|home| !directories.contains(home)));
    let files = directories.iter().filter_map(|directory| {
        let candidates = ["config", "config.toml"].map(|name| directory.join(name));
        candidates.into_iter().find(|file| file.is_file())
    });
    files.collect()
}

/// `platform` is a target's name, or an expression such as `cfg(target_os = "none")`.
fn includes_riscv(platform: &str, toolchain: &Toolchain) -> bool {
    let Ok(Platform::Cfg(expression)) = platform.parse() else {
        return platform == TARGET;
    };
    let printed = process::output(toolchain.rustc().args(["--print=cfg", "--target", TARGET]));
    let printed = printed.unwrap_or_default();
    let cfgs: Vec<cargo_platform::Cfg> = printed.lines().flat_map(str::parse).collect();
    expression.matches(&cfgs)
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}
