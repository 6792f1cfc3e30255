//! Entering and leaving, jumps, calls and metering.

use super::encoding::{B, BL, CBZ, with_distance};
use super::{
    Assembler, BIAS, CPU, END, FIRST, FUEL, HOSTS, POINTER, Register, SCRATCH, TARGET, ZERO,
};
use crate::compiler::block::{Flag, Host, Place};
use crate::compiler::code::{Buffer, Label, Routines};
use crate::compiler::native::{CALL_STACK_BYTES, Leaving};
use crate::compiler::plan::Pinning;
use crate::cpu::{MOST_PAGES, PageState};
use eth_riscv_syscalls::memory_map::CODE_START;

/// The first of each pair of registers that a function must keep, and its place in the frame.
const PRESERVED: [(Register, i32); 5] = [(19, 16), (21, 32), (23, 48), (25, 64), (27, 80)];
const FRAME_BYTES: i32 = 96;

const TARGET_REGISTER: Register = HOSTS[TARGET.0 as usize];

impl Assembler {
    /// Starts the code with the function that enters it, and the routines.
    pub(in crate::compiler) fn new(guest_len: usize, common: &Pinning) -> Self {
        let mut buffer = Buffer::default();
        let mut code = Self {
            routines: Routines::new(&mut buffer),
            buffer,
            guest_len,
        };
        code.emit_way_in();
        code.emit_ways_out(common);
        code
    }

    fn emit_way_in(&mut self) {
        emit!(self; stp x29, x30, [sp, -FRAME_BYTES]!; mov x29, sp);
        for (first, offset) in PRESERVED {
            emit!(self; stp X(first), X(first + 1), [sp, offset]);
        }
        emit!(self
            ; mov X(CPU), x0
            ; mov X(POINTER), x2
            ; mov X(BIAS), x3
            ; mov X(FUEL), x4
            ; ldr X(FIRST), [X(CPU), field!(native.first)]
            ; ldr X(END), [X(CPU), field!(native.ends)]
        );
        // A return with no call on the stack comes to what follows the next two instructions.
        emit!(self; adr x30, 8; br x1);
        self.buffer.bind(self.routines.dispatch);
        self.look_up_target();
        emit!(self; br X(SCRATCH));
    }

    fn emit_ways_out(&mut self, common: &Pinning) {
        let done = self.buffer.label();
        self.buffer.bind(self.routines.side_exit);
        for (offset, register) in (field!(native.hosts)..).step_by(8).zip(HOSTS) {
            emit!(self; str X(register), [X(CPU), offset]);
        }
        self.jump(done);

        self.buffer.bind(self.routines.missed_jump);
        emit!(self; str X(TARGET_REGISTER), [X(CPU), field!(native.jump_target)]);
        self.set(SCRATCH, Leaving::MissedJump as i64);
        self.buffer.bind(self.routines.leave);
        for (host, register) in (0..).map(Host).zip(common) {
            self.store(register.0, host);
        }
        self.buffer.bind(done);
        emit!(self; mov x0, X(SCRATCH); mov x1, X(FUEL); mov sp, x29);
        for (first, offset) in PRESERVED {
            emit!(self; ldp X(first), X(first + 1), [sp, offset]);
        }
        emit!(self; ldp x29, x30, [sp], FRAME_BYTES; ret);
    }

    /// Loads a region's registers, on the way from the entering function to a block.
    pub(in crate::compiler) fn door(&mut self, pinning: &Pinning) {
        for (host, register) in (0..).map(Host).zip(pinning) {
            self.load(host, Place::Slot(register.0));
        }
        emit!(self; br X(POINTER));
    }

    pub(in crate::compiler) fn leave(&mut self, why: Leaving, pc: u32) {
        self.set(SCRATCH, (why as u32 | pc).into());
        self.jump(self.routines.leave);
    }

    pub(in crate::compiler) fn take_side_exit(&mut self, number: u32) {
        self.set(SCRATCH, (Leaving::SideExit as u32 | number).into());
        self.jump(self.routines.side_exit);
    }

    pub(in crate::compiler) fn finish(mut self) -> Option<Vec<u8>> {
        self.buffer.link(with_distance)?;
        Some(self.buffer.bytes)
    }

    pub(in crate::compiler) fn align(&mut self, alignment: usize) {
        while !self.buffer.len().is_multiple_of(alignment) {
            emit!(self; nop);
        }
    }

    pub(in crate::compiler) fn jump(&mut self, label: Label) {
        self.jump_with(B, label);
    }

    pub(in crate::compiler) fn jump_if_stack_is_full(&mut self, label: Label) {
        const _: () = assert!(CALL_STACK_BYTES.is_multiple_of(1 << 12));
        emit!(self; sub XSP(SCRATCH), x29, CALL_STACK_BYTES >> 12, lsl 12; cmp sp, X(SCRATCH));
        self.jump_if(Flag::BelowOrEqual, label);
    }

