//! Runs ops. Handlers are generic over opcodes, so each is compiled down to its own few lines.

use super::arithmetic::{combine, compute, is_taken, widen};
use super::{Context, Cpu, Cursor, Op, Stop, Window};
use crate::Trap;
use crate::cpu::NO_RESERVATION;
use crate::instruction::Atomic;
use crate::instruction::Opcode::{self, *};
use core::mem::replace;

/// Where a chain of handlers stopped, and the fuel that it left.
pub(super) type End<'a> = (Cursor<'a>, u64);

/// # Safety
/// The op at the cursor must be one that the handler was chosen for when its page was linked.
pub(super) type Handler = for<'a> unsafe fn(Cursor<'a>, &mut Cpu, u64, &mut Context<'a>) -> End<'a>;

/// Runs two ops for one dispatch. The second keeps its own record, so it can still be jumped to.
///
/// # Safety
/// See [`Handler`]: the op is a `FIRST` that does not end a block, and the next one a `SECOND`.
pub(super) unsafe fn pair<'a, const FIRST: u8, const SECOND: u8>(
    at: Cursor<'a>,
    cpu: &mut Cpu,
    fuel: u64,
    context: &mut Context<'a>,
) -> End<'a> {
    match execute::<FIRST>(at, cpu, context) {
        // SAFETY: the caller promises that a `SECOND` follows.
        Ok(()) => unsafe { single::<SECOND>(at.offset(1), cpu, fuel, context) },
        Err(stop) => end(at, fuel, context, stop),
    }
}

/// # Safety
/// See [`Handler`]: the op is an `OPCODE`, and if it is a branch or `jal`, its target is on its page.
#[inline(always)]
pub(super) unsafe fn single<'a, const OPCODE: u8>(
    at: Cursor<'a>,
    cpu: &mut Cpu,
    fuel: u64,
    context: &mut Context<'a>,
) -> End<'a> {
    let op = at.op();
    // SAFETY: every op but `EndOfPage` has another after it, and that one does not call this.
    let next = || unsafe { at.offset(1) };
    // SAFETY: only a branch or `jal` calls this, with the distance to a target on its page.
    let target = |distance: i64| unsafe { at.offset(distance as isize) };
    match const { Opcode::ALL[OPCODE as usize] } {
        Beq | Bne | Blt | Bge | Bltu | Bgeu => {
            let (a, b) = (cpu.registers[op.rs1()], cpu.registers[op.rs2()]);
            if is_taken(Opcode::ALL[OPCODE as usize], a, b) {
                enter_block(target(op.imm()), cpu, fuel, context)
            } else {
                // Keeps this a branch: with a conditional move, all that follows would wait for it.
                core::hint::cold_path();
                enter_block(next(), cpu, fuel, context)
            }
        }
        Jal => {
            cpu.registers[op.rd] = context.address_of(next());
            enter_block(target(op.wide_imm()), cpu, fuel, context)
        }
        Jalr => {
            let target = cpu.registers[op.rs1()].wrapping_add_signed(op.imm()) & !1;
            cpu.registers[op.rd] = context.address_of(next());
            jump(at, cpu, fuel, context, target)
        }
        EndOfPage => jump(at, cpu, fuel, context, context.address_of(at)),
        Ecall => {
            *context.stop = Stop::Syscall;
            (at, fuel)
        }
        Ebreak => end(at, fuel, context, Stop::Trap(Trap::Breakpoint)),
        Illegal => end(at, fuel, context, Stop::Trap(Trap::IllegalInstruction)),
        _ => match execute::<OPCODE>(at, cpu, context) {
            Ok(()) => next().dispatch(cpu, context, fuel),
            Err(stop) => end(at, fuel, context, stop),
        },
    }
}

/// Runs a branch or `jal` whose target is not an instruction of its page.
///
/// # Safety
/// See [`Handler`]: the op is an `OPCODE`, which is a branch or `jal`.
pub(super) unsafe fn far<'a, const OPCODE: u8>(
    at: Cursor<'a>,
    cpu: &mut Cpu,
    fuel: u64,
    context: &mut Context<'a>,
) -> End<'a> {
    let (op, opcode) = (at.op(), const { Opcode::ALL[OPCODE as usize] });
    // SAFETY: every op but `EndOfPage` has another after it.
    let next = unsafe { at.offset(1) };
    if opcode == Jal {
        cpu.registers[op.rd] = context.address_of(next);
    } else if !is_taken(opcode, cpu.registers[op.rs1()], cpu.registers[op.rs2()]) {
        return enter_block(next, cpu, fuel, context);
    }
    let distance = if opcode == Jal {
        op.wide_imm()
    } else {
        op.imm()
    };
    let target = context.address_of(at).wrapping_add_signed(distance);
    jump(at, cpu, fuel, context, target)
}

