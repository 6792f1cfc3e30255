//! The `r55` command, run as a user runs it.

mod backtraces;
mod buggy;
mod check_upgrade;
mod deploy;
mod gdb;
mod inspect;
#[cfg(target_os = "linux")]
mod limits;
mod new;
mod node;
mod pack;
mod parts;
mod profile;
mod run;
mod statetest;
mod support;
mod verify;
