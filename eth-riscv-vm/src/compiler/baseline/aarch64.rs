//! The baseline JIT's AArch64 back end. It uses only caller-saved registers.
//!
//! | Register | Holds |
//! |---|---|
//! | `x0`, `x1` | The [`Cpu`] and the [`State`] |
//! | `x2`, `x3`, `x4` | Its `memory`, `bias` and `ticks` |
//! | `x5` to `x8` | Its `limits` |
//! | `x9`, `x10`, `x11` | Operands |
//! | `x12` | At an exit, where on its page the instruction is |
//! | `x13` | The address to return to |

#![allow(
    clippy::useless_conversion,
    reason = "dynasm converts the number of each register"
)]

use super::page::{Page, Second};
use super::{Leaving, State};
use crate::Reg;
use crate::compiler::back_end::{B, B_IF, BL, with_distance};
use crate::compiler::code::Buffer;
use crate::cpu::{Cpu, PageState};
use crate::instruction::Opcode::{self, *};
use crate::interpreter::Op;
use dynasmrt::DynasmApi;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START};
use std::mem::offset_of;

/// Takes the code to start at, and returns a [`Leaving`].
pub(super) type Enter = unsafe extern "C" fn(*mut Cpu, *mut State, *const u8) -> u32;

macro_rules! emit {
    ($assembler:expr; $($instructions:tt)*) => {{
        let code = &mut $assembler.code;
        dynasmrt::dynasm!(code; .arch aarch64; $($instructions)*);
    }};
}

macro_rules! state {
    ($field:ident) => {
        offset_of!(State, $field) as u32
    };
}

/// The offsets in the arena of the routines that all pages share. The way in is at 0.
const LEAVE: usize = 64;
const MISSED_JUMP: usize = 96;
const LOOK_UP: usize = 128;

/// The conditions of a jump. The lowest bit negates one.
const EQUAL: u32 = 0;
const NOT_EQUAL: u32 = 1;
const ABOVE_OR_EQUAL: u32 = 2;
const BELOW: u32 = 3;
const NEGATIVE: u32 = 4;
const GREATER_OR_EQUAL: u32 = 10;
const LESS: u32 = 11;

const FIRST_LIMIT: u8 = 5;

pub(super) struct Assembler {
    code: Buffer,
    /// The offset in the arena at which `code` will be.
    origin: usize,
    /// The current page's exits, by [`Leaving`].
    exits: [usize; 3],
}

impl Assembler {
    /// At the start of an arena, it begins with the routines.
    pub(super) fn new(origin: usize, capacity: usize) -> Self {
        let mut assembler = Self {
            code: Buffer::with_capacity(capacity),
            origin,
            exits: [0; _],
        };
        if origin == 0 {
            assembler.emit_ways_in_and_out();
            assembler.emit_look_up();
        }
        assembler
    }

    pub(super) fn offset(&self) -> usize {
        self.origin + self.code.bytes.len()
    }

    pub(super) fn finish(self) -> Vec<u8> {
        self.code.bytes
    }

    /// Zeros are an undefined instruction.
    fn pad_to(&mut self, offset: usize) {
        assert!(self.offset() <= offset);
        self.code.bytes.resize(offset, 0);
    }

    fn emit_ways_in_and_out(&mut self) {
        emit!(self
            ; mov x13, x30
            ; mov x10, x2
            ; ldr x2, [x1, state!(memory)]
            ; ldr x3, [x1, state!(bias)]
            ; ldr x4, [x1, state!(ticks)]
            ; ldp x5, x6, [x1, state!(limits) as i32]
            ; ldp x7, x8, [x1, state!(limits) as i32 + 16]
            ; br x10
        );
        // With the reason in `w0`, and the page's address in `w9`.
        self.pad_to(LEAVE);
        emit!(self
            ; add w9, w9, w12, lsl 1
            ; str w9, [x1, state!(pc)]
            ; str x4, [x1, state!(ticks)]
            ; ret x13
        );
        self.pad_to(MISSED_JUMP);
        emit!(self; movz w0, Leaving::Jump as u32; str x4, [x1, state!(ticks)]; ret x13);
    }

