//! Solidity's types as constants, from which sizes, selectors and the JSON ABI all derive.

use crate::const_text::{Complaint, Text, same_text};
use crate::word::WORD;

/// A parameter of a function, error or event, or a field of a struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Param {
    /// Its name in the JSON ABI, which may be empty.
    pub name: &'static str,
    /// Its type.
    pub ty: Type,
}

/// A type of Solidity's ABI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// `bool`
    Bool,
    /// `address`
    Address,
    /// `uintN`, with its bits.
    Uint(usize),
    /// `intN`, with its bits.
    Int(usize),
    /// `bytesN`, with its bytes.
    FixedBytes(usize),
    /// `bytes`
    Bytes,
    /// `string`
    String,
    /// `T[N]`
    Array(&'static Type, usize),
    /// `T[]`
    Vector(&'static Type),
    /// `(A,B)`
    Tuple(&'static [Type]),
    /// A struct, which is encoded as the tuple of its fields.
    Struct {
        /// Its name.
        name: &'static str,
        /// Its fields, in order.
        fields: &'static [Param],
    },
    /// An enum with this name, which is encoded as a `uint8`.
    Enum(&'static str),
}

impl Type {
    /// The name of a struct that stands for its members.
    pub(super) const NO_NAME: &str = "";

    /// Whether, as a whole message, it stands for several values.
    pub(crate) const fn is_list(&self) -> bool {
        match self {
            Self::Struct { name, .. } => same_text(name, Self::NO_NAME),
            other => matches!(other, Self::Tuple(_)),
        }
    }

    /// Why Solidity has no such type, if so. A struct's fields are checked where it is declared.
    pub const fn flaw(&self) -> Option<Complaint> {
        match *self {
            Self::Array(_, 0) => Some(Complaint::new("Solidity has no arrays of length zero")),
            Self::Array(element, _) | Self::Vector(element) => element.flaw(),
            Self::Tuple([first, rest @ ..]) => match first.flaw() {
                None => Self::Tuple(rest).flaw(),
                flaw => flaw,
            },
            _ => None,
        }
    }

    /// A member of a tuple or struct.
    const fn member(&self, index: usize) -> Option<&'static Type> {
        match *self {
            Self::Tuple(members) if index < members.len() => Some(&members[index]),
            Self::Struct { fields, .. } if index < fields.len() => Some(&fields[index].ty),
            _ => None,
        }
    }

    /// Whether the size of the encoding depends on the value.
    pub const fn is_dynamic(&self) -> bool {
        match self {
            Self::Bytes | Self::String | Self::Vector(_) => true,
            Self::Array(element, _) => element.is_dynamic(),
            _ => {
                let mut index = 0;
                while let Some(member) = self.member(index) {
                    if member.is_dynamic() {
                        return true;
                    }
                    index += 1;
                }
                false
            }
        }
    }

    /// The bytes that it takes in the head of a tuple or array: all of it, or else an offset.
    pub const fn head_size(&self) -> usize {
        if self.is_dynamic() {
            WORD
        } else {
            self.members_head_size()
        }
    }

    /// The heads of its members together, for a tuple, a struct or an array of fixed length.
    pub(crate) const fn members_head_size(&self) -> usize {
        match self {
            Self::Array(element, len) => element.head_size() * *len,
            Self::Tuple(_) | Self::Struct { .. } => {
                let (mut index, mut size) = (0, 0);
                while let Some(member) = self.member(index) {
                    size += member.head_size();
                    index += 1;
                }
                size
            }
            _ => WORD,
        }
    }

    /// The bytes that a value type takes in storage.
    pub(crate) const fn packed_size(&self) -> usize {
        match self {
            Self::Bool | Self::Enum(_) => 1,
            Self::Address => 20,
            Self::Uint(bits) | Self::Int(bits) => *bits / 8,
            Self::FixedBytes(bytes) => *bytes,
            _ => WORD,
        }
    }

    /// Appends the name that signatures use.
    pub(crate) const fn write_name(&self, text: &mut Text) {
        match self {
            Self::Bool => text.push("bool"),
            Self::Address => text.push("address"),
            Self::Uint(bits) => text.push("uint").push_number(*bits),
            Self::Int(bits) => text.push("int").push_number(*bits),
            Self::FixedBytes(bytes) => text.push("bytes").push_number(*bytes),
            Self::Bytes => text.push("bytes"),
            Self::String => text.push("string"),
            Self::Array(element, len) => {
                element.write_name(text);
                text.push("[").push_number(*len).push("]")
            }
            Self::Vector(element) => {
                element.write_name(text);
                text.push("[]")
            }
            Self::Enum(_) => text.push("uint8"),
            Self::Tuple(_) | Self::Struct { .. } => {
                text.push("(");
                let mut index = 0;
                while let Some(member) = self.member(index) {
                    member.write_name(text.comma_unless_first(index));
                    index += 1;
                }
                text.push(")")
            }
        };
    }
}

impl core::fmt::Display for Type {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut text = Text::EMPTY;
        self.write_name(&mut text);
        formatter.write_str(text.as_str())
    }
}