#[inline(always)]
fn jump<'a>(
    from: Cursor<'a>,
    cpu: &mut Cpu,
    fuel: u64,
    context: &mut Context<'a>,
    target: u64,
) -> End<'a> {
    match context.move_to(target, cpu) {
        Some(at) => enter_block(at, cpu, fuel, context),
        None => end(from, fuel, context, Stop::Jump { target }),
    }
}

#[inline(always)]
fn enter_block<'a>(at: Cursor<'a>, cpu: &mut Cpu, fuel: u64, context: &mut Context<'a>) -> End<'a> {
    match fuel.checked_sub(at.op().cost.into()) {
        Some(fuel) => at.dispatch(cpu, context, fuel),
        None => end(at, fuel, context, Stop::BlockEntry),
    }
}

#[inline(always)]
fn end<'a>(at: Cursor<'a>, fuel: u64, context: &mut Context<'a>, stop: Stop) -> End<'a> {
    core::hint::cold_path();
    *context.stop = stop;
    (at, fuel)
}

/// Runs an op that does not end a block.
#[inline(always)]
fn execute<const OPCODE: u8>(at: Cursor, cpu: &mut Cpu, context: &mut Context) -> Result<(), Stop> {
    let op = at.op();
    let result = match const { Opcode::ALL[OPCODE as usize] } {
        Lui => op.wide_imm() as u64,
        Auipc => context.address_of(at).wrapping_add_signed(op.wide_imm()),
        Lb => i8::from_le_bytes(*operand(op, cpu, context)?) as u64,
        Lh => i16::from_le_bytes(*operand(op, cpu, context)?) as u64,
        Lw => i32::from_le_bytes(*operand(op, cpu, context)?) as u64,
        Ld => u64::from_le_bytes(*operand(op, cpu, context)?),
        Lbu => u8::from_le_bytes(*operand(op, cpu, context)?).into(),
        Lhu => u16::from_le_bytes(*operand(op, cpu, context)?).into(),
        Lwu => u32::from_le_bytes(*operand(op, cpu, context)?).into(),
        Sb => return store::<1>(op, cpu, context),
        Sh => return store::<2>(op, cpu, context),
        Sw => return store::<4>(op, cpu, context),
        Sd => return store::<8>(op, cpu, context),
        AtomicW => atomic::<4>(op, cpu, &mut context.window)?,
        AtomicD => atomic::<8>(op, cpu, &mut context.window)?,
        _ if const { Opcode::ALL[OPCODE as usize].takes_two_registers() } => {
            compute::<OPCODE>(cpu.registers[op.rs1()], cpu.registers[op.rs2()])
        }
        _ => compute::<OPCODE>(cpu.registers[op.rs1()], op.imm() as u64),
    };
    cpu.registers[op.rd] = result;
    Ok(())
}

/// The memory that a load or store names.
#[inline(always)]
fn operand<'c, const SIZE: usize>(
    op: &Op,
    cpu: &Cpu,
    context: &'c mut Context,
) -> Result<&'c mut [u8; SIZE], Stop> {
    let address = cpu.registers[op.rs1()].wrapping_add_signed(op.imm());
    context.window.get(address).ok_or(Stop::Unreachable {
        address,
        len: SIZE as u64,
    })
}

#[inline(always)]
fn store<const SIZE: usize>(op: &Op, cpu: &Cpu, context: &mut Context) -> Result<(), Stop> {
    let value = cpu.registers[op.rs2()].to_le_bytes();
    operand::<SIZE>(op, cpu, context)?.copy_from_slice(&value[..SIZE]);
    Ok(())
}

#[inline(always)]
pub(super) fn atomic<const SIZE: usize>(
    op: &Op,
    cpu: &mut Cpu,
    window: &mut Window,
) -> Result<u64, Stop> {
    let kind = Atomic::from_funct5(op.imm() as u32).ok_or(Stop::Trap(Trap::IllegalInstruction))?;
    let address = cpu.registers[op.rs1()];
    if !address.is_multiple_of(SIZE as u64) {
        return Err(Stop::Trap(Trap::MisalignedAtomic { address }));
    }
    let unreachable = Stop::Unreachable {
        address,
        len: SIZE as u64,
    };
    let memory = window.get::<SIZE>(address).ok_or(unreachable)?;
    let extend = |value| {
        if SIZE == 4 {
            widen(value as u32)
        } else {
            value
        }
    };
    let mut old = [0; 8];
    old[..SIZE].copy_from_slice(memory);
    let old = extend(u64::from_le_bytes(old));
    match kind {
        Atomic::LoadReserved => cpu.reservation = address,
        Atomic::StoreConditional if replace(&mut cpu.reservation, NO_RESERVATION) != address => {
            return Ok(1);
        }
        _ => {}
    }
    let new = combine(kind, old, extend(cpu.registers[op.rs2()]));
    memory.copy_from_slice(&new.to_le_bytes()[..SIZE]);
    Ok(if kind == Atomic::StoreConditional {
        0
    } else {
        old
    })
}
