//! The `r55` command, run as a user runs it.

mod artifacts;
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
mod node_log;
mod pack;
mod parts;
mod profile;
mod relay;
mod replay;
mod run;
mod sdk_repository;
mod statetest;
mod support;
mod upgrade;
mod usage;
mod verify;
