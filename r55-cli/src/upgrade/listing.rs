//! An artifact's `storageLayout` and `storageNamespaces`.

use std::collections::BTreeMap;

use alloy_primitives::U256;
use anyhow::{Context, bail};
use serde::Deserialize;

use super::layout::{Layout, Namespace, Shape, Size, Type, Variable, WORD, array_len};

type Types = Option<BTreeMap<String, ListedType>>;

#[derive(Deserialize, PartialEq)]
pub(super) struct StorageLayout {
    storage: Vec<ListedVariable>,
    types: Types,
}

#[derive(Deserialize)]
pub(super) struct StorageNamespaces {
    namespaces: Vec<ListedNamespace>,
    types: Types,
}

#[derive(Deserialize)]
struct ListedNamespace {
    label: String,
    slot: String,
    storage: Vec<ListedVariable>,
}

#[derive(Deserialize, PartialEq)]
struct ListedVariable {
    label: String,
    slot: String,
    offset: u8,
    #[serde(rename = "type")]
    ty: String,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
struct ListedType {
    label: String,
    encoding: String,
    number_of_bytes: String,
    key: Option<String>,
    value: Option<String>,
    base: Option<String>,
    members: Option<Vec<ListedVariable>>,
}

impl StorageLayout {
    pub(super) fn layout(&self) -> anyhow::Result<Layout> {
        let layout = Layout {
            variables: variables(&self.storage, None)?,
            types: types(&self.types)?,
            ..Layout::default()
        };
        check_references(&layout)?;
        Ok(layout)
    }
}

impl StorageNamespaces {
    pub(super) fn add_to(&self, layout: &mut Layout) -> anyhow::Result<()> {
        for ListedNamespace {
            label,
            slot,
            storage,
        } in &self.namespaces
        {
            let namespace = Namespace {
                label: label.clone(),
                slot: number(slot)?,
            };
            layout
                .variables
                .extend(variables(storage, Some(namespace))?);
        }
        layout.types.extend(types(&self.types)?);
        check_references(layout)
    }
}

fn number(digits: &str) -> anyhow::Result<U256> {
    let number = digits.parse().ok().filter(|_| !digits.is_empty());
    number.with_context(|| format!("its storage layout has {digits:?} for a number"))
}

fn variables(
    listed: &[ListedVariable],
    namespace: Option<Namespace>,
) -> anyhow::Result<Vec<Variable>> {
    let variable = |listed: &ListedVariable| {
        Ok(Variable {
            name: listed.label.clone(),
            namespace: namespace.clone(),
            start: Size::from(number(&listed.slot)?) * WORD + Size::from(listed.offset),
            ty: listed.ty.clone(),
        })
    };
    listed.iter().map(variable).collect()
}

fn types(listed: &Types) -> anyhow::Result<BTreeMap<String, Type>> {
    let entry = |(id, listed): (&String, &ListedType)| {
        let (label, size) = (
            listed.label.clone(),
            Size::from(number(&listed.number_of_bytes)?),
        );
        Ok((
            id.clone(),
            Type {
                label,
                size,
                shape: shape(id, listed)?,
            },
        ))
    };
    listed.iter().flatten().map(entry).collect()
}

fn shape(id: &str, listed: &ListedType) -> anyhow::Result<Shape> {
    let entry = listed.key.clone().zip(listed.value.clone());
    Ok(
        match (
            &*listed.encoding,
            entry,
            listed.base.clone(),
            &listed.members,
        ) {
            ("mapping", Some((key, value)), ..) => Shape::Mapping { key, value },
            ("dynamic_array", _, Some(element), _) => Shape::Vector { element },
            ("inplace", _, Some(element), _) => Shape::Array {
                element,
                len: array_len(&listed.label)?,
            },
            ("inplace", .., Some(members)) => Shape::Struct {
                fields: variables(members, None)?,
            },
            ("inplace", ..) if id.starts_with("t_enum") => Shape::Enum,
            ("inplace", ..) if id.starts_with("t_userDefinedValueType") => Shape::Opaque,
            ("inplace" | "bytes", ..) => Shape::Plain,
            _ => bail!("its storage layout does not say how the type {id:?} is stored"),
        },
    )
}

/// Here, the error can still name its file.
fn check_references(layout: &Layout) -> anyhow::Result<()> {
    let parts = layout.types.values().flat_map(|ty| match &ty.shape {
        Shape::Plain | Shape::Enum | Shape::Opaque => Vec::new(),
        Shape::Mapping { key, value } => vec![key, value],
        Shape::Vector { element } | Shape::Array { element, .. } => vec![element],
        Shape::Struct { fields } => fields.iter().map(|field| &field.ty).collect(),
    });
    let mut ids = layout.variables.iter().map(|it| &it.ty).chain(parts);
    ids.try_for_each(|id| layout.ty(id).map(drop))
}
