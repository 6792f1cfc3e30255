//! Builds the contracts under test, once in a process.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use r55_compile::Build;

use crate::Error;

type Outcome = Result<Build, Arc<r55_compile::Error>>;

/// A failure is kept too, so that each test shows it and none builds again.
static BUILDS: Mutex<BTreeMap<PathBuf, Outcome>> = Mutex::new(BTreeMap::new());

pub(crate) fn once(manifest: &Path) -> Result<Build, Error> {
    let mut builds = BUILDS.lock().unwrap_or_else(PoisonError::into_inner);
    let outcome = builds
        .entry(manifest.to_owned())
        .or_insert_with(|| r55_compile::build_for_test(manifest).map_err(Arc::new));
    outcome.clone().map_err(Error::Build)
}
