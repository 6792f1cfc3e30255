//! Compiles one page, for any host.
//!
//! A *run* is a basic block as seen from within the page: it starts at a branch target or after a
//! branch, and ends where the next run starts. Its code first charges the ticks of the whole run. A
//! jump through the table may enter at any instruction, and charges from there to the end of the
//! run.

use super::Leaving;
use super::assembler::Assembler;
use crate::instruction::Opcode;
use crate::interpreter::{CodePage, Op, Target};
use crate::rules::Rules;
use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;

const MOST_INSTRUCTIONS: usize = CODE_PAGE_SIZE as usize / 2;

/// No page's code is longer: no instruction takes 64 bytes for each two of its own.
pub(super) const MOST_CODE_BYTES: usize = 64 * MOST_INSTRUCTIONS;

/// The ways into a compiled page. Its code reads this too.
#[repr(C)]
pub(super) struct Page {
    pub(super) code: *const u8,
    /// For each two bytes of the guest's page.
    pub(super) entries: [Entry; MOST_INSTRUCTIONS],
}

#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Entry {
    /// From the start of the page's code. Zero where no instruction starts.
    offset: u16,
    ticks: u16,
}

impl Page {
    pub(super) fn entry(&self, address: u64) -> Option<(*const u8, i64)> {
        let Entry { offset, ticks } = self.entries[usize::from(half_of(address))];
        (offset != 0).then(|| (self.code.wrapping_add(offset.into()), ticks.into()))
    }
}

/// The second operand of arithmetic.
#[derive(Clone, Copy)]
pub(super) enum Second {
    Register(crate::Reg),
    Immediate(i32),
}

#[derive(Clone, Copy, Default)]
struct Place {
    starts_run: bool,
    heads_loop: bool,
    /// From here to the end of the run.
    ticks: u16,
    /// In the arena, of the code that takes the run's ticks.
    offset: u32,
}

/// `base` is the address of the arena that the assembler's offsets are in.
pub(super) fn compile(
    assembler: &mut Assembler,
    rules: &Rules,
    guest: &CodePage,
    base: *const u8,
) -> Box<Page> {
    let start = assembler.offset();
    let mut page = Box::new(Page {
        code: base.wrapping_add(start),
        entries: [Entry::default(); _],
    });
    let (mut places, mut jumps) = (find_runs(rules, guest), Vec::new());
    assembler.begin_page(guest.start() as u32);
    for (index, op) in guest.ops().iter().enumerate() {
        let (place, half) = (&mut places[index], half_of(guest.address_of(index)));
        place.offset = assembler.offset() as u32;
        if place.starts_run {
            assembler.take_ticks(place.ticks);
        }
        if place.heads_loop {
            assembler.leave_if_out_of_ticks(half);
        }
        if op.opcode != Opcode::EndOfPage {
            page.entries[usize::from(half)] = Entry {
                offset: (assembler.offset() - start) as u16,
                ticks: place.ticks,
            };
        }
        emit(assembler, guest, index, op, &mut jumps);
    }
    for (jump, target) in jumps {
        assembler.link(jump, places[target].offset as usize);
    }
    assert!(assembler.offset() - start <= MOST_CODE_BYTES);
    page
}

fn find_runs(rules: &Rules, guest: &CodePage) -> [Place; MOST_INSTRUCTIONS + 1] {
    let mut places = [Place::default(); _];
    for (index, op) in guest.ops().iter().enumerate() {
        if op.opcode.is_branch() || op.opcode == Opcode::Jal {
            places[index + 1].starts_run |= op.opcode.is_branch();
            if let Target::Near(target) = guest.target_of(index) {
                places[target].starts_run = true;
                places[target].heads_loop |= target <= index;
            }
        }
    }
    let mut rest = 0;
    for (op, place) in guest.ops().iter().zip(&mut places).rev() {
        place.ticks = rules.price(op.opcode) + if op.opcode.ends_block() { 0 } else { rest };
        rest = if place.starts_run { 0 } else { place.ticks };
    }
    places
}

/// Adds to `jumps` each that must still be linked, with the index of its target.
#[inline(always)]
fn emit(
    assembler: &mut Assembler,
    guest: &CodePage,
    index: usize,
    op: &Op,
    jumps: &mut Vec<(usize, usize)>,
) {
    use Opcode::*;
    let address = guest.address_of(index);
    let (pc, half) = (address as u32, half_of(address));
    match op.opcode {
        Lui => assembler.constant(op.rd, op.wide_imm()),
        Auipc => assembler.constant(op.rd, address as i64 + op.wide_imm()),
        Lb | Lh | Lw | Ld | Lbu | Lhu | Lwu => assembler.load(op, half),
        Sb | Sh | Sw | Sd => assembler.store(op, half),
        AtomicW | AtomicD | Ebreak | Illegal => assembler.leave(Leaving::Unfinished, half),
        Ecall => assembler.leave(Leaving::Syscall, half),
        Beq | Bne | Blt | Bge | Bltu | Bgeu => match guest.target_of(index) {
            Target::Near(target) => jumps.push((assembler.branch(op, true), target)),
            Target::Far(target) => {
                let skip = assembler.branch(op, false);
                assembler.jump_far(target as i32, pc);
                assembler.link(skip, assembler.offset());
            }
        },
        Jal => {
            assembler.constant(op.rd, guest.address_of(index + 1) as i64);
            match guest.target_of(index) {
                Target::Near(target) => jumps.push((assembler.jump(), target)),
                Target::Far(target) => assembler.jump_far(target as i32, pc),
            }
        }
        Jalr => assembler.jump_indirect(op, guest.address_of(index + 1) as u32, pc),
        EndOfPage => assembler.jump_far(pc as i32, pc),
        opcode => {
            let second = match opcode.takes_two_registers() {
                true => Second::Register(op.rs2()),
                false => Second::Immediate(op.imm() as i32),
            };
            assembler.compute(opcode.register_form(), op.rd, op.rs1(), second);
        }
    }
}

/// An address within its page, in units of two bytes.
fn half_of(address: u64) -> u8 {
    (address % CODE_PAGE_SIZE / 2) as u8
}
