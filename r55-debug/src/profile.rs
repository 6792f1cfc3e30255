//! Gas by stack of functions.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use eth_riscv_vm::prices::FUEL_PER_GAS;
use serde::Serialize;

/// Deeper functions count towards the one at this depth.
const MOST_DEPTH: usize = 200;

/// Where the gas of an execution went.
#[derive(Debug)]
pub struct Profile {
    nodes: Vec<Node>,
}

#[derive(Debug, Default)]
struct Node {
    depth: usize,
    /// Without its children's.
    fuel: u64,
    children: BTreeMap<String, NodeId>,
}

/// One stack in a [`Profile`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(usize);

/// A function's gas, over all its calls.
#[derive(Debug, Default, Serialize)]
pub struct FunctionGas {
    /// The function, syscall or call.
    pub name: String,
    /// With all that it calls.
    pub total: u64,
    /// Without.
    pub own: u64,
}

impl Profile {
    pub(crate) const ROOT: NodeId = NodeId(0);

    pub(crate) fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
        }
    }

    pub(crate) fn child(&mut self, parent: NodeId, name: &str) -> NodeId {
        let (new, node) = (NodeId(self.nodes.len()), &mut self.nodes[parent.0]);
        match node.children.get(name) {
            Some(&child) => child,
            None if node.depth == MOST_DEPTH => parent,
            None => {
                node.children.insert(name.to_owned(), new);
                let depth = node.depth + 1;
                self.nodes.push(Node {
                    depth,
                    ..Node::default()
                });
                new
            }
        }
    }

    pub(crate) fn add(&mut self, node: NodeId, fuel: u64) {
        self.nodes[node.0].fuel += fuel;
    }

    /// Each stack that used gas, outermost function first, with the gas of its innermost one.
    ///
    /// The running sum is rounded, and not each part, so that the parts add up to the whole.
    pub fn stacks(&self) -> Vec<(Vec<&str>, u64)> {
        let (mut stacks, mut sum) = (Vec::new(), 0);
        let mut pending = vec![(Vec::new(), Self::ROOT)];
        while let Some((stack, NodeId(index))) = pending.pop() {
            let node = &self.nodes[index];
            for (name, &child) in node.children.iter().rev() {
                pending.push(([&stack[..], &[name.as_str()]].concat(), child));
            }
            let gas = (sum + node.fuel) / FUEL_PER_GAS - sum / FUEL_PER_GAS;
            sum += node.fuel;
            stacks.extend((gas > 0).then_some((stack, gas)));
        }
        stacks
    }

    /// The gas of the whole execution.
    pub fn total(&self) -> u64 {
        self.stacks().iter().map(|(_, gas)| gas).sum()
    }

    /// Every function, the dearest first.
    pub fn functions(&self) -> Vec<FunctionGas> {
        let mut functions = BTreeMap::<_, (u64, u64)>::new();
        for (stack, gas) in self.stacks() {
            // A recursive function counts once.
            for &name in BTreeSet::from_iter(&stack) {
                let (total, own) = functions.entry(name).or_default();
                *total += gas;
                *own += if stack.last() == Some(&name) { gas } else { 0 };
            }
        }
        let function = |(name, (total, own)): (&str, _)| FunctionGas {
            name: name.to_owned(),
            total,
            own,
        };
        let mut functions = Vec::from_iter(functions.into_iter().map(function));
        functions.sort_by_key(|function| Reverse(function.total));
        functions
    }
}
