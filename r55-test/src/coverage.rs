//! Counts the lines that a chain's transactions run, if `R55_COVERAGE` names a file for them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{env, thread};

use r55::revm::database::InMemoryDB;
use r55_debug::{Contracts, LineCounts, Lines, Transaction};

use crate::{Error, lcov};

/// By manifest. Reading line tables takes far longer than most tests do.
static LINES: Mutex<BTreeMap<PathBuf, Arc<Lines>>> = Mutex::new(BTreeMap::new());

/// One chain's counts. They join the file when it is dropped, since nothing runs as tests exit.
#[derive(Debug)]
pub(crate) struct Coverage {
    file: PathBuf,
    lines: Arc<Lines>,
    counts: LineCounts,
}

impl Coverage {
    pub(crate) fn if_asked_for(
        manifest: &Path,
        contracts: &Contracts,
    ) -> Result<Option<Self>, Error> {
        let Some(file) = env::var_os("R55_COVERAGE").filter(|it| !it.is_empty()) else {
            return Ok(None);
        };
        let file = PathBuf::from(file);
        let mut known = LINES.lock().unwrap_or_else(PoisonError::into_inner);
        if !known.contains_key(manifest) {
            let lines = Lines::of(contracts);
            save(&file, &lines.unrun())?;
            known.insert(manifest.to_owned(), Arc::new(lines));
        }
        Ok(Some(Self {
            file,
            lines: known[manifest].clone(),
            counts: LineCounts::new(),
        }))
    }

    pub(crate) fn record(&mut self, it: &Transaction, state: &InMemoryDB, contracts: &Contracts) {
        let outcome = it.cover(state, contracts, &self.lines, &mut self.counts);
        outcome.expect("the transaction has just run on this state");
    }
}

impl Drop for Coverage {
    fn drop(&mut self) {
        match save(&self.file, &self.counts) {
            Ok(()) => {}
            Err(error) if thread::panicking() => eprintln!("{error}"),
            Err(error) => panic!("{error}"),
        }
    }
}

fn save(file: &Path, counts: &LineCounts) -> Result<(), Error> {
    lcov::add(file, counts).map_err(|cause| Error::Coverage {
        path: file.to_owned(),
        cause,
    })
}
