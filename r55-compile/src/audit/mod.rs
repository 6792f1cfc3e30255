//! Refuses mistakes that lose money and that the compiler lets pass, in code of the second edition.
//!
//! A local package is of that edition if it imports `prelude::v2`, or if it is a member of a
//! workspace whose manifest says `edition = 2`. Packages from a registry or from git are left alone.

mod dropped_answers;
mod imports;
mod lost_writes;
mod sources;
pub(crate) mod wrapping;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::libraries::{Libraries, Library};
use crate::source_paths::name_and_version;
use crate::workspace::{SDK, Workspace};
use imports::Imports;
use wrapping::Wrapping;

/// They hold both editions.
const OWN_PACKAGES: [&str; 3] = [SDK, "eth-riscv-syscalls", "r55-components"];

#[derive(Default)]
pub(crate) struct Audit {
    /// The ids of the packages that have been read.
    seen: BTreeSet<String>,
    /// The directory of each package of the second edition, by its `<name>-<version>`.
    strict: BTreeMap<String, PathBuf>,
    /// The names of the local packages of the first edition.
    outdated: BTreeSet<String>,
    has_original_sdk: bool,
}

impl Audit {
    /// Checks the source of each package that it has not seen.
    pub(crate) fn check_sources(
        &mut self,
        workspace: &Workspace,
        libraries: &Libraries,
    ) -> Result<(), Error> {
        self.has_original_sdk |= libraries.have_original_sdk();
        let mut errors = Vec::new();
        for library in &libraries.all {
            let is_new = library.package_id.starts_with("path+")
                && self.seen.insert(library.package_id.clone());
            let dropped = libraries.dropped_results.get(&library.package_id);
            if is_new {
                errors.extend(self.check_package(
                    workspace,
                    library,
                    dropped.map_or(&[], Vec::as_slice),
                )?);
            }
        }
        refuse(errors)
    }

    /// `dropped` has the compiler's warnings of results that are not used. Returns the errors.
    fn check_package(
        &mut self,
        workspace: &Workspace,
        library: &Library,
        dropped: &[String],
    ) -> Result<Vec<String>, Error> {
        let named = name_and_version(&library.package_id);
        let Some((name, version)) = named.filter(|(name, _)| !OWN_PACKAGES.contains(name)) else {
            return Ok(Vec::new());
        };
        let is_required = workspace
            .second_edition_members
            .contains(&library.package_id);
        let (files, mut errors) = (sources::parse_all(library)?, Vec::new());
        let imports = Imports::of(&files, &library.manifest);
        if !is_required && !imports.has_second_edition {
            if !imports.first_edition.is_empty() {
                self.outdated.insert(name.to_owned());
            }
            dropped.iter().for_each(|warning| eprint!("{warning}"));
            return Ok(errors);
        }

        let directory = library.manifest.parent().unwrap_or(Path::new(""));
        self.strict
            .insert(format!("{name}-{version}"), directory.to_owned());
        for warning in dropped {
            errors.push(warning.replacen("warning", "error", 1));
        }
        for (path, line) in imports.first_edition {
            let problem = "this is of the SDK's first edition, which lacks the second's checks";
            let fix = "import `eth_riscv_runtime::prelude::v2::*`, and components from `r55_components::v2`";
            match is_required {
                true => errors.push(message("error", problem, path, line, fix)),
                false => _ = self.outdated.insert(name.to_owned()),
            }
        }
        for (path, file) in &files {
            for line in dropped_answers::find(file) {
                let (problem, fix) = (dropped_answers::PROBLEM, dropped_answers::FIX);
                errors.push(message("error", problem, path, line, fix));
            }
            for write in lost_writes::find(file) {
                let text =
                    |level| message(level, &write.problem(), path, write.line, lost_writes::FIX);
                match write.is_certain {
                    true => errors.push(text("error")),
                    false => eprintln!("{}", text("warning")),
                }
            }
        }
        Ok(errors)
    }

    /// Checks where a contract's code uses the operators of alloy's integers.
    pub(crate) fn check_operators(&self, found: &[Wrapping]) -> Result<(), Error> {
        let errors = found.iter().filter_map(|Wrapping { file, line, operator }| {
            let (package, path) = file.split_once('/')?;
            let path = self.strict.get(package)?.join(path);
            let problem = format!("`{operator}` on an integer of alloy's wraps in silence");
            let fix = "convert it to the SDK's checked `U256` or `I256` with `into()`, or call a \
                       `wrapping_` method if that is what you mean";
            Some(message("error", &problem, &path, *line as usize, fix))
        });
        refuse(errors.collect())
    }

    /// How to move the packages of the first edition to the second, if there are any.
    pub(crate) fn advice(&self) -> Option<String> {
        let names = Vec::from_iter(self.outdated.iter().map(|name| format!("`{name}`")));
        let first_step = match self.has_original_sdk {
            true => "run `r55 upgrade`, then ",
            false => "",
        };
        (!names.is_empty()).then(|| {
            format!(
                "the SDK's first edition is in use in {}: there, the operators of `U256` wrap, and a \
                 dropped result is only a warning\n\
                 help: {first_step}import `eth_riscv_runtime::prelude::v2::*` in place of `prelude::*`, \
                 and components from `r55_components::v2`; the ABI and the storage stay the same",
                names.join(", ")
            )
        })
    }
}

/// In the compiler's layout, so that editors find the place.
fn message(level: &str, problem: &str, path: &Path, line: usize, fix: &str) -> String {
    format!(
        "{level}: {problem}\n  --> {}:{line}\n  = help: {fix}\n",
        path.display()
    )
}

fn refuse(errors: Vec<String>) -> Result<(), Error> {
    if errors.is_empty() {
        return Ok(());
    }
    let diagnostics = errors.join("\n").trim_end().to_owned();
    Err(Error::Compile { diagnostics })
}