    /// Finds the code for a jump from `w12` to `x9`, and returns it in `x10`. The caller jumps
    /// there, so that each jump of the guest's has its own entry in the branch predictor.
    fn emit_look_up(&mut self) {
        const ENTRIES: u32 = offset_of!(Page, entries) as u32;
        self.pad_to(LOOK_UP);
        emit!(self
            ; str w12, [x1, state!(pc)]
            ; str x9, [x1, state!(target)]
            ; sub x9, x9, (CODE_START >> 12) as u32, lsl 12
            ; ldr x10, [x1, state!(code_len)]
            ; cmp x9, x10
        );
        let outside = self.jump_if(ABOVE_OR_EQUAL);
        emit!(self
            ; lsr x10, x9, CODE_PAGE_SIZE.ilog2()
            ; add x11, x0, x10
            ; ldrb w11, [x11, offset_of!(Cpu, pages) as u32]
            ; cmp w11, PageState::Paid as u32
        );
        let unpaid = self.jump_if(NOT_EQUAL);
        emit!(self; ldr x11, [x1, state!(pages)]; ldr x11, [x11, x10, lsl 3]; cmp x11, 0);
        let uncompiled = self.jump_if(EQUAL);
        emit!(self
            ; and x9, x9, CODE_PAGE_SIZE - 2
            ; add x9, x11, x9, lsl 1
            ; ldrh w10, [x9, ENTRIES]
            ; ldrh w9, [x9, ENTRIES + 2]
            ; cmp w10, 0
        );
        let midway = self.jump_if(EQUAL);
        emit!(self; cmp x4, x9);
        let short = self.jump_if(LESS);
        emit!(self
            ; sub x4, x4, x9
            ; ldr x11, [x11, offset_of!(Page, code) as u32]
            ; add x10, x10, x11
            ; ret
        );

        for miss in [outside, unpaid, uncompiled, midway, short] {
            self.link(miss, self.offset());
        }
        let distance = MISSED_JUMP as i32 - self.offset() as i32;
        emit!(self; adr x10, distance; ret);
    }

    /// Emits the exits of the page at this address.
    pub(super) fn begin_page(&mut self, start: u32) {
        for leaving in [Leaving::Syscall, Leaving::OutOfTicks, Leaving::Unfinished] {
            self.exits[leaving as usize] = self.offset();
            emit!(self; movz w0, leaving as u32);
            self.set(9, start.into());
            let jump = self.jump();
            self.link(jump, LEAVE);
        }
    }

    fn set(&mut self, register: u8, value: i64) {
        let part = |shift: u32| u32::from((value >> shift) as u16);
        let filler = if value < 0 { 0xFFFF } else { 0 };
        match filler {
            0 => emit!(self; movz X(register), part(0)),
            _ => emit!(self; movn X(register), part(0) ^ filler),
        }
        for shift in [16, 32, 48].into_iter().filter(|&it| part(it) != filler) {
            emit!(self; movk X(register), part(shift), lsl shift);
        }
    }

    /// A jump with no distance yet. Returns its offset, for [`Self::link`].
    fn unlinked(&mut self, instruction: u32) -> usize {
        self.code.push_u32(instruction);
        self.offset() - 4
    }

    pub(super) fn jump(&mut self) -> usize {
        self.unlinked(B)
    }

    fn jump_if(&mut self, condition: u32) -> usize {
        self.unlinked(B_IF | condition)
    }

    /// Points a jump at an offset in the arena. A conditional one stays within its page's code.
    pub(super) fn link(&mut self, jump: usize, target: usize) {
        let bytes = self.code.bytes[jump - self.origin..].first_chunk_mut();
        let bytes = bytes.expect("the jump has been emitted");
        let linked = with_distance(u32::from_le_bytes(*bytes), target as i64 - jump as i64);
        *bytes = linked.expect("the arena is within reach").to_le_bytes();
    }

    pub(super) fn take_ticks(&mut self, ticks: u16) {
        emit!(self; movz x9, ticks.into(); subs x4, x4, x9);
    }

    /// It follows [`Self::take_ticks`].
    pub(super) fn leave_if_out_of_ticks(&mut self, half: u8) {
        self.leave_with(B_IF | NEGATIVE, Leaving::OutOfTicks, half);
    }

    pub(super) fn leave(&mut self, leaving: Leaving, half: u8) {
        self.leave_with(B, leaving, half);
    }

    fn leave_with(&mut self, jump: u32, leaving: Leaving, half: u8) {
        emit!(self; movz w12, half.into());
        let jump = self.unlinked(jump);
        self.link(jump, self.exits[leaving as usize]);
    }

    /// Jumps if the branch is taken, or if it is not. Returns the jump, for [`Self::link`].
    pub(super) fn branch(&mut self, op: &Op, if_taken: bool) -> usize {
        const CONDITIONS: [u32; 6] = [
            EQUAL,
            NOT_EQUAL,
            LESS,
            GREATER_OR_EQUAL,
            BELOW,
            ABOVE_OR_EQUAL,
        ];
        emit!(self; ldr x9, [x0, slot(op.rs1())]; ldr x10, [x0, slot(op.rs2())]; cmp x9, x10);
        self.jump_if(CONDITIONS[op.opcode as usize - Beq as usize] ^ u32::from(!if_taken))
    }

