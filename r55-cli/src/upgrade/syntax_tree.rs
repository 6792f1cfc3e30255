//! ERC-7201 namespaces in Solidity. solc does not lay them out, so this does, by solc's rules, from
//! the structs that have `@custom:storage-location` in the syntax tree.

use std::collections::{BTreeMap, BTreeSet};

use alloy_primitives::{U256, keccak256};
use anyhow::{Context, bail, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::layout::{Layout, MAX_DEPTH, Namespace, Shape, Size, Type, Variable, WORD, array_len};

/// What is needed of any kind of node. Statements and expressions are left out.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Node {
    id: i64,
    node_type: String,
    name: String,
    nodes: Vec<Node>,
    members: Vec<Node>,
    documentation: Value,
    contract_kind: String,
    #[serde(rename = "abstract")]
    is_abstract: bool,
    linearized_base_contracts: Vec<i64>,
    source_unit: Option<i64>,
    visibility: String,
    type_descriptions: TypeDescriptions,
    type_name: Option<Box<Node>>,
    key_type: Option<Box<Node>>,
    value_type: Option<Box<Node>>,
    base_type: Option<Box<Node>>,
    underlying_type: Option<Box<Node>>,
    referenced_declaration: Option<i64>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct TypeDescriptions {
    type_identifier: Option<String>,
    type_string: Option<String>,
}

impl Node {
    /// This file's contract of that name, or else the only one in it that can be deployed.
    pub(super) fn contract(&self, name: Option<&str>) -> Option<&Self> {
        let is_deployable = |it: &&Self| it.contract_kind == "contract" && !it.is_abstract;
        match Vec::from_iter(self.nodes.iter().filter(is_deployable))[..] {
            [only] => Some(only),
            ref several => several.iter().copied().find(|it| Some(&*it.name) == name),
        }
    }

    /// What follows `@custom:storage-location`, on a struct.
    fn storage_location(&self) -> Option<&str> {
        let text = self.documentation["text"].as_str()?;
        let (_, rest) = text.split_once("@custom:storage-location")?;
        rest.split_whitespace()
            .next()
            .filter(|_| self.node_type == "StructDefinition")
    }

    fn label(&self) -> &str {
        self.type_descriptions
            .type_string
            .as_deref()
            .unwrap_or_default()
    }
}

/// The files of one compilation and what they declare, by their numbers.
pub(super) struct SyntaxTree<'a>(BTreeMap<i64, &'a Node>);

impl<'a> SyntaxTree<'a> {
    pub(super) fn new(files: impl IntoIterator<Item = &'a Node>) -> Self {
        let (mut pending, mut nodes) = (Vec::from_iter(files), BTreeMap::new());
        while let Some(node) = pending.pop() {
            nodes.insert(node.id, node);
            pending.extend(&node.nodes);
        }
        Self(nodes)
    }

    /// Adds the namespaces of a contract and its bases, and a note on each that cannot be read.
    pub(super) fn add_namespaces(&self, file: &Node, contract: &Node, layout: &mut Layout) {
        let bases = &contract.linearized_base_contracts;
        let known = Vec::from_iter(bases.iter().rev().flat_map(|id| self.0.get(id)));
        for definition in known.iter().flat_map(|base| &base.nodes) {
            if let Some(location) = definition.storage_location()
                && let Err(error) = self.add_namespace(location, definition, layout)
            {
                layout
                    .unread
                    .push(format!("the namespace `{location}`, since {error}"));
            }
        }
        for location in self.locations_outside_contracts(file) {
            layout.unread.push(format!(
                "the namespace `{location}`, which is declared outside any contract, and may be unused"
            ));
        }
        if known.len() < bases.len() {
            layout
                .unread
                .push("any namespaces of its bases in other files".into());
        }
    }

    /// Those of libraries and of whole files, in `file` and all that it imports.
    fn locations_outside_contracts(&self, file: &Node) -> Vec<&str> {
        let (mut pending, mut seen, mut found) = (vec![file.id], BTreeSet::new(), Vec::new());
        while let Some(id) = pending.pop() {
            let file = self.0.get(&id).filter(|_| seen.insert(id));
            for node in file.iter().flat_map(|file| &file.nodes) {
                pending.extend(node.source_unit);
                let inner = node
                    .nodes
                    .iter()
                    .filter(|_| node.contract_kind == "library");
                found.extend(inner.chain([node]).flat_map(Node::storage_location));
            }
        }
        found
    }

    fn add_namespace(
        &self,
        location: &str,
        definition: &Node,
        layout: &mut Layout,
    ) -> anyhow::Result<()> {
        let label = location
            .strip_prefix("erc7201:")
            .context("its formula is not ERC-7201")?;
        let mut builder = Builder {
            tree: self,
            types: BTreeMap::new(),
            struct_sizes: BTreeMap::new(),
        };
        let fields = builder.fields(definition, 0)?;
        let slot = erc7201(label);
        layout.types.extend(builder.types);
        layout
            .variables
            .extend(fields.into_iter().map(|field| Variable {
                namespace: Some(Namespace {
                    label: label.into(),
                    slot,
                }),
                start: field.start.saturating_add(Size::from(slot) * WORD),
                ..field
            }));
        Ok(())
    }

    /// The declaration that a type's name refers to, or else the name itself.
    fn resolve<'n>(&'n self, name: &'n Node) -> anyhow::Result<&'n Node> {
        // A contract is an address, wherever it is declared.
        match name
            .referenced_declaration
            .filter(|_| !name.label().starts_with("contract "))
        {
            None => Ok(name),
            Some(id) => (self.0.get(&id).copied())
                .with_context(|| format!("`{}` is declared in another file", name.label())),
        }
    }
}

