//! The baseline JIT's x86-64 back end. It uses only caller-saved registers.
//!
//! | Register | Holds |
//! |---|---|
//! | `rax`, `rcx`, `rdx` | Operands. At an exit, `dl` says where on its page the instruction is |
//! | `rdi` | The [`Cpu`], offset so that each guest register is within a one-byte displacement |
//! | `rsi` | The [`State`] |
//! | `r8`, `r9`, `r10`, `r11` | Its `memory`, `bias` and `ticks`, and the limit for 8 bytes |

use super::page::{Page, Second};
use super::{Leaving, State};
use crate::Reg;
use crate::compiler::code::Buffer;
use crate::cpu::{Cpu, PageState};
use crate::instruction::Opcode::{self, *};
use crate::interpreter::Op;
use dynasmrt::DynasmApi;
use eth_riscv_syscalls::memory_map::{CODE_PAGE_SIZE, CODE_START};
use std::mem::offset_of;

/// Takes the code to start at, and returns a [`Leaving`].
pub(super) type Enter = unsafe extern "sysv64" fn(*mut Cpu, *mut State, *const u8) -> u32;

macro_rules! emit {
    ($assembler:expr; $($instructions:tt)*) => {{
        let code = &mut $assembler.code;
        dynasmrt::dynasm!(code; .arch x64; $($instructions)*);
    }};
}

macro_rules! state {
    ($field:ident) => {
        offset_of!(State, $field) as i8
    };
}

/// How far `rdi` is past the start of the `Cpu`.
const CPU_OFFSET: i32 = 128;

/// The offsets in the arena of the routines that all pages share. The way in is at 0.
const LEAVE: usize = 32;
const MISSED_JUMP: usize = 64;
const LOOK_UP: usize = 96;

