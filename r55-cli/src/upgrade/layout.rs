//! A contract's storage, whichever language it was written in.

use std::collections::BTreeMap;
use std::fmt;

use alloy_primitives::{U256, U512};
use anyhow::Context;

/// A count of bytes. Storage has 2<sup>261</sup> of them.
pub(super) type Size = U512;

pub(super) const WORD: Size = Size::from_limbs([32, 0, 0, 0, 0, 0, 0, 0]);

/// How deeply types may nest, which keeps recursion within the stack.
pub(super) const MAX_DEPTH: usize = 127;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Layout {
    pub(super) variables: Vec<Variable>,
    pub(super) types: BTreeMap<String, Type>,
    /// Solidity reaches a chosen slot through assembly, which no artifact describes.
    pub(super) is_solidity: bool,
    /// The namespaces that may be missing from `variables`, and why.
    pub(super) unread: Vec<String>,
}

/// A state variable, or a field of a struct.
#[derive(Clone, PartialEq)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) namespace: Option<Namespace>,
    /// In bytes, from the start of storage or of the struct.
    pub(super) start: Size,
    /// A key of [`Layout::types`].
    pub(super) ty: String,
}

/// Storage that starts at a slot of its own.
#[derive(Clone, PartialEq)]
pub(super) struct Namespace {
    pub(super) label: String,
    pub(super) slot: U256,
}

#[derive(Clone, PartialEq)]
pub(super) struct Type {
    pub(super) label: String,
    pub(super) size: Size,
    pub(super) shape: Shape,
}

#[derive(Clone, PartialEq)]
pub(super) enum Shape {
    /// A type that its label describes in full.
    Plain,
    Enum,
    /// A user-defined value type, of which `storageLayout` gives only the name and size.
    Opaque,
    Mapping {
        key: String,
        value: String,
    },
    Vector {
        element: String,
    },
    Array {
        element: String,
        len: U256,
    },
    Struct {
        fields: Vec<Variable>,
    },
}

impl Layout {
    pub(super) fn ty(&self, id: &str) -> anyhow::Result<&Type> {
        let ty = self.types.get(id);
        ty.with_context(|| format!("its storage layout does not define the type {id:?}"))
    }

    /// Where a variable ends.
    pub(super) fn end(&self, variable: &Variable) -> anyhow::Result<Size> {
        Ok(variable.start.saturating_add(self.ty(&variable.ty)?.size))
    }

    /// Whether it only reserves room, as `uint256[50] __gap` does.
    pub(super) fn is_gap(&self, variable: &Variable) -> bool {
        let name = &variable.name;
        (name.starts_with("__gap") || name == "_gap")
            && self
                .ty(&variable.ty)
                .is_ok_and(|ty| matches!(ty.shape, Shape::Array { .. }))
    }

    /// Whether this namespace would be among the variables, if the contract had it.
    pub(super) fn would_list(&self, namespace: &Namespace) -> bool {
        let could_be_erc7201 = namespace.slot.byte(0) == 0 && namespace.slot.bit_len() > 128;
        self.unread.is_empty() && (could_be_erc7201 || !self.is_solidity)
    }
}

impl Type {
    /// Its label, without what makes no difference in storage, or what Rust cannot say.
    pub(super) fn essence(&self) -> &str {
        match self.label.split_once(' ') {
            Some(("address" | "contract", _)) => "address",
            _ if self.shape == Shape::Plain => &self.label,
            _ => self.label.rsplit([' ', '.']).next().unwrap_or_default(),
        }
    }
}

/// The length in a label such as `uint8[2][3]`.
pub(super) fn array_len(label: &str) -> anyhow::Result<U256> {
    let digits = label.strip_suffix(']').and_then(|it| it.rsplit('[').next());
    let len = digits.and_then(|it| it.parse().ok());
    len.with_context(|| format!("the array {label:?} has no length"))
}

/// Shows a byte's place as a slot and an offset.
pub(super) struct Place(pub(super) Size);

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (slot, offset) = self.0.div_rem(WORD);
        match slot.bit_len() {
            ..=64 => write!(out, "slot {slot}")?,
            _ => write!(out, "slot {slot:#x}")?,
        }
        if offset.is_zero() {
            Ok(())
        } else {
            write!(out, ", offset {offset}")
        }
    }
}
