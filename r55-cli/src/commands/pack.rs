//! `r55 pack`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use r55_compile::{Error, LINKER_SCRIPT, Version, pack_artifacts_as};

use crate::{input, terminal};

/// Most of a large ELF file is debugging information.
const MAX_ELF_MIB: u64 = 64;

const C_PROJECT: [(&str, &str); 5] = [
    ("r55.h", include_str!("../../c/r55.h")),
    ("r55.ld", LINKER_SCRIPT),
    ("counter.c", include_str!("../../c/counter.c")),
    ("counter.abi.json", include_str!("../../c/counter.abi.json")),
    ("build.sh", include_str!("../../c/build.sh")),
];

/// Make an artifact of a RISC-V executable from any language
///
/// The file must be a static ELF file for RV64IMAC, linked with r55.ld. Calls start at its entry
/// point, and deployment runs its function `r55_construct` if it has one. A contract that is too
/// large for one image gets parts, which its artifact lists.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  r55 pack --init counter\n  r55 pack counter.elf --abi counter.abi.json --name Counter"
)]
pub(crate) struct Pack {
    /// The executable
    #[arg(required_unless_present = "init")]
    elf: Option<PathBuf>,
    /// The contract's ABI: a JSON array, or an artifact that has one [default: no ABI]
    #[arg(long, value_name = "FILE")]
    abi: Option<PathBuf>,
    /// The name of the contract and its artifacts [default: that of the executable]
    #[arg(long)]
    name: Option<String>,
    /// Where to write the artifacts
    #[arg(short, long, value_name = "DIR", default_value = "target/r55")]
    out: PathBuf,
    /// The version of the rules that the contract runs under
    #[arg(long, value_name = "N", default_value_t = Version::LATEST, value_parser = version)]
    image_version: Version,
    /// Instead of packing, write the C header, the linker script and an example to DIR
    #[arg(long, value_name = "DIR", exclusive = true)]
    init: Option<PathBuf>,
}

impl Pack {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let Some(path) = self.elf else {
            return init(&self.init.unwrap_or_default());
        };
        let elf = input::read(&path, MAX_ELF_MIB, Ok)?;
        let abi = self.abi.as_deref().map(input::abi::read).transpose()?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = self.name.as_deref().unwrap_or(&stem);
        match pack_artifacts_as(
            name,
            &elf,
            abi.unwrap_or_default(),
            &self.out,
            self.image_version,
        ) {
            Ok(build) => terminal::print(build),
            Err(error @ Error::BadName(_)) => Err(anyhow!("{error}\nhelp: choose one with --name")),
            Err(error) => Err(error.into()),
        }
    }
}

fn version(text: &str) -> Result<Version, String> {
    let known = text.parse().ok().and_then(Version::from_byte);
    known.ok_or_else(|| format!("the versions are 1 to {}", Version::LATEST))
}

fn init(directory: &Path) -> anyhow::Result<()> {
    let files = C_PROJECT.map(|(name, contents)| (directory.join(name), contents));
    for (path, contents) in &files {
        ensure!(
            path.symlink_metadata().is_err()
                || fs::read(path).is_ok_and(|old| old == contents.as_bytes()),
            "{} exists and differs, so nothing was written; choose another directory",
            path.display()
        );
    }
    for (path, contents) in &files {
        fs::create_dir_all(directory)
            .and_then(|()| fs::write(path, contents))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    terminal::print(format_args!(
        "Wrote {} to {}\nRun `sh build.sh` there to build the example",
        C_PROJECT.map(|(name, _)| name).join(", "),
        directory.display()
    ))
}
