//! Pointing a manifest's dependencies on R55 at another source. The rest stays as it was written.

use std::path::Path;

use anyhow::{Context, ensure};
use toml_edit::{DocumentMut, InlineTable, Item, TableLike, Value};

use super::source::Source;
use super::{sdk, vendored};

const BYTE_ORDER_MARK: &str = "\u{FEFF}";
const SOURCE_KEYS: [&str; 8] = [
    "git", "branch", "tag", "rev", "path", "version", "registry", "package",
];

/// Advice in the first release's template, which stops being true.
const OBSOLETE_COMMENT: &str =
    "# R55's crates are not on any registry, so always name them by path.";

/// The text of the manifest in `directory`, with every library of R55's taken from `source`.
pub(super) fn retarget(text: &str, directory: &Path, source: &Source) -> anyhow::Result<String> {
    let body = text.trim_start_matches(BYTE_ORDER_MARK);
    let mut document: DocumentMut = body.replace("\r\n", "\n").parse()?;
    let before = document.to_string();
    let target = Target { directory, source };
    target.tables(document.as_table_mut())?;
    if let Some(workspace) = document.get_mut("workspace") {
        target.exclusion(workspace);
    }

    let rendered = document.to_string();
    let lines = rendered.split_inclusive('\n');
    let lines = lines.filter(|line| line.trim_end() != OBSOLETE_COMMENT);
    let after = String::from_iter(lines.map(|line| target.comment(line).unwrap_or(line.into())));
    if after == before {
        return Ok(text.to_owned());
    }
    let mark = &text[..text.len() - body.len()];
    let ending = if body.contains("\r\n") { "\r\n" } else { "\n" };
    Ok(format!("{mark}{}", after.replace('\n', ending)))
}

struct Target<'a> {
    directory: &'a Path,
    source: &'a Source,
}

