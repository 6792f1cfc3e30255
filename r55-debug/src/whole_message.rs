//! Gets the whole message of a library's panic, which deployed code leaves out.
//!
//! Only the frame that panicked runs the build that has it, so all before it goes as it did.

use alloy_sol_types::{Revert, SolError};
use eth_riscv_vm::{Exit, Machine};
use r55::revm::Inspector;
use r55::revm::handler::FrameResult;
use r55::revm::interpreter::{FrameInput, InstructionResult};

use crate::Context;
use crate::stand_in::StandIn;
use crate::text::harmless;

const MOST_CHARACTERS: usize = 4096;

/// A frame that reverted with a text, of which its contract may have left out a part.
pub(crate) struct Abridged {
    /// Its backtrace, among those of the trace.
    pub(crate) backtrace: usize,
    /// How many frames started before it.
    pub(crate) call: usize,
    pub(crate) text: String,
    /// The build with whole messages.
    pub(crate) program: StandIn,
}

pub(crate) struct Listener<'a> {
    frame: &'a Abridged,
    memory_limit: u64,
    started: usize,
    /// The frames that have not ended, by the order in which they started.
    open: Vec<usize>,
    has_restarted: bool,
    text: Option<String>,
}

impl<'a> Listener<'a> {
    pub(crate) fn new(frame: &'a Abridged, memory_limit: u64) -> Self {
        Self {
            frame,
            memory_limit,
            started: 0,
            open: Vec::new(),
            has_restarted: false,
            text: None,
        }
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) -> Exit {
        if self.open.last() == Some(&self.frame.call) && !self.has_restarted {
            self.has_restarted = true;
            self.frame.program.take_over(machine, self.memory_limit);
        }
        machine.run()
    }

    /// The message, if it says more than the deployed one. It is safe to show on a terminal.
    pub(crate) fn finish(self) -> Option<String> {
        let text = self.text.filter(|text| *text != self.frame.text)?;
        let mut shown: String = text.chars().take(MOST_CHARACTERS).collect();
        shown.extend((shown.len() < text.len()).then_some('…'));
        Some(harmless(&shown))
    }
}

/// The text of an `Error(string)`.
pub(crate) fn text_of(revert_data: &[u8]) -> Option<String> {
    Some(Revert::abi_decode(revert_data).ok()?.reason)
}

impl Inspector<Context<'_>> for Listener<'_> {
    fn frame_start(&mut self, _: &mut Context<'_>, _: &mut FrameInput) -> Option<FrameResult> {
        self.open.push(self.started);
        self.started += 1;
        None
    }

    fn frame_end(&mut self, _: &mut Context<'_>, _: &FrameInput, result: &mut FrameResult) {
        if self.open.pop() == Some(self.frame.call)
            && result.instruction_result() == InstructionResult::Revert
        {
            self.text = text_of(&result.interpreter_result().output);
        }
    }
}
