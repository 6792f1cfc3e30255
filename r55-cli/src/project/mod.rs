//! A user's project: creating it, and keeping its SDK at this command's version.

mod cargo;
mod changes;
mod create;
mod history;
mod manifest;
mod mismatch;
mod name;
mod sdk;
mod source;
mod survey;
mod upgrade;
mod vendored;

pub(crate) use create::{Created, create};
pub(crate) use mismatch::mismatch;
pub(crate) use source::SourceArguments;
pub(crate) use upgrade::Upgrade;
