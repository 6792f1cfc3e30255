//! The SDK that this command was built with. `build/` writes its files and its origin.

include!(concat!(env!("OUT_DIR"), "/sdk.rs"));

pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// On a registry, the name `r55` belongs to an unrelated crate.
pub(super) const PUBLISHED_R55: &str = "r55-evm";

/// Which of R55's libraries a package is, by the name that it has in the repository.
pub(super) fn library(package: &str) -> Option<&str> {
    match package {
        PUBLISHED_R55 => Some("r55"),
        _ => (package == "r55-node" || is_embedded(package)).then_some(package),
    }
}

pub(super) fn is_embedded(library: &str) -> bool {
    let mut folders = FILES.iter().filter_map(|(path, _)| path.split_once('/'));
    folders.any(|(folder, _)| folder == library)
}