    pub(in crate::compiler) fn empty_stack(&mut self) {
        let dispatch = self.buffer.offset_of(self.routines.dispatch).unwrap_or(0);
        emit!(self
            ; mov sp, x29
            ; ldr x30, [X(CPU), field!(native.code)]
            ; add x30, x30, dispatch as u32
        );
    }

    pub(in crate::compiler) fn call(&mut self, label: Label) {
        self.keeping_return_address(|code| code.jump_with(BL, label));
    }

    /// `pc` is the address of the guest's jump, here and in the next two.
    pub(in crate::compiler) fn call_target(&mut self, pc: u32) {
        self.note_source(pc);
        self.look_up_target();
        self.keeping_return_address(|code| emit!(code; blr X(SCRATCH)));
    }

    pub(in crate::compiler) fn jump_to_target(&mut self, pc: u32) {
        self.note_source(pc);
        self.look_up_target();
        emit!(self; br X(SCRATCH));
    }

    pub(in crate::compiler) fn return_to_target(&mut self, pc: u32) {
        self.note_source(pc);
        emit!(self; ret);
    }

    fn keeping_return_address(&mut self, call: impl FnOnce(&mut Self)) {
        emit!(self; str x30, [sp, -16]!);
        call(self);
        emit!(self; ldr x30, [sp], 16);
    }

    /// After a call: the guest may have returned somewhere else.
    pub(in crate::compiler) fn dispatch_unless_target_is(&mut self, expected: u32) {
        self.subtract_constant(ZERO, TARGET_REGISTER, expected.into());
        self.jump_if(Flag::NotEqual, self.routines.dispatch);
    }

    fn note_source(&mut self, pc: u32) {
        self.set(SCRATCH, pc.into());
        emit!(self; str W(SCRATCH), [X(CPU), field!(native.jump_source)]);
    }

    /// Finds the code for the guest address in `TARGET`, and leaves its address in `SCRATCH`.
    fn look_up_target(&mut self) {
        emit!(self; and XSP(TARGET_REGISTER), X(TARGET_REGISTER), !1);
        self.add_constant(POINTER, TARGET_REGISTER, -(CODE_START as i64));
        self.subtract_constant(ZERO, POINTER, self.guest_len as i64);
        self.jump_if(Flag::AboveOrEqual, self.routines.missed_jump);
        emit!(self
            ; ldr X(SCRATCH), [X(CPU), field!(native.landings)]
            ; add X(SCRATCH), X(SCRATCH), X(POINTER), lsl 1
            ; ldr W(SCRATCH), [X(SCRATCH)]
            ; ldr X(POINTER), [X(CPU), field!(native.code)]
            ; add X(SCRATCH), X(SCRATCH), X(POINTER)
        );
    }

    /// Takes fuel, and jumps to `short` if that leaves less than none.
    pub(in crate::compiler) fn charge(&mut self, amount: u32, short: Label) {
        self.subtract_constant(FUEL, FUEL, amount.into());
        self.jump_if(Flag::Less, short);
    }

    /// It keeps the flags.
    pub(in crate::compiler) fn refund(&mut self, amount: u32) {
        self.add_constant(FUEL, FUEL, amount.into());
    }

    pub(in crate::compiler) fn save_fuel(&mut self) {
        emit!(self; str X(FUEL), [X(CPU), field!(native.saved_fuel)]);
    }

    pub(in crate::compiler) fn jump_if_unreached(&mut self, page: usize, label: Label) {
        self.at_page_flag(page, |code, at| emit!(code; ldrb W(SCRATCH), [X(CPU), at]));
        self.jump_with(CBZ | u32::from(SCRATCH), label);
    }

    pub(in crate::compiler) fn note_page(&mut self, page: usize) {
        const _: () = assert!(PageState::Unpaid as u32 == true as u32);
        emit!(self; movz W(SCRATCH), 1; strb W(SCRATCH), [X(CPU), field!(has_unpaid_pages)]);
        self.at_page_flag(page, |code, at| emit!(code; strb W(SCRATCH), [X(CPU), at]));
    }

    /// `access` gets an offset from `CPU`. That moves for a moment if the flag is out of its reach.
    fn at_page_flag(&mut self, page: usize, access: impl FnOnce(&mut Self, u32)) {
        const REACH: u32 = 1 << 12;
        const _: () = assert!(field!(pages) + MOST_PAGES as u32 <= 2 * REACH);
        let offset = field!(pages) + page as u32;
        if offset < REACH {
            return access(self, offset);
        }
        emit!(self; add XSP(CPU), XSP(CPU), 1, lsl 12);
        access(self, offset - REACH);
        emit!(self; sub XSP(CPU), XSP(CPU), 1, lsl 12);
    }
}