/// The conditions of a jump. The lowest bit negates one.
const BELOW: u8 = 0x2;
const ABOVE_OR_EQUAL: u8 = 0x3;
const EQUAL: u8 = 0x4;
const NOT_EQUAL: u8 = 0x5;
const NEGATIVE: u8 = 0x8;
const LESS: u8 = 0xC;
const GREATER_OR_EQUAL: u8 = 0xD;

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

    fn pad_to(&mut self, offset: usize) {
        const BREAKPOINT: u8 = 0xCC;
        assert!(self.offset() <= offset);
        self.code.bytes.resize(offset, BREAKPOINT);
    }

    fn emit_ways_in_and_out(&mut self) {
        emit!(self
            ; add rdi, CPU_OFFSET
            ; mov r8, [BYTE rsi + state!(memory)]
            ; mov r9, [BYTE rsi + state!(bias)]
            ; mov r10, [BYTE rsi + state!(ticks)]
            ; mov r11, [BYTE rsi + state!(limits) + 24]
            ; jmp rdx
        );
        // With the reason in `eax`, and the page's address in `ecx`.
        self.pad_to(LEAVE);
        emit!(self
            ; movzx edx, dl
            ; lea ecx, [rcx + rdx * 2]
            ; mov [BYTE rsi + state!(pc)], ecx
            ; mov [BYTE rsi + state!(ticks)], r10
            ; ret
        );
        self.pad_to(MISSED_JUMP);
        emit!(self; mov eax, Leaving::Jump as i32; mov [BYTE rsi + state!(ticks)], r10; ret);
    }

    /// Finds the code for a jump from `edx` to `rax`, and returns it in `rcx`. The caller jumps
    /// there, so that each jump of the guest's has its own entry in the branch predictor.
    fn emit_look_up(&mut self) {
        const STATES: i32 = offset_of!(Cpu, pages) as i32 - CPU_OFFSET;
        const ENTRIES: i32 = offset_of!(Page, entries) as i32;
        self.pad_to(LOOK_UP);
        emit!(self
            ; mov [BYTE rsi + state!(pc)], edx
            ; mov [BYTE rsi + state!(target)], rax
            ; sub rax, CODE_START as i32
            ; cmp rax, [BYTE rsi + state!(code_len)]
        );
        let outside = self.jump_if(ABOVE_OR_EQUAL);
        emit!(self
            ; mov ecx, eax
            ; shr ecx, CODE_PAGE_SIZE.ilog2() as i8
            ; cmp BYTE [rdi + rcx + STATES], PageState::Paid as i8
        );
        let unpaid = self.jump_if(NOT_EQUAL);
        emit!(self; mov rdx, [BYTE rsi + state!(pages)]; mov rdx, [rdx + rcx * 8]; test rdx, rdx);
        let uncompiled = self.jump_if(EQUAL);
        emit!(self
            ; and eax, CODE_PAGE_SIZE as i32 - 2
            ; movzx ecx, WORD [rdx + rax * 2 + ENTRIES]
            ; movzx eax, WORD [rdx + rax * 2 + ENTRIES + 2]
            ; test ecx, ecx
        );
        let midway = self.jump_if(EQUAL);
        emit!(self; cmp r10, rax);
        let short = self.jump_if(LESS);
        emit!(self; sub r10, rax; add rcx, [rdx + offset_of!(Page, code) as i32]; ret);

        for miss in [outside, unpaid, uncompiled, midway, short] {
            self.link(miss, self.offset());
        }
        const LEA_RCX_FROM_RIP: [u8; 3] = [0x48, 0x8D, 0x0D];
        let address = self.with_displacement(&LEA_RCX_FROM_RIP);
        self.link(address, MISSED_JUMP);
        emit!(self; ret);
    }

    /// Emits the exits of the page at this address.
    pub(super) fn begin_page(&mut self, start: u32) {
        for leaving in [Leaving::Syscall, Leaving::OutOfTicks, Leaving::Unfinished] {
            self.exits[leaving as usize] = self.offset();
            emit!(self; mov eax, leaving as i32; mov ecx, start as i32);
            let jump = self.jump();
            self.link(jump, LEAVE);
        }
    }

    /// An instruction that ends with a displacement. Returns its end, for [`Self::link`].
    #[inline(always)]
    fn with_displacement(&mut self, opcode: &[u8]) -> usize {
        self.code.bytes.extend_from_slice(opcode);
        self.code.push_i32(0);
        self.offset()
    }

    #[inline(always)]
    pub(super) fn jump(&mut self) -> usize {
        self.with_displacement(&[0xE9])
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: u8) -> usize {
        self.with_displacement(&[0x0F, 0x80 | condition])
    }

    /// Points a jump at an offset in the arena.
    #[inline(always)]
    pub(super) fn link(&mut self, jump: usize, target: usize) {
        let (distance, end) = (target as i32 - jump as i32, jump - self.origin);
        self.code.bytes[end - 4..end].copy_from_slice(&distance.to_le_bytes());
    }

    #[inline(always)]
    pub(super) fn take_ticks(&mut self, ticks: u16) {
        match i8::try_from(ticks) {
            Ok(ticks) => emit!(self; sub r10, BYTE ticks),
            Err(_) => emit!(self; sub r10, ticks.into()),
        }
    }

    /// It follows [`Self::take_ticks`].
    pub(super) fn leave_if_out_of_ticks(&mut self, half: u8) {
        self.leave_if(NEGATIVE, Leaving::OutOfTicks, half);
    }

    pub(super) fn leave(&mut self, leaving: Leaving, half: u8) {
        emit!(self; mov dl, half as i8);
        let jump = self.jump();
        self.link(jump, self.exits[leaving as usize]);
    }

    #[inline(always)]
    fn leave_if(&mut self, condition: u8, leaving: Leaving, half: u8) {
        emit!(self; mov dl, half as i8);
        let jump = self.jump_if(condition);
        self.link(jump, self.exits[leaving as usize]);
    }

    /// Jumps if the branch is taken, or if it is not. Returns the jump, for [`Self::link`].
    #[inline(always)]
    pub(super) fn branch(&mut self, op: &Op, if_taken: bool) -> usize {
        const CONDITIONS: [u8; 6] = [
            EQUAL,
            NOT_EQUAL,
            LESS,
            GREATER_OR_EQUAL,
            BELOW,
            ABOVE_OR_EQUAL,
        ];
        emit!(self; mov rax, [BYTE rdi + slot(op.rs1())]; cmp rax, [BYTE rdi + slot(op.rs2())]);
        self.jump_if(CONDITIONS[op.opcode as usize - Beq as usize] ^ u8::from(!if_taken))
    }

    #[inline(always)]
    pub(super) fn jump_far(&mut self, target: i32, pc: u32) {
        emit!(self; mov rax, DWORD target);
        self.jump_to_rax(pc);
    }

    pub(super) fn jump_indirect(&mut self, op: &Op, link: u32, pc: u32) {
        emit!(self; mov rax, [BYTE rdi + slot(op.rs1())]; add rax, op.imm() as i32; and rax, BYTE -2);
        if op.rd != Reg::DISCARD {
            emit!(self; mov QWORD [BYTE rdi + slot(op.rd)], link as i32);
        }
        self.jump_to_rax(pc);
    }

    #[inline(always)]
    fn jump_to_rax(&mut self, pc: u32) {
        const CALL: u8 = 0xE8;
        emit!(self; mov edx, pc as i32);
        let call = self.with_displacement(&[CALL]);
        self.link(call, LOOK_UP);
        emit!(self; jmp rcx);
    }

    pub(super) fn constant(&mut self, rd: Reg, value: i64) {
        match i32::try_from(value) {
            _ if rd == Reg::DISCARD => {}
            Ok(value) => emit!(self; mov QWORD [BYTE rdi + slot(rd)], value),
            Err(_) => emit!(self; mov rax, QWORD value; mov [BYTE rdi + slot(rd)], rax),
        }
    }

    #[inline(always)]
    fn set_result(&mut self, rd: Reg) {
        if rd != Reg::DISCARD {
            emit!(self; mov [BYTE rdi + slot(rd)], rax);
        }
    }

    /// Leaves in `rax` the offset in memory of an access. Below the start, that wraps past each limit.
    #[inline(always)]
    fn check_access(&mut self, op: &Op, half: u8) {
        emit!(self; mov rax, [BYTE rdi + slot(op.rs1())]; lea rax, [DWORD rax + r9 + op.imm() as i32]);
        match op.opcode.access_size() {
            8 => emit!(self; cmp rax, r11),
            size => emit!(self; cmp rax, [BYTE rsi + state!(limits) + 8 * size.ilog2() as i8]),
        }
        self.leave_if(ABOVE_OR_EQUAL, Leaving::Unfinished, half);
    }

    #[inline(always)]
    pub(super) fn load(&mut self, op: &Op, half: u8) {
        self.check_access(op, half);
        match op.opcode {
            Lb => emit!(self; movsx rax, BYTE [r8 + rax]),
            Lh => emit!(self; movsx rax, WORD [r8 + rax]),
            Lw => emit!(self; movsxd rax, DWORD [r8 + rax]),
            Lbu => emit!(self; movzx eax, BYTE [r8 + rax]),
            Lhu => emit!(self; movzx eax, WORD [r8 + rax]),
            Lwu => emit!(self; mov eax, [r8 + rax]),
            _ => emit!(self; mov rax, [r8 + rax]),
        }
        self.set_result(op.rd);
    }

    #[inline(always)]
    pub(super) fn store(&mut self, op: &Op, half: u8) {
        self.check_access(op, half);
        emit!(self; mov rcx, [BYTE rdi + slot(op.rs2())]);
        match op.opcode {
            Sb => emit!(self; mov [r8 + rax], cl),
            Sh => emit!(self; mov [r8 + rax], cx),
            Sw => emit!(self; mov [r8 + rax], ecx),
            _ => emit!(self; mov [r8 + rax], rcx),
        }
    }

    /// `opcode` is in its register form.
    #[inline(always)]
    pub(super) fn compute(&mut self, opcode: Opcode, rd: Reg, rs1: Reg, second: Second) {
        emit!(self; mov rax, [BYTE rdi + slot(rs1)]);
        match second {
            Second::Register(rs2) => emit!(self; mov rcx, [BYTE rdi + slot(rs2)]),
            Second::Immediate(value) => emit!(self; mov rcx, DWORD value),
        }
        self.operate(opcode);
        self.set_result(rd);
    }

    /// `rax = rax op rcx`.
    #[inline(always)]
    fn operate(&mut self, opcode: Opcode) {
        match opcode {
            Add => emit!(self; add rax, rcx),
            Sub => emit!(self; sub rax, rcx),
            Sll => emit!(self; shlx rax, rax, rcx),
            Srl => emit!(self; shrx rax, rax, rcx),
            Sra => emit!(self; sarx rax, rax, rcx),
            Slt => emit!(self; cmp rax, rcx; setl al; movzx eax, al),
            Sltu => emit!(self; cmp rax, rcx; setb al; movzx eax, al),
            Xor => emit!(self; xor rax, rcx),
            Or => emit!(self; or rax, rcx),
            And => emit!(self; and rax, rcx),
            Addw => emit!(self; add eax, ecx; cdqe),
            Subw => emit!(self; sub eax, ecx; cdqe),
            Sllw => emit!(self; shlx eax, eax, ecx; cdqe),
            Srlw => emit!(self; shrx eax, eax, ecx; cdqe),
            Sraw => emit!(self; sarx eax, eax, ecx; cdqe),

            Mul => emit!(self; imul rax, rcx),
            Mulh => emit!(self; imul rcx; mov rax, rdx),
            Mulhu => emit!(self; mul rcx; mov rax, rdx),
            Mulhsu => {
                emit!(self; mov rdx, rax; sar rax, 63; and rax, rcx; mulx rdx, rdx, rcx);
                emit!(self; sub rdx, rax; mov rax, rdx);
            }
            Mulw => emit!(self; imul eax, ecx; cdqe),
            Div | Divu | Rem | Remu | Divw | Divuw | Remw | Remuw => self.divide(opcode),

            AddUw => emit!(self; mov eax, eax; add rax, rcx),
            Sh1add => emit!(self; lea rax, [rcx + rax * 2]),
            Sh2add => emit!(self; lea rax, [rcx + rax * 4]),
            Sh3add => emit!(self; lea rax, [rcx + rax * 8]),
            Sh1addUw => emit!(self; mov eax, eax; lea rax, [rcx + rax * 2]),
            Sh2addUw => emit!(self; mov eax, eax; lea rax, [rcx + rax * 4]),
            Sh3addUw => emit!(self; mov eax, eax; lea rax, [rcx + rax * 8]),
            SlliUw => emit!(self; mov eax, eax; shlx rax, rax, rcx),

            Andn => emit!(self; andn rax, rcx, rax),
            Orn => emit!(self; not rcx; or rax, rcx),
            Xnor => emit!(self; not rcx; xor rax, rcx),
            Max => emit!(self; cmp rax, rcx; cmovl rax, rcx),
            Maxu => emit!(self; cmp rax, rcx; cmovb rax, rcx),
            Min => emit!(self; cmp rax, rcx; cmovg rax, rcx),
            Minu => emit!(self; cmp rax, rcx; cmova rax, rcx),
            Rol => emit!(self; rol rax, cl),
            Ror => emit!(self; ror rax, cl),
            Rolw => emit!(self; rol eax, cl; cdqe),
            Rorw => emit!(self; ror eax, cl; cdqe),
            Clz => emit!(self; lzcnt rax, rax),
            Ctz => emit!(self; tzcnt rax, rax),
            Cpop => emit!(self; popcnt rax, rax),
            Clzw => emit!(self; lzcnt eax, eax),
            Ctzw => emit!(self; tzcnt eax, eax),
            Cpopw => emit!(self; popcnt eax, eax),
            SextB => emit!(self; movsx rax, al),
            SextH => emit!(self; movsx rax, ax),
            ZextH => emit!(self; movzx eax, ax),
            // The top bit of each byte that is not zero, spread over that byte.
            OrcB => emit!(self
                ; mov rdx, QWORD 0x7F7F_7F7F_7F7F_7F7F
                ; mov rcx, rax; and rcx, rdx; add rcx, rdx; or rax, rcx; andn rax, rdx, rax
                ; mov rcx, rax; shr rcx, 7; add rax, rax; sub rax, rcx
            ),
            Rev8 => emit!(self; bswap rax),

            Bclr => emit!(self; btr rax, rcx),
            Bext => emit!(self; shrx rax, rax, rcx; and eax, BYTE 1),
            Binv => emit!(self; btc rax, rcx),
            Bset => emit!(self; bts rax, rcx),
            _ => unreachable!("the caller handles what is not arithmetic"),
        }
    }

    /// The host traps where RISC-V has a result: on a divisor of 0, and of -1 with the lowest dividend.
    fn divide(&mut self, opcode: Opcode) {
        let is_signed = matches!(opcode, Div | Rem | Divw | Remw);
        let is_word = matches!(opcode, Divw | Divuw | Remw | Remuw);
        match (is_word, is_signed) {
            (true, true) => emit!(self; cdqe; movsxd rcx, ecx),
            (true, false) => emit!(self; mov eax, eax; mov ecx, ecx),
            (false, _) => {}
        }
        // The quotient goes to `rax`, and the remainder to `rdx`.
        emit!(self; mov rdx, rax; or rax, BYTE -1; test rcx, rcx);
        let by_zero = self.jump_if(EQUAL);
        emit!(self; mov rax, rdx; xor edx, edx);
        if is_signed {
            emit!(self; neg rax; cmp rcx, BYTE -1);
            let by_minus_one = self.jump_if(EQUAL);
            emit!(self; neg rax; cqo; idiv rcx);
            self.link(by_minus_one, self.offset());
        } else {
            emit!(self; div rcx);
        }
        self.link(by_zero, self.offset());
        if matches!(opcode, Rem | Remu | Remw | Remuw) {
            emit!(self; mov rax, rdx);
        }
        if is_word {
            emit!(self; cdqe);
        }
    }
}

/// The displacement from `rdi` of one of the 32 registers.
#[inline(always)]
fn slot(register: Reg) -> i8 {
    (offset_of!(Cpu, registers) as i32 + 8 * i32::from(register.0 % 32) - CPU_OFFSET) as i8
}
