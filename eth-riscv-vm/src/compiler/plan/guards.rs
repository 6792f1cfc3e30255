//! Places the bounds checks of one block, given what is known at its start.
//!
//! Accesses whose addresses differ by constants share one bounds check, called a *guard*. A guard
//! tests a lower and an upper bound, and omits one that is known to hold. Every access that a guard
//! covers will run unless the block takes a side exit, so a guard does not fail for an access that
//! never happens.

use super::facts::{Facts, NOT_CONSTANT, Reach};
use super::graph::Graph;
use super::listing::Step;
use super::shapes::Shape;
use crate::Reg;
use crate::instruction::{Instruction, Opcode::*};
use std::ops::Range;

/// Constants are tracked up to this size, which covers every address.
const LARGEST_CONSTANT: i64 = 1 << 25;
/// Offsets and indices are tracked up to this size, so that a block's sum of them stays small.
const LARGEST_OFFSET: i32 = 1 << 18;

/// Before step `step`: `register + lower` is not below the first address, and `register + upper` is
/// not past the end. With both halves, `lower < upper`.
#[derive(Clone, Copy)]
pub(crate) struct Guard {
    pub(crate) step: usize,
    pub(crate) register: Reg,
    pub(crate) lower: Option<i32>,
    pub(crate) upper: Option<i32>,
}

/// A value from which registers are at known distances. The first 32 are the registers' values at
/// the block's start, so constants are distances from the first.
#[derive(Clone, Copy, Default)]
struct Base {
    lower: Option<i32>,
    upper: Option<i32>,
    /// Its guard, and the distance of that guard's register.
    guard: Option<(usize, i32)>,
}

#[derive(Clone, Copy)]
struct Symbol {
    base: u16,
    distance: i32,
    /// The most that it can be, if it is a small index.
    most: Option<i32>,
}

const ZERO_BASE: u16 = 0;

pub(super) struct GuardPlacer<'a> {
    graph: &'a Graph,
    /// The addresses that every frame has from its start.
    data: Range<i32>,
    bases: Vec<Base>,
    registers: [Symbol; 32],
    block_start: usize,
    pub(super) guards: Vec<Guard>,
}

impl<'a> GuardPlacer<'a> {
    pub(super) fn new(graph: &'a Graph, data: Range<i32>) -> Self {
        Self {
            graph,
            data,
            bases: Vec::new(),
            registers: [Self::constant(0); 32],
            block_start: 0,
            guards: Vec::new(),
        }
    }

    /// Fills `guards`, in no order.
    pub(super) fn place(&mut self, block: usize, facts: &Facts) {
        self.begin(block, facts);
        let graph = self.graph;
        for (index, step, shape) in graph.pieces(block) {
            if let Shape::Choice { fallen, taken } = shape {
                for step in graph.arm(fallen).iter().chain(graph.arm(taken)) {
                    self.write(step.instruction, None);
                }
            }
            if step.instruction.opcode.access_size() > 0 {
                self.access(index, step.instruction);
            }
            let result = self.result_of(step);
            self.write(step.instruction, result);
        }
    }

    /// For the empty block before a loop's head: makes there the checks that the head makes of its
    /// registers, so that later rounds repeat only the halves that the loop moves.
    pub(super) fn hoist(&mut self, block: usize, facts: &Facts) {
        self.place(block + 1, facts);
        let (start, graph) = (self.block_start, self.graph);
        let written = graph.listing.steps[graph.blocks[block + 1].steps.clone()].iter();
        let mut replaced = 0u32;
        for Step { instruction, .. } in written {
            let only_steps = instruction.opcode == Addi && instruction.rs1 == instruction.rd;
            if let Some(register) = instruction.destination().filter(|_| !only_steps) {
                replaced |= 1 << register.0;
            }
        }
        let mut hoisted = std::mem::take(&mut self.guards);
        hoisted.retain(|guard| guard.step == start && replaced & 1 << guard.register.0 == 0);
        self.begin(block, facts);
        for guard in &hoisted {
            let base = &mut self.bases[usize::from(guard.register.0)];
            base.lower = guard.lower.or(base.lower);
            base.upper = guard.upper.or(base.upper);
        }
        self.guards = hoisted;
    }

    /// What is known of the registers after the block.
    pub(super) fn export(&self, facts: &mut Facts) {
        for (index, symbol) in self.registers.iter().enumerate().skip(1) {
            let Base { lower, upper, .. } = self.bases[usize::from(symbol.base)];
            let narrow =
                |bound: i32| (bound - symbol.distance).clamp(i16::MIN.into(), i16::MAX.into());
            let reach = Reach {
                lower: lower.map_or(i16::MAX, |it| narrow(it) as i16),
                upper: upper.map_or(i16::MIN, |it| narrow(it) as i16),
            };
            // With one bound, a value that moved in each block could drift until it wrapped.
            let is_unmoved = (1..32).contains(&symbol.base) && symbol.distance == 0;
            let is_sound = is_unmoved || reach.lower().is_some() && reach.upper().is_some();
            facts.reaches[index] = if is_sound { reach } else { Reach::UNKNOWN };
            facts.constants[index] = Self::value_of(*symbol).unwrap_or(NOT_CONSTANT);
        }
    }

