//! Entering and leaving, jumps, calls and metering.

use super::encoding::{Alu, LEA, LOAD, Operand, Register, STORE, Width::*};
use super::{Assembler, BIAS, CPU, CPU_OFFSET, FUEL, HOSTS, RAX, RDX, RSP};
use super::{condition, field};
use crate::compiler::block::{Flag, Host, Place};
use crate::compiler::code::{Buffer, Label, Routines};
use crate::compiler::native::{CALL_STACK_BYTES, Leaving};
use crate::compiler::plan::Pinning;
use crate::cpu::PageState;
use eth_riscv_syscalls::memory_map::CODE_START;

/// The registers that the System V convention has a function keep.
const PRESERVED: [Register; 6] = [3, 5, 12, 13, 14, 15];
/// Its first five arguments.
const ARGUMENTS: [Register; 5] = [7, 6, 2, 1, 8];

const PUSH: u8 = 0x50;
const POP: u8 = 0x58;
const RET: u8 = 0xC3;
const CALL: u8 = 0xE8;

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
        let [cpu, door, block, bias, fuel] = ARGUMENTS;
        for register in PRESERVED {
            self.short_op(Dword, PUSH, register);
        }
        self.op(Qword, LEA, CPU, Operand::at(cpu, CPU_OFFSET));
        self.op(Qword, LOAD, BIAS, Operand::Register(bias));
        self.op(Qword, LOAD, FUEL, Operand::Register(fuel));
        self.op(Qword, STORE, RSP, field!(native.stack_top));
        self.op(
            Qword,
            LEA,
            RAX,
            Operand::at(RSP, -(CALL_STACK_BYTES as i32)),
        );
        self.op(Qword, STORE, RAX, field!(native.stack_limit));
        self.op(Qword, LOAD, RAX, Operand::Register(block));
        self.jump_to(door);

        self.buffer.bind(self.routines.dispatch);
        self.look_up_target();
        self.jump_to(RDX);
    }

    fn emit_ways_out(&mut self, common: &Pinning) {
        let done = self.buffer.label();
        self.buffer.bind(self.routines.side_exit);
        for (index, register) in HOSTS.into_iter().enumerate() {
            self.op(Qword, STORE, register, field!(native.hosts, 8 * index));
        }
        self.short_op(Dword, POP, RAX);
        self.jump(done);

        self.buffer.bind(self.routines.missed_jump);
        self.op(Qword, STORE, RAX, field!(native.jump_target));
        self.set(RAX, Leaving::MissedJump as i64);
        self.buffer.bind(self.routines.leave);
        for (host, register) in (0..).map(Host).zip(common) {
            self.store(register.0, host);
        }
        self.buffer.bind(done);
        self.empty_stack();
        self.op(Qword, LOAD, RDX, Operand::Register(FUEL));
        for register in PRESERVED.into_iter().rev() {
            self.short_op(Dword, POP, register);
        }
        self.byte(RET);
    }

    /// Loads a region's registers, on the way from the entering function to a block.
    pub(in crate::compiler) fn door(&mut self, pinning: &Pinning) {
        for (host, register) in (0..).map(Host).zip(pinning) {
            self.load(host, Place::Slot(register.0));
        }
        self.jump_to(RAX);
    }

    pub(in crate::compiler) fn leave(&mut self, why: Leaving, pc: u32) {
        self.set(RAX, (why as u32 | pc).into());
        self.jump(self.routines.leave);
    }

    pub(in crate::compiler) fn take_side_exit(&mut self, number: u32) {
        const PUSH_CONSTANT: u8 = 0x68;
        self.byte(PUSH_CONSTANT);
        self.bytes(&(Leaving::SideExit as u32 | number).to_le_bytes());
        self.jump(self.routines.side_exit);
    }

    pub(in crate::compiler) fn finish(mut self) -> Option<Vec<u8>> {
        // A displacement counts from its own end.
        let patch = |_, distance| Some(i32::try_from(distance - 4).ok()? as u32);
        self.buffer.link(patch)?;
        Some(self.buffer.bytes)
    }

    pub(in crate::compiler) fn align(&mut self, alignment: usize) {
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
        while let gap @ 1.. = self.buffer.len().wrapping_neg() % alignment {
            self.bytes(NO_OPS[gap.min(NO_OPS.len()) - 1]);
        }
    }

    pub(in crate::compiler) fn jump(&mut self, label: Label) {
        self.jump_with(0xEB, &[0xE9], label);
    }

    pub(in crate::compiler) fn jump_if(&mut self, flag: Flag, label: Label) {
        self.jump_with(
            0x70 | condition(flag),
            &[0x0F, 0x80 | condition(flag)],
            label,
        );
    }

    fn jump_with(&mut self, short: u8, long: &[u8], label: Label) {
        let after = self.buffer.len() as i64 + 2;
        let distance = self.buffer.offset_of(label).map(|it| it as i64 - after);
        match distance.map(i8::try_from) {
            Some(Ok(distance)) => self.bytes(&[short, distance as u8]),
            _ => {
                self.bytes(long);
                self.displacement_to(label);
            }
        }
    }

    fn jump_to(&mut self, register: Register) {
        self.op(Dword, &[0xFF], 4, Operand::Register(register));
    }

    fn displacement_to(&mut self, label: Label) {
        self.buffer.refer_to(label);
        self.bytes(&[0; 4]);
    }

    pub(in crate::compiler) fn jump_if_stack_is_full(&mut self, label: Label) {
        self.alu(Alu::Cmp, RSP, field!(native.stack_limit));
        self.jump_if(Flag::Below, label);
    }

    pub(in crate::compiler) fn empty_stack(&mut self) {
        self.op(Qword, LOAD, RSP, field!(native.stack_top));
    }

    pub(in crate::compiler) fn call(&mut self, label: Label) {
        self.byte(CALL);
        self.displacement_to(label);
    }

    /// `pc` is the address of the guest's jump, here and in the next two.
    pub(in crate::compiler) fn call_target(&mut self, pc: u32) {
        self.note_source(pc);
        self.look_up_target();
        self.op(Dword, &[0xFF], 2, Operand::Register(RDX));
    }

    pub(in crate::compiler) fn jump_to_target(&mut self, pc: u32) {
        self.note_source(pc);
        self.look_up_target();
        self.jump_to(RDX);
    }

    /// With no call on the stack, it goes by the table. A `ret` with no `call` would make the
    /// processor mispredict the host's own returns too.
    pub(in crate::compiler) fn return_to_target(&mut self, pc: u32) {
        self.note_source(pc);
        self.alu(Alu::Cmp, RSP, field!(native.stack_top));
        self.jump_if(Flag::AboveOrEqual, self.routines.dispatch);
        self.byte(RET);
    }

    /// After a call: the guest may have returned somewhere else.
    pub(in crate::compiler) fn dispatch_unless_target_is(&mut self, expected: u32) {
        self.alu_constant(Alu::Cmp, Operand::Register(RAX), expected as i32);
        self.jump_if(Flag::NotEqual, self.routines.dispatch);
    }

    fn note_source(&mut self, pc: u32) {
        self.write_constant(Dword, field!(native.jump_source), pc as i32);
    }

    /// Finds the code for the guest address in `rax`, and leaves its address in `rdx`.
    fn look_up_target(&mut self) {
        let start = CODE_START as i32;
        self.alu_constant(Alu::And, Operand::Register(RAX), -2);
        self.op(Qword, LEA, RDX, Operand::at(RAX, -start));
        self.alu_constant(Alu::Cmp, Operand::Register(RDX), self.guest_len as i32);
        self.jump_if(Flag::AboveOrEqual, self.routines.missed_jump);
        self.op(Qword, LOAD, RDX, field!(native.landings));
        self.op(Dword, LOAD, RDX, Operand::indexed(RDX, RAX, 1, -2 * start));
        self.alu(Alu::Add, RDX, field!(native.code));
    }

    /// Takes fuel, and jumps to `short` if that leaves less than none.
    pub(in crate::compiler) fn charge(&mut self, amount: u32, short: Label) {
        self.alu_constant(Alu::Sub, Operand::Register(FUEL), amount as i32);
        self.jump_if(Flag::Less, short);
    }

    /// It keeps the flags.
    pub(in crate::compiler) fn refund(&mut self, amount: u32) {
        self.op(Qword, LEA, FUEL, Operand::at(FUEL, amount as i32));
    }

    pub(in crate::compiler) fn save_fuel(&mut self) {
        self.op(Qword, STORE, FUEL, field!(native.saved_fuel));
    }

    pub(in crate::compiler) fn jump_if_unreached(&mut self, page: usize, label: Label) {
        self.op(Dword, &[0x80], Alu::Cmp as u8, field!(pages, page));
        self.byte(PageState::Unreached as u8);
        self.jump_if(Flag::Equal, label);
    }

    pub(in crate::compiler) fn note_page(&mut self, page: usize) {
        self.write_constant(Byte, field!(pages, page), PageState::Unpaid as i32);
        self.write_constant(Byte, field!(has_unpaid_pages), true.into());
    }
}
