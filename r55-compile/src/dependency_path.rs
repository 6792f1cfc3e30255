//! Why a package is in a build: the chain of dependencies and features that leads to it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::cfg::Cfg;
use crate::toolchain::{self, TARGET};
use crate::workspace::Workspace;
use crate::{BuildOptions, process};

/// A package, or one feature of it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node {
    pub(crate) package: String,
    pub(crate) feature: Option<String>,
}

impl Node {
    /// A line of `cargo tree` reads `hex v0.4.3` or `hex feature "std"`, and then remarks.
    fn parse(line: &str) -> Option<Self> {
        let (package, rest) = line.split_once(' ')?;
        let feature = rest.strip_prefix("feature \"");
        Some(Self {
            package: package.to_owned(),
            feature: feature.and_then(|it| Some(it.split_once('"')?.0.to_owned())),
        })
    }
}

/// For each node, those that ask for it.
type Dependants = BTreeMap<Node, BTreeSet<Node>>;

/// The shortest chain from a selected member to the package. If the package has its `std` feature
/// on, the chain ends in that feature, so it shows which of several dependants asked for it.
pub(crate) fn find(
    workspace: &Workspace,
    options: &BuildOptions,
    roots: &[String],
    package_id: &str,
) -> Option<Vec<Node>> {
    let mut cargo = toolchain::cargo();
    cargo.args([
        "tree",
        "--color=never",
        "--prefix=depth",
        "--target",
        TARGET,
    ]);
    cargo.arg("--edges=normal,features,no-proc-macro");
    cargo.arg(format!("--invert={package_id}"));
    cargo.arg("--manifest-path").arg(&workspace.manifest);
    cargo.args(roots.iter().map(|root| format!("--package={root}")));
    // A dependency may be there only under one of these.
    let cfgs = Vec::from_iter(workspace.cfgs.iter().map(Cfg::flag));
    cargo.env("CARGO_ENCODED_RUSTFLAGS", cfgs.join("\x1f"));
    let tree = process::output(cargo.args(options.cargo_flags())).ok()?;

    let (package, dependants) = parse_tree(&tree)?;
    let std_feature = Node {
        feature: Some("std".to_owned()),
        ..package.clone()
    };
    let end = match dependants.contains_key(&std_feature) {
        true => std_feature,
        false => package,
    };
    let is_selected = |node: &Node| workspace.selected.iter().any(|it| it.name == node.package);
    shortest_chain(end, &dependants, is_selected)
}

/// The top of an inverted tree, and its edges. Each line starts with its depth.
fn parse_tree(tree: &str) -> Option<(Node, Dependants)> {
    let (mut ancestors, mut dependants) = (Vec::<Node>::new(), Dependants::new());
    for line in tree.lines().filter(|line| !line.is_empty()) {
        let (depth, text) = line.split_at(line.find(|it: char| !it.is_ascii_digit())?);
        let node = Node::parse(text)?;
        ancestors.truncate(depth.parse().ok()?);
        if let Some(parent) = ancestors.last() {
            let known = dependants.entry(parent.clone()).or_default();
            known.insert(node.clone());
        }
        ancestors.push(node);
    }
    Some((ancestors.into_iter().next()?, dependants))
}

fn shortest_chain(
    end: Node,
    dependants: &Dependants,
    is_start: impl Fn(&Node) -> bool,
) -> Option<Vec<Node>> {
    let mut seen = BTreeSet::new();
    let mut chains = VecDeque::from([vec![end]]);
    while let Some(chain) = chains.pop_front() {
        if is_start(&chain[0]) {
            return Some(chain);
        }
        for dependant in dependants.get(&chain[0]).into_iter().flatten() {
            if seen.insert(dependant) {
                chains.push_back([std::slice::from_ref(dependant), &chain].concat());
            }
        }
    }
    None
}