impl Target<'_> {
    /// Visits the tables of dependencies, also those of the workspace and of each platform.
    fn tables(&self, parent: &mut dyn TableLike) -> anyhow::Result<()> {
        for (key, item) in parent.iter_mut() {
            let Some(table) = item.as_table_like_mut() else {
                continue;
            };
            match key.replace('_', "-").as_str() {
                "dependencies" | "dev-dependencies" | "build-dependencies" => {
                    self.dependencies(table)?;
                }
                "workspace" => self.tables(table)?,
                "target" => table
                    .iter_mut()
                    .filter_map(|(_, platform)| platform.as_table_like_mut())
                    .try_for_each(|platform| self.tables(platform))?,
                _ => {}
            }
        }
        Ok(())
    }

    fn dependencies(&self, table: &mut dyn TableLike) -> anyhow::Result<()> {
        for (name, entry) in table.iter_mut() {
            let package = entry.get("package").and_then(Item::as_str);
            let package = package.unwrap_or(&name).to_owned();
            let has = |key| entry.get(key).is_some();
            let is_unrelated = package == "r55" && !has("path") && !has("git");
            let Some(library) = sdk::library(&package) else {
                continue;
            };
            if !is_unrelated && !has("workspace") {
                set_source(entry, &self.keys(&name, library)?);
            }
        }
        Ok(())
    }

    fn keys(&self, name: &str, library: &str) -> anyhow::Result<Vec<(&'static str, String)>> {
        let mut package = library;
        let mut keys = match self.source {
            Source::Git { url, commit } => vec![("git", url.clone()), ("rev", commit.clone())],
            Source::Registry => {
                if library == "r55" {
                    package = sdk::PUBLISHED_R55;
                }
                vec![("version", format!("={}", sdk::VERSION))]
            }
            Source::Vendored(folder) => {
                ensure!(
                    sdk::is_embedded(library),
                    "a vendored SDK does not include `{library}`, which this project depends on"
                );
                let path = self.relative(&folder.join(library));
                vec![("path", path.context("no relative path leads to the SDK")?)]
            }
        };
        if package != name {
            keys.push(("package", package.to_owned()));
        }
        Ok(keys)
    }

    fn relative(&self, path: &Path) -> Option<String> {
        let path = pathdiff::diff_paths(path, self.directory)?;
        Some(path.to_str()?.replace('\\', "/"))
    }

    /// A vendored copy is a workspace of its own, which the project's must exclude.
    fn exclusion(&self, workspace: &mut Item) -> Option<()> {
        let workspace = workspace.as_table_like_mut()?;
        let folder = match self.source {
            Source::Vendored(folder) => self.relative(folder)?,
            _ => vendored::FOLDER.to_owned(),
        };
        let is_folder = |entry: &Value| entry.as_str() == Some(&folder);
        if let Source::Vendored(_) = self.source {
            let empty = Item::Value(Value::Array(Default::default()));
            let excluded = workspace.entry("exclude").or_insert(empty).as_array_mut()?;
            if !excluded.iter().any(is_folder) {
                excluded.push(&folder);
            }
            return Some(());
        }
        if vendored::outlives_removal(&self.directory.join(&folder)) {
            return Some(());
        }
        // An entry with others or with a comment beside it is the user's, and does no harm.
        let (key, excluded) = workspace.get_key_value("exclude")?;
        let above = key.leaf_decor().prefix().and_then(|prefix| prefix.as_str());
        let written = format!("{}{excluded}", above.unwrap_or_default());
        let excluded = excluded.as_array()?;
        if excluded.len() == 1 && excluded.iter().all(is_folder) && !written.contains('#') {
            workspace.remove("exclude");
        }
        Some(())
    }

    /// A dependency that is commented out must still be right when it is put back.
    fn comment(&self, line: &str) -> Option<String> {
        let mut document: DocumentMut = line.strip_prefix('#')?.parse().ok()?;
        let (name, entry) = document.iter().next()?;
        entry.as_inline_table().and(sdk::library(name))?;
        // Another path is the user's own note of a checkout.
        let path = entry.get("path").and_then(Item::as_str);
        if path.is_some_and(|path| !path.contains(vendored::FOLDER)) {
            return None;
        }
        self.dependencies(document.as_table_mut()).ok()?;
        Some(format!("#{document}"))
    }
}

/// Keeps the entry's features and comments, and the place of each key that stays.
fn set_source(entry: &mut Item, keys: &[(&str, String)]) {
    if let Some(version) = entry.as_value_mut().filter(|value| value.is_str()) {
        replace(version, InlineTable::new().into());
    }
    let Some(table) = entry.as_table_like_mut() else {
        return;
    };
    let is_wanted = |key: &&str| keys.iter().any(|(wanted, _)| wanted == key);
    let unwanted = SOURCE_KEYS.into_iter().filter(|key| !is_wanted(key));
    let mut removed = Vec::from_iter(unwanted.filter_map(|key| {
        let decor = table.key(key)?.leaf_decor().clone();
        Some((decor, table.remove(key)?))
    }));
    let mut is_reshaped = !removed.is_empty();
    for (key, text) in keys {
        if let Some(value) = table.get_mut(key).and_then(Item::as_value_mut) {
            replace(value, text.into());
            continue;
        }
        is_reshaped = true;
        // A new key inherits the comments of one that it replaces.
        let (decor, mut item) = removed.pop().unwrap_or_default();
        match item.as_value_mut() {
            Some(value) => replace(value, text.into()),
            None => item = toml_edit::value(text),
        }
        table.insert(key, item);
        if let Some(mut key) = table.key_mut(key) {
            *key.leaf_decor_mut() = decor;
        }
    }
    if let Some(inline) = entry.as_inline_table_mut().filter(|_| is_reshaped) {
        let place = |key: &str| SOURCE_KEYS.iter().take_while(|it| **it != key).count();
        inline.sort_values_by(|a, _, b, _| place(a).cmp(&place(b)));
        inline.fmt();
    }
}

fn replace(value: &mut Value, mut new: Value) {
    *new.decor_mut() = value.decor().clone();
    *value = new;
}
