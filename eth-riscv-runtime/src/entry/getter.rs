//! The return values of `#[getter]` functions.

use alloc::string::String;

use alloy_primitives::Bytes;

use crate::abi::{SolString, Value};
use crate::storage::{Immutable, Slot, Storable, Transient};

/// A handle on one value, at which a getter ends.
#[diagnostic::on_unimplemented(
    message = "a getter cannot read `{Self}`",
    note = "`#[getter]` reads a `Slot`, `Immutable` or `Transient`, within any `Mapping`, `Vector` \
            or `Array` that is written out, with no alias; for anything else, write a method"
)]
pub trait Getter {
    /// What the getter returns.
    type Results;

    /// Reads the value.
    fn read(&self) -> Self::Results;
}

/// A stored value as solc's getter returns it: as it is, or a struct as its members.
pub trait AsResults: Storable {
    /// What the getter returns.
    type Results: From<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Value> AsResults for T {
    type Results = Self;
}

impl AsResults for Bytes {
    type Results = Self;
}

impl AsResults for SolString {
    type Results = Self;
}

impl AsResults for String {
    type Results = Self;
}

impl<T: AsResults> Getter for Slot<T> {
    type Results = T::Results;

    #[inline(always)]
    fn read(&self) -> T::Results {
        self.get().into()
    }
}

impl<T: Value> Getter for Immutable<T> {
    type Results = T;

    #[inline(always)]
    fn read(&self) -> T {
        self.get()
    }
}

impl<T: Value> Getter for Transient<T> {
    type Results = T;

    #[inline(always)]
    fn read(&self) -> T {
        self.get()
    }
}
