//! The `r55` command, run as a user runs it.

mod inspect;
mod new;
mod node;
mod pack;
mod support;
mod verify;
