//! A package name that works, from any directory name.

use super::sdk::LOCK_FILE;

/// Leaves room for an import of the crate on one formatted line.
const MAX_LEN: usize = 40;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn \
    else enum extern false final fn for gen if impl in let loop macro match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// Rust's own crates and tools, cargo's directories, and a module of the SDK's prelude.
const TAKEN: &str = "alloc compiler-builtins core proc-macro std test clippy diagnostic miri \
    rustfmt build deps examples incremental vec";

pub(super) fn for_directory(directory: &str) -> String {
    let words = directory.split(|c: char| !c.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut name = words.join("-").to_ascii_lowercase();
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        name.insert_str(0, "contract-");
    }
    name.truncate(MAX_LEN);
    let name = name.trim_end_matches('-');
    if is_reserved(name) {
        format!("{name}-contract")
    } else {
        name.to_owned()
    }
}

fn is_reserved(name: &str) -> bool {
    let dependencies = LOCK_FILE
        .lines()
        .filter_map(|line| line.strip_prefix("name = \"")?.strip_suffix('"'));
    let mut reserved = KEYWORDS
        .split(' ')
        .chain(TAKEN.split(' '))
        .chain(dependencies);
    reserved.any(|other| other.replace('_', "-") == name)
}
