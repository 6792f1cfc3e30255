//! Names for an interface's types and parameters, which can change without harm.

use std::collections::{BTreeMap, BTreeSet};

use alloy_json_abi::{AbiItem, InternalType, Param};
use alloy_primitives::{hex, keccak256};

const KEYWORDS: &str = "_ abstract address after alias anonymous apply as assembly auto bool break \
    byte calldata case catch constant constructor continue contract copyof days default define \
    delete do else emit enum ether event external fallback false final for function gwei hex hours \
    if immutable implements import in indexed inline interface internal is let library macro \
    mapping match memory minutes modifier mutable new null of override partial payable pragma \
    private promise public pure receive reference relocatable return returns sealed seconds sizeof \
    static storage string struct super supports switch this throw true try type typedef typeof \
    unchecked unicode using var view virtual weeks wei while years";

/// Types that a size may follow.
const SIZED_TYPES: [&str; 3] = ["bytes", "int", "uint"];

/// Types that two sizes may follow, as in `fixed128x18`.
const FIXED_POINT_TYPES: [&str; 2] = ["fixed", "ufixed"];

/// The name, or one like it that is ASCII and no keyword.
pub(super) fn legal(name: &str) -> String {
    let name = name.replace(|letter: char| !letter.is_ascii(), "_");
    let is_digit = |letter: char| letter.is_ascii_digit();
    let without_size = name.trim_end_matches(is_digit);
    let without_sizes = name.trim_end_matches(|letter| is_digit(letter) || letter == 'x');
    let is_keyword = KEYWORDS.split(' ').any(|keyword| keyword == name)
        || SIZED_TYPES.contains(&without_size)
        || FIXED_POINT_TYPES.contains(&without_sizes);
    if is_keyword { name + "_" } else { name }
}

/// Names the items' types and parameters so that solc accepts them. `declared` has the names that
/// the interface uses otherwise.
pub(super) fn make_legal(items: &mut [AbiItem<'_>], declared: BTreeSet<String>) {
    let mut types = TypeNames {
        taken: declared,
        given: BTreeMap::new(),
    };
    for item in &mut *items {
        parameters(item).into_iter().for_each(|it| types.name(it));
    }
    // A parameter with a type's name would hide the type from those beside it.
    let types = types.given.into_values().collect();
    for item in items {
        make_distinct(parameters(item), &types);
    }
}

/// A parameter, a result or a field, of any kind of item.
pub(super) struct Parameter<'a> {
    name: &'a mut String,
    pub(super) ty: &'a str,
    pub(super) fields: &'a mut [Param],
    internal: &'a mut Option<InternalType>,
}

/// Functions' and events' parameters are two types, with the same fields.
macro_rules! parameter {
    () => {
        |it| Parameter {
            name: &mut it.name,
            ty: &it.ty,
            fields: &mut it.components,
            internal: &mut it.internal_type,
        }
    };
}

pub(super) fn listed(parameters: &mut [Param]) -> Vec<Parameter<'_>> {
    parameters.iter_mut().map(parameter!()).collect()
}

/// Those that share a scope. A function's results share that of its parameters.
pub(super) fn parameters<'a>(item: &'a mut AbiItem<'_>) -> Vec<Parameter<'a>> {
    match item {
        AbiItem::Event(event) => event.to_mut().inputs.iter_mut().map(parameter!()).collect(),
        AbiItem::Function(function) => {
            let function = function.to_mut();
            let both = function.inputs.iter_mut().chain(&mut function.outputs);
            both.map(parameter!()).collect()
        }
        other => other.inputs_mut().map(|it| listed(it)).unwrap_or_default(),
    }
}

fn make_distinct(scope: Vec<Parameter<'_>>, types: &BTreeSet<String>) {
    let mut taken = types.clone();
    for parameter in scope {
        if !parameter.name.is_empty() {
            *parameter.name = claim(parameter.name, &mut taken);
        }
        make_distinct(listed(parameter.fields), types);
    }
}

/// Takes the name, with as many underscores after it as make it free.
fn claim(name: &str, taken: &mut BTreeSet<String>) -> String {
    let mut name = legal(name);
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

/// The names of an interface's structs and enums.
struct TypeNames {
    /// Every name that the interface declares.
    taken: BTreeSet<String>,
    /// By the name in Rust, and the fields, if it is a struct.
    given: BTreeMap<(String, String), String>,
}

impl TypeNames {
    /// Solidity has no tuple types, so a tuple becomes a struct that is named after its fields.
    fn name(&mut self, parameter: Parameter<'_>) {
        for (index, field) in listed(parameter.fields).into_iter().enumerate() {
            if field.name.is_empty() {
                *field.name = format!("_{index}");
            }
            self.name(field);
        }
        let definition = serde_json::to_string(parameter.fields).unwrap_or_default();
        if let Some(InternalType::Struct { ty, .. } | InternalType::Enum { ty, .. }) =
            parameter.internal
        {
            let (name, dimensions) = ty.split_at(ty.find('[').unwrap_or(ty.len()));
            *ty = self.unique(name, definition) + dimensions;
        } else if let Some(dimensions) = parameter.ty.strip_prefix("tuple") {
            let name = format!("Tuple_{}", hex::encode(&keccak256(&definition)[..4]));
            let ty = self.unique(&name, definition) + dimensions;
            *parameter.internal = Some(InternalType::Struct { contract: None, ty });
        }
    }

    /// Rust's modules let a type share its name with another type, an event or an error.
    fn unique(&mut self, name: &str, definition: String) -> String {
        let entry = self.given.entry((name.to_owned(), definition));
        entry
            .or_insert_with(|| claim(name, &mut self.taken))
            .clone()
    }
}
