//! A struct's members as a list of results.

use alloc::vec::Vec;
use core::ops::Deref;

use super::{AbiType, Decode, Encode, Malformed, Type};

/// A struct that is returned as its members, each a named result, as Solidity's getters return one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Members<T>(pub T);

impl<T> From<T> for Members<T> {
    #[inline(always)]
    fn from(members: T) -> Self {
        Self(members)
    }
}

impl<T> Deref for Members<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: AbiType> AbiType for Members<T> {
    const TYPE: Type = match T::TYPE {
        Type::Struct { fields, .. } => Type::Struct {
            name: Type::NO_NAME,
            fields,
        },
        _ => panic!("only a struct has members"),
    };
    type Owned = Members<T::Owned>;
}

impl<T: Encode> Encode for Members<T> {
    #[inline(always)]
    fn size(&self) -> usize {
        self.0.size()
    }

    #[inline(always)]
    fn write(&self, out: &mut [u8]) {
        self.0.write(out);
    }

    fn flatten(&self, out: &mut Vec<u8>) {
        self.0.flatten(out);
    }
}

impl<T: Decode> Decode for Members<T> {
    #[inline(always)]
    fn read(input: &[u8]) -> Result<Self, Malformed> {
        T::read(input).map(Self)
    }
}
