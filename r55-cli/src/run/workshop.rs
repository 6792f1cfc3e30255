//! Finds the contracts that a command line names.

use std::path::Path;
use std::sync::Arc;

use anyhow::bail;
use r55::testing::artifact::Artifact;
use r55_compile::BuildOptions;
use r55_debug::{Contract, Contracts};
use serde_json::Value;

use crate::input;
use crate::terminal;

pub(crate) struct Workshop {
    pub(crate) contracts: Contracts,
    /// Until a name has made it build the project.
    options: Option<BuildOptions>,
    /// By the word that names them, and with the `compiler` of their artifacts.
    found: Vec<(String, Arc<Contract>, Value)>,
}

/// Whether a word names a contract of the project, and not a file.
pub(crate) fn is_name(word: &str) -> bool {
    !word.contains(['.', '/', '\\'])
}

impl Workshop {
    pub(crate) fn new(options: BuildOptions) -> Self {
        Self {
            contracts: Contracts::default(),
            options: Some(options),
            found: Vec::new(),
        }
    }

    /// The contract with this name or path.
    pub(crate) fn find(&mut self, word: &str) -> anyhow::Result<Arc<Contract>> {
        if is_name(word) {
            self.build()?;
        }
        match self.found.iter().find(|(known, ..)| known == word) {
            Some((_, contract, _)) => Ok(contract.clone()),
            None if is_name(word) => {
                let names = Vec::from_iter(self.contracts.iter().map(|it| &*it.name)).join(", ");
                bail!("the project has no contract {word:?}; it has {names}")
            }
            None => self.load(word, Path::new(word)),
        }
    }

    /// What built a contract that has been found, as its artifact says.
    pub(crate) fn compiler(&self, word: &str) -> &Value {
        let found = self.found.iter().find(|(known, ..)| known == word);
        found.map_or(&Value::Null, |(.., compiler)| compiler)
    }

    /// Builds the project for its names, if there is one with contracts.
    pub(crate) fn build_if_any(&mut self) -> anyhow::Result<()> {
        use r55_compile::Error::{NoContracts, NoManifest};
        match self.build() {
            Err(error) if matches!(error.downcast_ref(), Some(NoManifest(_) | NoContracts(_))) => {
                terminal::note(
                    "note: there is no project with contracts here, so code has no names; see --manifest-path and --artifacts",
                );
                Ok(())
            }
            other => other,
        }
    }

    /// Builds the project, unless that is done.
    fn build(&mut self) -> anyhow::Result<()> {
        if let Some(options) = self.options.take() {
            let build = r55_compile::build(&options)?;
            self.contracts.sources.clone_from(build.sources());
            for name in build.contracts().iter().map(|it| &it.name) {
                self.load(name, &build.artifact_dir().join(format!("{name}.json")))?;
            }
        }
        Ok(())
    }

    fn load(&mut self, word: &str, path: &Path) -> anyhow::Result<Arc<Contract>> {
        let (contract, compiler) = input::read(path, input::MAX_MIB, |bytes| {
            let artifact = Artifact::parse(&bytes)?;
            Ok((Contract::new(path, &artifact)?, artifact.compiler))
        })?;
        let contract = self.contracts.add(contract);
        self.found
            .push((word.to_owned(), contract.clone(), compiler));
        Ok(contract)
    }
}
