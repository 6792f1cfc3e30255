//! Whether one implementation can take over the storage of another.
//!
//! Each artifact becomes a [`Layout`](layout::Layout): a flat list of variables, each at a byte of
//! storage, whether it is declared in order, in a namespace or at a chosen slot. Each old variable
//! is paired with a new one by name, and must have kept its place and its type. The fields of a
//! struct are compared in the same way.

mod artifact;
mod build_info;
mod compare;
mod layout;
mod listing;
mod pairing;
mod report;
mod syntax_tree;

pub(crate) use artifact::read;
pub(crate) use compare::compare;
pub(crate) use pairing::Rename;
pub(crate) use report::Report;
