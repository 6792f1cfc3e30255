//! The JIT: compiles a whole program to the host's code, in time and space linear in its size.
//!
//! `plan` cuts the program into blocks, and decides what holds between them. `block` optimises each
//! one, and `layout` joins them. None of those knows the host: a back end chooses the instructions.

mod block;
mod code;
mod entries;
mod executable;
mod exits;
mod layout;
mod native;
mod output;
mod plan;

#[cfg_attr(target_arch = "aarch64", path = "aarch64/mod.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86_64/mod.rs")]
mod back_end;

pub(crate) use native::{NativeCode, NativeState};

use crate::Program;

impl NativeCode {
    /// `None` if the processor lacks an instruction that this uses, or the system refuses memory.
    pub(crate) fn compile(program: &Program) -> Option<Self> {
        if !back_end::is_supported() {
            return None;
        }
        let plan = plan::Plan::new(program, plan::Graph::new(program));
        let parts = layout::emit(&plan, program.code.len())?;
        if let Ok(path) = std::env::var("DUMP") { std::fs::write(&path, &parts.code).unwrap(); }
        Self::new(parts)
    }
}
