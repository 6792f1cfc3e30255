//! Finds the contracts that a command line names.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, bail};
use r55_compile::BuildOptions;
use r55_debug::{Contract, Contracts};

use crate::input::{self, text};

pub(crate) struct Workshop {
    pub(super) contracts: Contracts,
    /// Until a name has made it build the project.
    options: Option<BuildOptions>,
    /// By the word that names them.
    found: Vec<(String, Arc<Contract>)>,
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
        let is_name = !word.contains(['.', '/', '\\']);
        if let Some(options) = self.options.take_if(|_| is_name) {
            let build = r55_compile::build(&options)?;
            self.contracts.sources.clone_from(build.sources());
            for name in build.contracts().iter().map(|it| &it.name) {
                self.load(name, &build.artifact_dir().join(format!("{name}.json")))?;
            }
        }
        match self.found.iter().find(|(known, _)| known == word) {
            Some((_, contract)) => Ok(contract.clone()),
            None if is_name => {
                let names = Vec::from_iter(self.contracts.iter().map(|it| &*it.name)).join(", ");
                bail!("the project has no contract {word:?}; it has {names}")
            }
            None => self.load(word, Path::new(word)),
        }
    }

    fn load(&mut self, word: &str, path: &Path) -> anyhow::Result<Arc<Contract>> {
        let contract = input::read(path, input::MAX_MIB, |bytes| {
            let json = text::decode(&bytes).and_then(|text| text::json(&text));
            Ok(Contract::new(path, &json.context("not an artifact")?)?)
        })?;
        let contract = self.contracts.add(contract);
        self.found.push((word.to_owned(), contract.clone()));
        Ok(contract)
    }
}
