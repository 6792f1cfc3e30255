//! The files that a library was compiled from.

use std::fs;
use std::path::{Path, PathBuf};

use crate::libraries::Library;
use crate::{Error, files};

pub(super) type Sources = Vec<(PathBuf, syn::File)>;

/// A file that is no whole module, as one for `include!` may be, is left out.
pub(super) fn parse_all(library: &Library) -> Result<Sources, Error> {
    let mut sources = Vec::new();
    for path in listed_by_rustc(&library.rlib)? {
        let text = String::from_utf8_lossy(&files::read(&path)?).into_owned();
        sources.extend(syn::parse_file(&text).ok().map(|file| (path, file)));
    }
    Ok(sources)
}

/// Beside `libNAME.rlib`, rustc writes `NAME.d`, with a line `PATH:` for each file that it has read.
fn listed_by_rustc(rlib: &Path) -> Result<Vec<PathBuf>, Error> {
    let stem = rlib.file_stem().unwrap_or_default().to_string_lossy();
    let list = rlib.with_file_name(format!("{}.d", stem.strip_prefix("lib").unwrap_or(&stem)));
    let text = fs::read_to_string(&list).map_err(files::at(&list))?;
    let paths = text.lines().filter_map(|line| line.strip_suffix(':'));
    let paths = paths.filter(|path| path.ends_with(".rs"));
    Ok(paths.map(|path| path.replace("\\ ", " ").into()).collect())
}

/// Whether a module is compiled only for the host's tests.
pub(super) fn is_for_tests(module: &syn::ItemMod) -> bool {
    let cfgs = module.attrs.iter().filter(|it| it.path().is_ident("cfg"));
    let mut conditions = cfgs.filter_map(|it| it.parse_args::<syn::Ident>().ok());
    conditions.any(|condition| condition == "test")
}