    fn begin(&mut self, block: usize, facts: &Facts) {
        self.block_start = self.graph.blocks[block].steps.start;
        self.guards.clear();
        self.bases.clear();
        self.bases.extend(facts.reaches.iter().map(|reach| Base {
            lower: reach.lower(),
            upper: reach.upper(),
            guard: None,
        }));
        self.bases[usize::from(ZERO_BASE)] = Base {
            lower: Some(self.data.start),
            upper: Some(self.data.end),
            guard: None,
        };
        for index in 1..32 {
            let own = Symbol {
                base: index as u16,
                distance: 0,
                most: None,
            };
            self.registers[index] = facts.constant(index).map_or(own, Self::constant);
        }
    }

    fn access(&mut self, step: usize, instruction: Instruction) {
        let Instruction {
            opcode, rs1, imm, ..
        } = instruction;
        let symbol = self.registers[usize::from(rs1.0)];
        let start = symbol.distance + if opcode.is_atomic() { 0 } else { imm };
        let end = start + i32::from(opcode.access_size());
        let base = &mut self.bases[usize::from(symbol.base)];
        let is_lower = base.lower.is_none_or(|lower| start < lower);
        let is_higher = base.upper.is_none_or(|upper| end > upper);
        if !is_lower && !is_higher {
            return;
        }
        let (index, distance) = *base.guard.get_or_insert_with(|| {
            let (step, register, distance) = match symbol.base {
                ..32 => (self.block_start, Reg(symbol.base as u8), 0),
                _ => (step, rs1, symbol.distance),
            };
            self.guards.push(Guard {
                step,
                register,
                lower: None,
                upper: None,
            });
            (self.guards.len() - 1, distance)
        });
        if is_lower {
            (base.lower, self.guards[index].lower) = (Some(start), Some(start - distance));
        }
        if is_higher {
            (base.upper, self.guards[index].upper) = (Some(end), Some(end - distance));
        }
    }

    fn result_of(&mut self, step: &Step) -> Option<Symbol> {
        let Instruction {
            opcode,
            rs1,
            rs2,
            imm,
            ..
        } = step.instruction;
        let (a, b) = (self.symbol(rs1), self.symbol(rs2));
        match opcode {
            Lui => Self::small_constant(imm.into()),
            Auipc => Self::small_constant(i64::from(step.address) + i64::from(imm)),
            Addi if imm == 0 => Some(a),
            Addi => Self::moved(a, imm),
            Addiw => Self::value_of(a).and_then(|_| Self::moved(a, imm)),
            Sub => Self::moved(a, -Self::value_of(b)?),
            Add => match (Self::value_of(a), Self::value_of(b)) {
                (Some(distance), _) if distance.abs() <= LARGEST_OFFSET => Self::moved(b, distance),
                (_, Some(distance)) if distance.abs() <= LARGEST_OFFSET => Self::moved(a, distance),
                _ if a.most.is_some() => self.indexed(b, a.most?),
                _ => self.indexed(a, b.most?),
            },
            AddUw => self.indexed(b, a.most?),
            Sh1add | Sh1addUw => self.indexed(b, a.most? << 1),
            Sh2add | Sh2addUw => self.indexed(b, a.most? << 2),
            Sh3add | Sh3addUw => self.indexed(b, a.most? << 3),
            Andi if imm >= 0 => self.index(imm as u64),
            Lbu => self.index(u8::MAX.into()),
            Srli => self.index(u64::MAX >> imm),
            Srliw if imm > 0 => self.index((u32::MAX >> imm).into()),
            Slli if imm < 16 => self.index((a.most? as u64) << imm),
            _ => None,
        }
    }

    /// An operand that an instruction does not have may hold any number.
    fn symbol(&self, register: Reg) -> Symbol {
        self.registers[usize::from(register.0) % 32]
    }

    fn write(&mut self, instruction: Instruction, result: Option<Symbol>) {
        if let Some(register) = instruction.destination() {
            let result = result.unwrap_or_else(|| self.fresh(Base::default()));
            self.registers[usize::from(register.0)] = result;
        }
    }

    fn fresh(&mut self, base: Base) -> Symbol {
        self.bases.push(base);
        Symbol {
            base: self.bases.len() as u16 - 1,
            distance: 0,
            most: None,
        }
    }

    /// A number from zero to `most`.
    fn index(&mut self, most: u64) -> Option<Symbol> {
        (most <= LARGEST_OFFSET as u64).then(|| Symbol {
            most: Some(most as i32),
            ..self.fresh(Base::default())
        })
    }

    /// `pointer` plus a number from zero to `most`.
    fn indexed(&mut self, pointer: Symbol, most: i32) -> Option<Symbol> {
        let Base { lower, upper, .. } = self.bases[usize::from(pointer.base)];
        (most <= LARGEST_OFFSET).then(|| {
            self.fresh(Base {
                lower: lower.map(|lower| lower - pointer.distance),
                upper: upper.map(|upper| upper - pointer.distance - most),
                guard: None,
            })
        })
    }

    fn moved(symbol: Symbol, by: i32) -> Option<Symbol> {
        match Self::value_of(symbol) {
            Some(value) => Self::small_constant(i64::from(value) + i64::from(by)),
            None => (by.abs() <= LARGEST_OFFSET).then_some(Symbol {
                base: symbol.base,
                distance: symbol.distance + by,
                most: None,
            }),
        }
    }

    const fn constant(value: i32) -> Symbol {
        Symbol {
            base: ZERO_BASE,
            distance: value,
            most: None,
        }
    }

    fn small_constant(value: i64) -> Option<Symbol> {
        (value.abs() <= LARGEST_CONSTANT).then(|| Self::constant(value as i32))
    }

    fn value_of(symbol: Symbol) -> Option<i32> {
        (symbol.base == ZERO_BASE).then_some(symbol.distance)
    }
}
