//! Guards, loads, stores and atomics.

use super::control::Stub;
use super::emitter::{Emitter, RAX, RDX, field};
use crate::compiler::plan::Guard;
use crate::cpu::NO_RESERVATION;
use crate::instruction::{Atomic, Instruction, Opcode::*};

impl Emitter<'_> {
    pub(super) fn access(&mut self) {
        let Instruction {
            opcode,
            rd,
            rs1,
            rs2,
            imm,
        } = self.step().instruction;
        let base = self.read(rs1, RAX);
        if let Some(guard) = self.step().guard {
            self.guard(base, guard);
        }
        if opcode.is_atomic() {
            return self.atomic(base);
        }
        let value = match opcode.writes_register() {
            true => self.host(rd).unwrap_or(RAX),
            false => self.read(rs2, RDX),
        };
        // A short displacement keeps stack accesses, the commonest, small.
        macro_rules! at {
            ([$($before:tt)*] [$($after:tt)*]) => {
                match i8::try_from(imm) {
                    Ok(imm) => x86!(self ; $($before)* [BYTE r14 + Rq(base) + imm] $($after)*),
                    Err(_) => x86!(self ; $($before)* [r14 + Rq(base) + imm] $($after)*),
                }
            };
        }
        match opcode {
            Lb => at!([movsx Rq(value), BYTE] []),
            Lh => at!([movsx Rq(value), WORD] []),
            Lw => at!([movsxd Rq(value), DWORD] []),
            Ld => at!([mov Rq(value), QWORD] []),
            Lbu => at!([movzx Rd(value), BYTE] []),
            Lhu => at!([movzx Rd(value), WORD] []),
            Lwu => at!([mov Rd(value), DWORD] []),
            Sb => return at!([mov BYTE] [, Rb(value)]),
            Sh => return at!([mov WORD] [, Rw(value)]),
            Sw => return at!([mov DWORD] [, Rd(value)]),
            _ => return at!([mov QWORD] [, Rq(value)]),
        }
        self.write(rd, value);
    }

    /// Hands over unless the whole range is reachable. It keeps `rax`.
    fn guard(&mut self, base: u8, Guard { start, end }: Guard) {
        let outside = self.stub(Stub::Handover);
        // An address below the first wraps to an offset above every limit.
        self.add_constant(RDX, base, start);
        x86!(self ; sub rdx, [rbx + field!(native.first)]);
        let (size, limits) = (end - start, field!(native.last_offsets));
        if matches!(size, 1 | 2 | 4 | 8) {
            x86!(self ; cmp rdx, [rbx + limits + 8 * size.ilog2() as i32] ; ja =>outside);
        } else {
            self.add_constant(RDX, RDX, size - 1);
            x86!(self ; jc =>outside ; cmp rdx, [rbx + limits] ; ja =>outside);
        }
    }

    fn atomic(&mut self, base: u8) {
        let Instruction {
            opcode,
            rd,
            rs1,
            rs2,
            imm,
        } = self.step().instruction;
        let misaligned = self.stub(Stub::Handover);
        let Some(kind) = Atomic::from_funct5(imm as u32) else {
            return x86!(self ; jmp =>misaligned);
        };
        let (is_word, done) = (opcode == AtomicW, self.code.new_dynamic_label());
        x86!(self ; test Rq(base), i32::from(opcode.access_size()) - 1 ; jnz =>misaligned);
        let reservation = field!(reservation);
        match kind {
            Atomic::LoadReserved => x86!(self ; mov [rbx + reservation], Rq(base)),
            Atomic::StoreConditional => x86!(self
                ; cmp [rbx + reservation], Rq(base)
                ; mov QWORD [rbx + reservation], NO_RESERVATION as i32
                ; mov eax, 1 ; jne =>done
            ),
            _ => {}
        }

        // The old value goes to `rax`, and the new one to `rdx`.
        self.load(RAX, rs1);
        self.load(RDX, rs2);
        x86!(self ; movq xmm0, rax);
        match is_word {
            true => x86!(self ; movsxd rax, DWORD [r14 + rax] ; movsxd rdx, edx),
            false => x86!(self ; mov rax, [r14 + rax]),
        }
        match kind {
            Atomic::LoadReserved => x86!(self ; mov rdx, rax),
            Atomic::StoreConditional => x86!(self ; xor eax, eax),
            Atomic::Swap => {}
            Atomic::Add => x86!(self ; add rdx, rax),
            Atomic::Xor => x86!(self ; xor rdx, rax),
            Atomic::Or => x86!(self ; or rdx, rax),
            Atomic::And => x86!(self ; and rdx, rax),
            Atomic::Min => x86!(self ; cmp rax, rdx ; cmovl rdx, rax),
            Atomic::Max => x86!(self ; cmp rax, rdx ; cmovg rdx, rax),
            Atomic::Minu => x86!(self ; cmp rax, rdx ; cmovb rdx, rax),
            Atomic::Maxu => x86!(self ; cmp rax, rdx ; cmova rdx, rax),
        }
        // The address needs a register again, so the two change places for the store.
        x86!(self ; movq xmm1, rax ; movq rax, xmm0);
        match is_word {
            true => x86!(self ; mov [r14 + rax], edx),
            false => x86!(self ; mov [r14 + rax], rdx),
        }
        x86!(self ; movq rax, xmm1 ; =>done);
        self.write(rd, RAX);
    }
}