fn erc7201(id: &str) -> U256 {
    let preimage = U256::from_be_bytes(keccak256(id).0).wrapping_sub(U256::ONE);
    U256::from_be_bytes(keccak256(preimage.to_be_bytes::<32>()).0) & !U256::from(0xff)
}

/// Lays out the types of one namespace.
struct Builder<'a> {
    tree: &'a SyntaxTree<'a>,
    types: BTreeMap<String, Type>,
    struct_sizes: BTreeMap<i64, Size>,
}

impl Builder<'_> {
    fn fields(&mut self, definition: &Node, depth: usize) -> anyhow::Result<Vec<Variable>> {
        let (starts, _) = self.pack(definition, depth)?;
        let field = |(member, start): (&Node, Size)| {
            let ty = self.add(part(&member.type_name)?, depth + 1)?;
            Ok(Variable {
                name: member.name.clone(),
                namespace: None,
                start,
                ty,
            })
        };
        definition.members.iter().zip(starts).map(field).collect()
    }

    /// Adds a type and those within it, and gives its key.
    fn add(&mut self, name: &Node, depth: usize) -> anyhow::Result<String> {
        let definition = self.tree.resolve(name)?;
        let (label, size) = (name.label().to_owned(), self.size(name, depth)?);
        if let Some(underlying) = &definition.underlying_type {
            return self.add(underlying, depth + 1);
        }
        let id = name.type_descriptions.type_identifier.as_ref();
        let id = format!("ast {}", id.context(MALFORMED)?);
        if self.types.contains_key(&id) {
            return Ok(id);
        }
        // Listed before its parts are, in case it is one of them.
        let plain = Type {
            label,
            size,
            shape: Shape::Plain,
        };
        self.types.insert(id.clone(), plain.clone());
        let mut add = |name| self.add(part(name)?, depth + 1);
        let shape = match &*definition.node_type {
            "Mapping" => Shape::Mapping {
                key: add(&name.key_type)?,
                value: add(&name.value_type)?,
            },
            "ArrayTypeName" if name.label().ends_with("[]") => Shape::Vector {
                element: add(&name.base_type)?,
            },
            "ArrayTypeName" => Shape::Array {
                element: add(&name.base_type)?,
                len: array_len(name.label())?,
            },
            "StructDefinition" => Shape::Struct {
                fields: self.fields(definition, depth)?,
            },
            "EnumDefinition" => Shape::Enum,
            _ => Shape::Plain,
        };
        self.types.insert(id.clone(), Type { shape, ..plain });
        Ok(id)
    }

    /// Where each field of a struct starts, and the size of the whole.
    fn pack(&mut self, definition: &Node, depth: usize) -> anyhow::Result<(Vec<Size>, Size)> {
        let (mut starts, mut end) = (Vec::new(), Size::ZERO);
        for member in &definition.members {
            let size = self.size(part(&member.type_name)?, depth + 1)?;
            let start = if end % WORD + size > WORD {
                end.next_multiple_of(WORD)
            } else {
                end
            };
            starts.push(start);
            end = start + size;
        }
        Ok((starts, end.next_multiple_of(WORD)))
    }

    fn size(&mut self, name: &Node, depth: usize) -> anyhow::Result<Size> {
        ensure!(
            depth <= MAX_DEPTH,
            "its types nest more than {MAX_DEPTH} deep"
        );
        let (definition, label) = (self.tree.resolve(name)?, name.label());
        let size = match &*definition.node_type {
            "Mapping" => WORD,
            "ArrayTypeName" if label.ends_with("[]") => WORD,
            "ArrayTypeName" => {
                let element = self.size(part(&name.base_type)?, depth + 1)?;
                let per_slot = (WORD / element).max(Size::ONE);
                let groups = Size::from(array_len(label)?).div_ceil(per_slot);
                groups.saturating_mul(element.next_multiple_of(WORD))
            }
            "StructDefinition" => match self.struct_sizes.get(&definition.id) {
                Some(&size) => size,
                None => {
                    let (_, size) = self.pack(definition, depth)?;
                    *self.struct_sizes.entry(definition.id).or_insert(size)
                }
            },
            "UserDefinedValueTypeDefinition" => {
                self.size(part(&definition.underlying_type)?, depth + 1)?
            }
            "EnumDefinition" => Size::ONE,
            "FunctionTypeName" => Size::from(if name.visibility == "external" { 24 } else { 8 }),
            _ => Size::from(elementary_size(label)?),
        };
        ensure!(
            !size.is_zero() && size.bit_len() <= 261,
            "`{label}` has an impossible size"
        );
        Ok(size)
    }
}

const MALFORMED: &str = "its syntax tree is incomplete";

fn part(node: &Option<Box<Node>>) -> anyhow::Result<&Node> {
    node.as_deref().context(MALFORMED)
}

fn elementary_size(label: &str) -> anyhow::Result<u16> {
    let word = label.split(' ').next().unwrap_or_default();
    let kind = word.trim_end_matches(|it: char| it.is_ascii_digit());
    Ok(match (kind, word[kind.len()..].parse::<u16>()) {
        ("bool", _) => 1,
        ("address" | "contract", _) => 20,
        ("uint" | "int", Ok(bits)) => bits / 8,
        ("bytes", Ok(bytes)) => bytes,
        ("bytes" | "string", _) => 32,
        _ => bail!("the size of `{label}` is unknown"),
    })
}