    pub(super) fn jump_far(&mut self, target: i32, pc: u32) {
        self.set(9, target.into());
        self.jump_to_x9(pc);
    }

    pub(super) fn jump_indirect(&mut self, op: &Op, link: u32, pc: u32) {
        self.base_plus_offset(op);
        emit!(self; and x9, x9, !1);
        self.constant(op.rd, link.into());
        self.jump_to_x9(pc);
    }

    fn jump_to_x9(&mut self, pc: u32) {
        self.set(12, pc.into());
        let call = self.unlinked(BL);
        self.link(call, LOOK_UP);
        emit!(self; br x10);
    }

    /// It keeps `x9`.
    pub(super) fn constant(&mut self, rd: Reg, value: i64) {
        self.set(10, value);
        emit!(self; str x10, [x0, slot(rd)]);
    }

    fn base_plus_offset(&mut self, op: &Op) {
        emit!(self; ldr x9, [x0, slot(op.rs1())]);
        match op.imm() {
            offset @ 0.. => emit!(self; add x9, x9, offset as u32),
            offset => emit!(self; sub x9, x9, -offset as u32),
        }
    }

    /// Leaves in `x9` the offset in memory of an access. Below the start, that wraps past each limit.
    fn check_access(&mut self, op: &Op, half: u8) {
        let limit = FIRST_LIMIT + op.opcode.access_size().ilog2() as u8;
        self.base_plus_offset(op);
        emit!(self; add x9, x9, x3; cmp x9, X(limit));
        self.leave_with(B_IF | ABOVE_OR_EQUAL, Leaving::Unfinished, half);
    }

    pub(super) fn load(&mut self, op: &Op, half: u8) {
        self.check_access(op, half);
        match op.opcode {
            Lb => emit!(self; ldrsb x9, [x2, x9]),
            Lh => emit!(self; ldrsh x9, [x2, x9]),
            Lw => emit!(self; ldrsw x9, [x2, x9]),
            Lbu => emit!(self; ldrb w9, [x2, x9]),
            Lhu => emit!(self; ldrh w9, [x2, x9]),
            Lwu => emit!(self; ldr w9, [x2, x9]),
            _ => emit!(self; ldr x9, [x2, x9]),
        }
        emit!(self; str x9, [x0, slot(op.rd)]);
    }

    pub(super) fn store(&mut self, op: &Op, half: u8) {
        self.check_access(op, half);
        emit!(self; ldr x10, [x0, slot(op.rs2())]);
        match op.opcode {
            Sb => emit!(self; strb w10, [x2, x9]),
            Sh => emit!(self; strh w10, [x2, x9]),
            Sw => emit!(self; str w10, [x2, x9]),
            _ => emit!(self; str x10, [x2, x9]),
        }
    }

    /// `opcode` is in its register form.
    pub(super) fn compute(&mut self, opcode: Opcode, rd: Reg, rs1: Reg, second: Second) {
        emit!(self; ldr x9, [x0, slot(rs1)]);
        match second {
            Second::Register(rs2) => emit!(self; ldr x10, [x0, slot(rs2)]),
            Second::Immediate(value) => self.set(10, value.into()),
        }
        self.operate(opcode);
        emit!(self; str x9, [x0, slot(rd)]);
    }

