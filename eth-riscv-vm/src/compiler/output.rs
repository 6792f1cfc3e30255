//! The code emitted so far, and the cold paths that will be emitted after it.

use super::back_end::Assembler;
use super::code::Label;
use super::exits::SideExits;

/// A short rare path, which goes back to where it was taken.
#[derive(Clone, Copy)]
pub(super) enum Stub {
    NotePage(usize),
    Refund(u32),
    /// Forgets the calls on the host's stack, which is full. Their returns will use the table.
    EmptyStack,
}

pub(super) struct Output {
    pub(super) code: Assembler,
    pub(super) exits: SideExits,
    exit_stubs: Vec<(Label, u32)>,
    /// Each with its own label, and the one that it goes back to.
    stubs: Vec<(Stub, Label, Label)>,
}

impl Output {
    pub(super) fn new(code: Assembler) -> Self {
        Self {
            code,
            exits: SideExits::default(),
            exit_stubs: Vec::new(),
            stubs: Vec::new(),
        }
    }

    /// Where to jump for the exit whose registers have just been described.
    pub(super) fn exit(&mut self, pc: u32, refund: u32, uses_saved_fuel: bool) -> Label {
        let label = self.code.buffer.label();
        let number = self.exits.finish(pc, refund, uses_saved_fuel);
        self.exit_stubs.push((label, number));
        label
    }

    /// `branch` emits the conditional jump to the stub.
    pub(super) fn detour(&mut self, stub: Stub, branch: impl FnOnce(&mut Assembler, Label)) {
        let (label, back) = (self.code.buffer.label(), self.code.buffer.label());
        branch(&mut self.code, label);
        self.code.buffer.bind(back);
        self.stubs.push((stub, label, back));
    }

    /// Leaves the page for the engine to pay for, if the frame has not reached it before.
    pub(super) fn note_page(&mut self, page: usize) {
        let branch = |code: &mut Assembler, stub| code.jump_if_unreached(page, stub);
        self.detour(Stub::NotePage(page), branch);
    }

    /// Emits the rare paths so far. Control must not fall into them.
    pub(super) fn emit_stubs(&mut self) {
        for (stub, label, back) in self.stubs.drain(..) {
            self.code.buffer.bind(label);
            match stub {
                Stub::NotePage(page) => self.code.note_page(page),
                Stub::Refund(amount) => self.code.refund(amount),
                Stub::EmptyStack => self.code.empty_stack(),
            }
            self.code.jump(back);
        }
        for (label, number) in self.exit_stubs.drain(..) {
            self.code.buffer.bind(label);
            self.code.take_side_exit(number);
        }
    }
}
