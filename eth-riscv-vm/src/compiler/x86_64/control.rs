//! Metering, jumps, and the rare paths.

use super::emitter::{Emitter, RAX, field, slot, with_guest};
use super::{HANDOVER, JUMP, SYSCALL};
use crate::compiler::regions::COMMON;
use crate::instruction::{Instruction, Opcode::*};
use crate::{Reg, prices};
use dynasmrt::{DynamicLabel, DynasmApi};
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START};

/// A rare path of some step.
#[derive(Clone, Copy)]
pub(super) enum Stub {
    /// Gives back the price of the rest of the segment, and leaves it to the interpreter.
    Handover,
    /// Pays for the step's page, and goes on.
    PayForPage,
    /// A taken branch that is more than one jump.
    Branch,
    /// A `jalr` to where native code cannot go.
    MissedJump,
}

impl Emitter<'_> {
    pub(super) fn stub(&mut self, stub: Stub) -> DynamicLabel {
        let label = self.code.new_dynamic_label();
        self.stubs.push((label, self.index, stub));
        label
    }

    /// Returns the offset at which to enter the segment when its page is paid for.
    pub(super) fn start_segment(&mut self) -> usize {
        let (step, [near, far]) = (self.step(), self.labels[self.index]);
        if step.is_far_entry {
            let unpaid = self.stub(Stub::PayForPage);
            x86!(self ; =>far ; cmp BYTE [rbx + self.paid_flag()], 0 ; je =>unpaid);
        }
        if step.heads_tight_loop {
            self.align();
        }
        let (offset, short) = (self.code.offset().0, self.stub(Stub::Handover));
        match i8::try_from(step.cost) {
            Ok(cost) => x86!(self ; =>near ; sub r15, BYTE cost ; jb =>short),
            Err(_) => x86!(self ; =>near ; sub r15, step.cost as i32 ; jb =>short),
        }
        offset
    }

    /// A loop that spans fewer cache lines takes fewer cycles to fetch.
    fn align(&mut self) {
        // The no-ops that Intel and AMD recommend, by length.
        const NO_OPS: [&[u8]; 8] = [
            b"\x90",
            b"\x66\x90",
            b"\x0F\x1F\x00",
            b"\x0F\x1F\x40\x00",
            b"\x0F\x1F\x44\x00\x00",
            b"\x66\x0F\x1F\x44\x00\x00",
            b"\x0F\x1F\x80\x00\x00\x00\x00",
            b"\x0F\x1F\x84\x00\x00\x00\x00\x00",
        ];
        while let gap @ 1.. = self.code.offset().0.wrapping_neg() % 64 {
            self.code.extend(NO_OPS[gap.min(NO_OPS.len()) - 1]);
        }
    }

    fn paid_flag(&self) -> i32 {
        field!(paid_pages) + self.step().page() as i32
    }

    pub(super) fn control(&mut self) {
        let Instruction { opcode, rd, .. } = self.step().instruction;
        match opcode {
            Beq | Bne | Blt | Bge | Bltu | Bgeu => self.branch(),
            Jal => {
                self.write_constant(rd, self.step().next_address as i32);
                self.jump();
            }
            Jalr => self.indirect_jump(),
            Ecall => self.exit(SYSCALL),
            _ => self.emit_stub(Stub::Handover),
        }
    }

    fn branch(&mut self) {
        let Instruction {
            opcode, rs1, rs2, ..
        } = self.step().instruction;
        let label = match self.step().target {
            Some(target) if self.fits(self.region_of(target as usize)) => self.label_of(target),
            _ => self.stub(Stub::Branch),
        };
        let left = self.read(rs1, RAX);
        if rs2 == Reg::ZERO {
            x86!(self ; test Rq(left), Rq(left));
        } else {
            with_guest!(self; cmp Rq(left); Rq QWORD rs2);
        }
        match opcode {
            Beq => x86!(self ; je =>label),
            Bne => x86!(self ; jne =>label),
            Blt => x86!(self ; jl =>label),
            Bge => x86!(self ; jge =>label),
            Bltu => x86!(self ; jb =>label),
            _ => x86!(self ; jae =>label),
        }
    }

    fn label_of(&self, target: u32) -> DynamicLabel {
        let is_far = self.steps[target as usize].page() != self.step().page();
        self.labels[target as usize][usize::from(is_far)]
    }

    /// Goes to the target of a branch or `jal`.
    fn jump(&mut self) {
        match self.step().target {
            Some(target) => {
                self.switch_to(self.region_of(target as usize));
                x86!(self ; jmp =>self.label_of(target));
            }
            None => self.leave_for(self.step().target_address(), self.step().address),
        }
    }

    /// Leaves a jump to `target`, which is within 2 GiB of zero, to the machine.
    pub(super) fn leave_for(&mut self, target: u64, pc: u32) {
        x86!(self ; mov QWORD [rbx + field!(native.jump_target)], target as i32);
        self.exit_at(pc, JUMP);
    }

    fn indirect_jump(&mut self) {
        let Instruction { rd, rs1, imm, .. } = self.step().instruction;
        let (missed, base) = (self.stub(Stub::MissedJump), self.read(rs1, RAX));
        x86!(self
            ; lea rax, [Rq(base) + imm - CODE_START as i32]
            ; cmp rax, self.guest_len as i32 ; jae =>missed
            ; mov edx, eax ; shr edx, CODE_PAGE_SIZE.ilog2() as i8
            ; cmp BYTE [rbx + rdx + field!(paid_pages)], 0 ; je =>missed
            ; shr eax, 1 ; lea rdx, [=>self.table] ; mov eax, [rdx + rax * 4]
            ; test eax, eax ; jz =>missed
            ; sub rdx, rax
        );
        self.write_constant(rd, self.step().next_address as i32);
        self.switch_to(COMMON);
        x86!(self ; jmp rdx);
    }

    pub(super) fn emit_stub(&mut self, stub: Stub) {
        let step = self.step();
        match stub {
            Stub::Handover => {
                x86!(self ; add r15, step.cost as i32);
                self.exit(HANDOVER);
            }
            Stub::PayForPage => {
                let (price, short) = (prices::CODE_PAGE as i32, self.code.new_dynamic_label());
                x86!(self
                    ; cmp r15, price ; jb =>short
                    ; sub r15, price ; mov BYTE [rbx + self.paid_flag()], 1
                    ; jmp =>self.labels[self.index][0]
                    ; =>short
                );
                self.exit(HANDOVER);
            }
            Stub::Branch => self.jump(),
            Stub::MissedJump => {
                let Instruction { rd, rs1, imm, .. } = step.instruction;
                self.load(RAX, rs1);
                x86!(self ; add rax, imm ; and rax, -2 ; mov [rbx + field!(native.jump_target)], rax);
                self.write_constant(rd, step.next_address as i32);
                self.exit(JUMP);
            }
        }
    }
}
