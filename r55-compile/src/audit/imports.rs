//! Which of the SDK's preludes a package imports.

use std::path::Path;

use syn::visit::{self, Visit};
use syn::{ItemMod, ItemUse, UseTree};

use super::sources::{Sources, is_for_tests};
use crate::workspace::sdk_crate_name;

/// What differs between the editions, and can be imported from the first prelude or the SDK's root.
const FIRST_EDITION_NAMES: [&str; 7] = [
    "*",
    "U256",
    "I256",
    "uint",
    "contract",
    "component",
    "interface",
];

#[derive(Default)]
pub(super) struct Imports<'a> {
    /// The file and line of each import from the first edition.
    pub(super) first_edition: Vec<(&'a Path, usize)>,
    pub(super) has_second_edition: bool,
}

impl<'a> Imports<'a> {
    pub(super) fn of(sources: &'a Sources, manifest: &Path) -> Self {
        let (mut imports, sdk) = (Self::default(), sdk_crate_name(manifest));
        for (path, file) in sources {
            let mut uses = Uses::default();
            uses.visit_file(file);
            for (segments, line) in uses.0 {
                match Vec::from_iter(segments.iter().map(String::as_str))[..] {
                    [root, "prelude", "v2", ..] if root == sdk => imports.has_second_edition = true,
                    [root, "prelude", name] | [root, name]
                        if root == sdk && FIRST_EDITION_NAMES.contains(&name) =>
                    {
                        imports.first_edition.push((path, line));
                    }
                    ["r55_components", module, ..] if module != "v2" => {
                        imports.first_edition.push((path, line));
                    }
                    _ => {}
                }
            }
        }
        imports.first_edition.dedup();
        imports
    }
}

/// Each imported path of a file, with its line.
#[derive(Default)]
struct Uses(Vec<(Vec<String>, usize)>);

impl Uses {
    fn add(&mut self, prefix: &[String], tree: &UseTree, line: usize) {
        let with = |last: &dyn ToString| [prefix, &[last.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add(&with(&path.ident), &path.tree, line),
            UseTree::Name(name) => self.0.push((with(&name.ident), line)),
            UseTree::Rename(rename) => self.0.push((with(&rename.ident), line)),
            UseTree::Glob(_) => self.0.push((with(&"*"), line)),
            UseTree::Group(group) => group.items.iter().for_each(|it| self.add(prefix, it, line)),
        }
    }
}

impl Visit<'_> for Uses {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add(&[], &item.tree, item.use_token.span.start().line);
    }

    fn visit_item_mod(&mut self, module: &ItemMod) {
        if !is_for_tests(module) {
            visit::visit_item_mod(self, module);
        }
    }
}
