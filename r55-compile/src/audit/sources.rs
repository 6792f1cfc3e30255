//! The files that a library was compiled from.

use std::fs;
use std::path::{Path, PathBuf};

use crate::libraries::Library;
use crate::{Error, files};

pub(super) type Sources = Vec<(PathBuf, syn::File)>;

/// A file that is no whole module, as one for `include!` may be, is left out.
pub(super) fn parse_all(library: &Library) -> Result<Sources, Error> {
    let mut sources = Vec::new();
    for path in paths(library)? {
        let text = String::from_utf8_lossy(&files::read(&path)?).into_owned();
        sources.extend(syn::parse_file(&text).ok().map(|file| (path, file)));
    }
    Ok(sources)
}

/// Beside `libNAME.rlib`, rustc lists the files that it has read in `NAME.d`. If the library has
/// other crate types too, only cargo's `libNAME.d` is there, which lists its dependencies' as well.
fn paths(library: &Library) -> Result<Vec<PathBuf>, Error> {
    let stem = library
        .rlib
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let name = stem.strip_prefix("lib").unwrap_or(&stem);
    let rustcs = library.rlib.with_file_name(format!("{name}.d"));
    if rustcs.is_file() {
        return sources_in(&rustcs);
    }
    let mut paths = sources_in(&library.rlib.with_extension("d"))?;
    paths.retain(|path| {
        library
            .manifest
            .parent()
            .is_some_and(|it| path.starts_with(it))
    });
    Ok(paths)
}

/// The Rust files in the first rule of a makefile, where a space in a path follows a backslash.
fn sources_in(makefile: &Path) -> Result<Vec<PathBuf>, Error> {
    let text = fs::read_to_string(makefile).map_err(files::at(makefile))?;
    let rule = text.lines().next().unwrap_or_default().replace("\\ ", "\0");
    let paths = rule.split(' ').filter(|path| path.ends_with(".rs"));
    Ok(paths.map(|path| path.replace('\0', " ").into()).collect())
}

/// Whether a module is compiled only for the host's tests.
pub(super) fn is_for_tests(module: &syn::ItemMod) -> bool {
    let cfgs = module.attrs.iter().filter(|it| it.path().is_ident("cfg"));
    let mut conditions = cfgs.filter_map(|it| it.parse_args::<syn::Ident>().ok());
    conditions.any(|condition| condition == "test")
}