    /// `x9 = x9 op x10`. A division by zero gives 0 here, and all ones on RISC-V.
    fn operate(&mut self, opcode: Opcode) {
        match opcode {
            Add => emit!(self; add x9, x9, x10),
            Sub => emit!(self; sub x9, x9, x10),
            Sll => emit!(self; lsl x9, x9, x10),
            Srl => emit!(self; lsr x9, x9, x10),
            Sra => emit!(self; asr x9, x9, x10),
            Slt => emit!(self; cmp x9, x10; cset x9, lt),
            Sltu => emit!(self; cmp x9, x10; cset x9, lo),
            Xor => emit!(self; eor x9, x9, x10),
            Or => emit!(self; orr x9, x9, x10),
            And => emit!(self; and x9, x9, x10),
            Addw => emit!(self; add w9, w9, w10; sxtw x9, w9),
            Subw => emit!(self; sub w9, w9, w10; sxtw x9, w9),
            Sllw => emit!(self; lsl w9, w9, w10; sxtw x9, w9),
            Srlw => emit!(self; lsr w9, w9, w10; sxtw x9, w9),
            Sraw => emit!(self; asr w9, w9, w10; sxtw x9, w9),

            Mul => emit!(self; mul x9, x9, x10),
            Mulh => emit!(self; smulh x9, x9, x10),
            Mulhu => emit!(self; umulh x9, x9, x10),
            Mulhsu => emit!(self; and x11, x10, x9, asr 63; umulh x9, x9, x10; sub x9, x9, x11),
            Mulw => emit!(self; mul w9, w9, w10; sxtw x9, w9),
            Div => emit!(self; sdiv x9, x9, x10; cmp x10, 0; csinv x9, x9, xzr, ne),
            Divu => emit!(self; udiv x9, x9, x10; cmp x10, 0; csinv x9, x9, xzr, ne),
            Rem => emit!(self; sdiv x11, x9, x10; msub x9, x11, x10, x9),
            Remu => emit!(self; udiv x11, x9, x10; msub x9, x11, x10, x9),
            Divw => emit!(self; sdiv w9, w9, w10; cmp w10, 0; csinv w9, w9, wzr, ne; sxtw x9, w9),
            Divuw => emit!(self; udiv w9, w9, w10; cmp w10, 0; csinv w9, w9, wzr, ne; sxtw x9, w9),
            Remw => emit!(self; sdiv w11, w9, w10; msub w9, w11, w10, w9; sxtw x9, w9),
            Remuw => emit!(self; udiv w11, w9, w10; msub w9, w11, w10, w9; sxtw x9, w9),

            AddUw => emit!(self; add x9, x10, w9, uxtw),
            Sh1add => emit!(self; add x9, x10, x9, lsl 1),
            Sh2add => emit!(self; add x9, x10, x9, lsl 2),
            Sh3add => emit!(self; add x9, x10, x9, lsl 3),
            Sh1addUw => emit!(self; add x9, x10, w9, uxtw 1),
            Sh2addUw => emit!(self; add x9, x10, w9, uxtw 2),
            Sh3addUw => emit!(self; add x9, x10, w9, uxtw 3),
            SlliUw => emit!(self; mov w9, w9; lsl x9, x9, x10),

            Andn => emit!(self; bic x9, x9, x10),
            Orn => emit!(self; orn x9, x9, x10),
            Xnor => emit!(self; eon x9, x9, x10),
            Max => emit!(self; cmp x9, x10; csel x9, x9, x10, gt),
            Maxu => emit!(self; cmp x9, x10; csel x9, x9, x10, hi),
            Min => emit!(self; cmp x9, x10; csel x9, x9, x10, lt),
            Minu => emit!(self; cmp x9, x10; csel x9, x9, x10, lo),
            Rol => emit!(self; neg x10, x10; ror x9, x9, x10),
            Ror => emit!(self; ror x9, x9, x10),
            Rolw => emit!(self; neg w10, w10; ror w9, w9, w10; sxtw x9, w9),
            Rorw => emit!(self; ror w9, w9, w10; sxtw x9, w9),
            Clz => emit!(self; clz x9, x9),
            Ctz => emit!(self; rbit x9, x9; clz x9, x9),
            Cpop => emit!(self; fmov d0, x9; cnt v0.b8, v0.b8; addv b0, v0.b8; fmov w9, s0),
            Clzw => emit!(self; clz w9, w9),
            Ctzw => emit!(self; rbit w9, w9; clz w9, w9),
            Cpopw => emit!(self; fmov s0, w9; cnt v0.b8, v0.b8; addv b0, v0.b8; fmov w9, s0),
            SextB => emit!(self; sxtb x9, w9),
            SextH => emit!(self; sxth x9, w9),
            ZextH => emit!(self; uxth w9, w9),
            OrcB => emit!(self; fmov d0, x9; cmtst v0.b8, v0.b8, v0.b8; fmov x9, d0),
            Rev8 => emit!(self; rev x9, x9),

            Bclr => emit!(self; movz x11, 1; lsl x11, x11, x10; bic x9, x9, x11),
            Bext => emit!(self; lsr x9, x9, x10; and x9, x9, 1),
            Binv => emit!(self; movz x11, 1; lsl x11, x11, x10; eor x9, x9, x11),
            Bset => emit!(self; movz x11, 1; lsl x11, x11, x10; orr x9, x9, x11),
            _ => unreachable!("the caller handles what is not arithmetic"),
        }
    }
}

/// The offset in the `Cpu` of a register, or of the slot that takes the writes to `x0`.
fn slot(register: Reg) -> u32 {
    offset_of!(Cpu, registers) as u32 + 8 * u32::from(register.0)
}
