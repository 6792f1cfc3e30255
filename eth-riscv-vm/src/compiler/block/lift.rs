//! Translates a block's instructions to nodes.
//!
//! An exit must give the interpreter every register, which would keep alive each carry and partial
//! sum that a register holds at that point. So in a block of wide arithmetic, an exit goes back to a
//! *checkpoint* instead, and the interpreter runs the instructions from there again. That gives the
//! same result unless a store has since overwritten something that was loaded.

use super::builder::Builder;
use super::ir::{
    Address, Binary, Bounds, Condition, Ending, Exit, ExitIndex, Node, Relation, State, Unary,
    Value,
};
use super::memory::{RecentAccesses, Span};
use crate::Reg;
use crate::compiler::plan::{Facts, Guard, Plan, Shape, Step};
use crate::instruction::{Atomic, Instruction, Opcode, Opcode::*};
use std::ops::Range;

/// A block with this many `sltu`s is taken for wide arithmetic.
const CARRIES_TO_GO_BACK: usize = 2;
/// With more loads than this since a checkpoint, any store is taken to overwrite one.
const MOST_LOADS_TRACKED: usize = 32;

/// Kept between blocks for its allocations.
#[derive(Default)]
pub(super) struct Scratch {
    accesses: RecentAccesses,
    loaded_since_checkpoint: Vec<Span>,
}

pub(super) fn lift(
    builder: &mut Builder,
    scratch: &mut Scratch,
    plan: &Plan,
    block: usize,
    facts: &Facts,
) {
    builder.body.clear();
    scratch.accesses.clear();
    let steps = plan.graph.blocks[block].steps.clone();
    let carries = plan.graph.listing.steps[steps.clone()].iter();
    let carries = carries.filter(|step| step.instruction.opcode == Sltu);
    let lifter = Lifter {
        builder,
        scratch,
        plan,
        facts,
        own_page: plan.graph.first_step(block).page(),
        page: None,
        guards: &plan.knowledge.guards[block],
        goes_back: carries.count() >= CARRIES_TO_GO_BACK,
        index: steps.start,
        credit: plan.credits[block].paid,
        checkpoint: None,
        held_refund: None,
        barrier: Value::ZERO,
    };
    lifter.lift(block);
}

struct Lifter<'a> {
    builder: &'a mut Builder,
    scratch: &'a mut Scratch,
    plan: &'a Plan,
    facts: &'a Facts,
    own_page: usize,
    /// The page of the latest step.
    page: Option<usize>,
    /// Those still to come.
    guards: &'a [Guard],
    goes_back: bool,
    /// The step that is being lifted, and the credit before it.
    index: usize,
    credit: u32,
    checkpoint: Option<Exit>,
    /// A refund would overwrite the carry that an exit right after it tests, so it waits for that.
    held_refund: Option<Node>,
    /// The latest guard or store, which later loads must not pass.
    barrier: Value,
}

impl Lifter<'_> {
    fn lift(mut self, block: usize) {
        let (graph, credit) = (&self.plan.graph, self.plan.credits[block]);
        if credit.paid > credit.at_start {
            let exit = self.exit();
            self.effect(Node::Charge(credit.paid - credit.at_start, exit));
        }
        if self.goes_back {
            self.take_checkpoint();
        }
        self.prepare(graph.first_step(block));
        for (index, step, shape) in graph.pieces(block) {
            self.index = index;
            self.prepare(step);
            match shape {
                Shape::Plain => self.plain(step),
                Shape::SideExit { if_taken, .. } => {
                    let condition = self.is_taken(step.instruction).holding_if(*if_taken);
                    self.exit_if(condition);
                }
                Shape::Choice { fallen, taken } => {
                    self.require_page_of_arms(step, &graph.listing[taken.end as usize - 1]);
                    self.choice(step, fallen, taken);
                }
            }
            if !matches!(shape, Shape::Choice { .. }) {
                self.release_refund();
            }
            self.credit -= graph.piece_price(step, shape);
        }
        self.release_refund();
    }

    /// Sees to the step's page, and makes the checks that come before it.
    fn prepare(&mut self, step: &Step) {
        let page = step.page();
        if self.page.replace(page) != Some(page)
            && !self.facts.paid_pages.contains(self.own_page, page)
        {
            let node = match self.plan.leaves_for_pages {
                true => Node::RequirePage(page as u16, self.exit()),
                false => Node::NotePage(page as u16),
            };
            self.effect(node);
        }
        while let [guard, rest @ ..] = self.guards
            && guard.step <= self.index
        {
            self.guards = rest;
            let bounds = Bounds {
                base: self.read(guard.register),
                lower: guard.lower,
                upper: guard.upper,
            };
            let exit = self.exit();
            self.barrier = self.effect(Node::Guard(bounds, exit));
        }
    }

    /// The arms of a choice may end on the next page, and would then be priced at its rate.
    fn require_page_of_arms(&mut self, branch: &Step, last: &Step) {
        if self.plan.leaves_for_pages && last.page() != branch.page() {
            let exit = self.exit();
            self.effect(Node::RequirePage(last.page() as u16, exit));
        }
    }

    fn plain(&mut self, step: &Step) {
        let Instruction {
            opcode,
            rd,
            rs1,
            rs2,
            imm,
        } = step.instruction;
        let result = match opcode {
            Ecall => return,
            _ if opcode.is_branch() => {
                self.builder.body.ending = Ending::Branch(self.is_taken(step.instruction));
                return;
            }
            Jal => self.builder.constant(step.next_address.into()),
            Jalr => {
                let base = self.read(rs1);
                let target = self.builder.with_constant(Binary::Add, base, imm.into());
                self.builder.body.ending = Ending::Target(target);
                self.builder.constant(step.next_address.into())
            }
            Lui => self.builder.constant(imm.into()),
            Auipc => self
                .builder
                .constant(i64::from(step.address) + i64::from(imm)),
            Lb | Lh | Lw | Ld | Lbu | Lhu | Lwu => {
                let address = self.address(rs1, imm, opcode);
                self.load(address, matches!(opcode, Lb | Lh | Lw))
            }
            Sb | Sh | Sw | Sd => {
                let (address, value) = (self.address(rs1, imm, opcode), self.read(rs2));
                return self.store(address, value);
            }
            AtomicW | AtomicD => self.atomic(step.instruction),
            _ => {
                let a = self.read(rs1);
                let b = match opcode.takes_two_registers() {
                    true => self.read(rs2),
                    false => self.builder.constant(imm.into()),
                };
                self.builder.compute(opcode, a, b)
            }
        };
        if rd != Reg::ZERO {
            self.builder.body.last[usize::from(rd.0)] = result;
        }
    }

    fn read(&mut self, register: Reg) -> Value {
        let index = usize::from(register.0);
        let value = self.builder.body.last[index];
        match self.facts.constant(index) {
            Some(constant) if value == Value::at_start(register) => {
                self.builder.constant(constant.into())
            }
            _ => value,
        }
    }

    fn is_taken(&mut self, branch: Instruction) -> Condition {
        let (a, b) = (self.read(branch.rs1), self.read(branch.rs2));
        let relation = match branch.opcode {
            Beq | Bne => Relation::Equal,
            Blt | Bge => Relation::Less,
            _ => Relation::Below,
        };
        let holds = matches!(branch.opcode, Beq | Blt | Bltu);
        self.builder.condition(relation, a, b).holding_if(holds)
    }

    /// Computes both arms, selects the results, and gives back what the cheaper arm saves.
    fn choice(&mut self, branch: &Step, fallen: &Range<u32>, taken: &Range<u32>) {
        self.release_refund();
        let is_taken = self.is_taken(branch.instruction);
        let [if_fallen, if_taken] = [fallen, taken].map(|arm| self.state_after(arm));
        let [fallen_price, taken_price] = [fallen, taken].map(|it| self.plan.graph.arm_price(it));
        if fallen_price != taken_price {
            let is_cheaper = is_taken.holding_if(taken_price < fallen_price);
            let saved = fallen_price.abs_diff(taken_price);
            self.held_refund = Some(Node::RefundIf(is_cheaper, saved));
        }
        let next = &self.plan.graph.listing[taken.end as usize];
        if !(self.goes_back && next.instruction.opcode.is_branch()) {
            self.release_refund();
        }
        for index in 1..32 {
            self.builder.body.last[index] =
                self.builder
                    .select(is_taken, if_taken[index], if_fallen[index]);
        }
    }

    fn state_after(&mut self, arm: &Range<u32>) -> State {
        let before = self.builder.body.last;
        for step in self.plan.graph.arm(arm) {
            self.plain(step);
        }
        std::mem::replace(&mut self.builder.body.last, before)
    }

    fn release_refund(&mut self) {
        let Some(refund) = self.held_refund.take() else {
            return;
        };
        if let Some(checkpoint) = &mut self.checkpoint
            && !std::mem::replace(&mut checkpoint.uses_saved_fuel, true)
            && self.goes_back
        {
            self.effect(Node::SaveFuel);
        }
        self.effect(refund);
    }

    fn address(&mut self, base: Reg, offset: i32, opcode: Opcode) -> Address {
        let (base, size) = (self.read(base), opcode.access_size());
        let constant = self.builder.body.constant(base);
        match constant.and_then(|it| i32::try_from(it).ok()?.checked_add(offset)) {
            Some(offset) => Address {
                base: Value::ZERO,
                offset,
                size,
            },
            None => Address { base, offset, size },
        }
    }

    fn load(&mut self, address: Address, is_signed: bool) -> Value {
        let (span, size) = (Span::of(&self.builder.body, address), address.size);
        self.scratch.loaded_since_checkpoint.push(span);
        if let Some(value) = self.scratch.accesses.find(span, self.index) {
            return match (size, is_signed) {
                (8, _) => value,
                (_, true) => self.builder.unary(Unary::SignExtend(size), value),
                (_, false) => self.builder.unary(Unary::ZeroExtend(size), value),
            };
        }
        let node = Node::Load {
            address,
            is_signed,
            after: self.barrier,
        };
        let width = if is_signed { 64 } else { 8 * size };
        let value = self.builder.body.push(node, width);
        self.scratch.accesses.note_load(span, value, self.index);
        self.builder.sign_extended_if(is_signed && size < 8, value)
    }

    fn store(&mut self, address: Address, value: Value) {
        let span = Span::of(&self.builder.body, address);
        let loaded = &self.scratch.loaded_since_checkpoint;
        if loaded.len() > MOST_LOADS_TRACKED || loaded.iter().any(|it| it.may_overlap(span)) {
            self.checkpoint = None;
        }
        self.scratch.accesses.note_store(span, value, self.index);
        self.barrier = self.effect(Node::Store(address, value));
    }

    fn atomic(&mut self, instruction: Instruction) -> Value {
        let Instruction {
            opcode,
            rs1,
            rs2,
            imm,
            ..
        } = instruction;
        let (address, pointer) = (self.address(rs1, 0, opcode), self.read(rs1));
        let mask = i64::from(address.size) - 1;
        let excess = self.builder.with_constant(Binary::And, pointer, mask);
        let is_aligned = self.builder.condition(Relation::Equal, excess, Value::ZERO);
        self.exit_if(is_aligned.holding_if(false));

        let (old, mut operand) = (self.load(address, opcode == AtomicW), self.read(rs2));
        if opcode == AtomicW {
            operand = self.builder.unary(Unary::SignExtend(4), operand);
        }
        let kind = Atomic::from_funct5(imm as u32).expect("the others are interpreted");
        let new = self.builder.combine(kind, old, operand);
        self.store(address, new);
        old
    }

    fn exit_if(&mut self, condition: Condition) {
        let exit = self.exit();
        self.effect(Node::ExitIf(condition, exit));
    }

    /// A way out to the current step, or to the checkpoint before it.
    fn exit(&mut self) -> ExitIndex {
        let pc = self.plan.graph.listing[self.index].address;
        let usable = self.checkpoint.filter(|it| self.goes_back || it.pc == pc);
        let exit = usable.unwrap_or_else(|| self.take_checkpoint());
        self.builder.body.exits.push(exit);
        self.builder.body.exits.len() as ExitIndex - 1
    }

    fn take_checkpoint(&mut self) -> Exit {
        self.checkpoint = None;
        self.release_refund();
        self.scratch.loaded_since_checkpoint.clear();
        let body = &mut self.builder.body;
        if body.states.last() != Some(&body.last) {
            body.states.push(body.last);
        }
        *self.checkpoint.insert(Exit {
            state: body.states.len() - 1,
            pc: self.plan.graph.listing[self.index].address,
            refund: self.credit,
            uses_saved_fuel: false,
        })
    }

    fn effect(&mut self, node: Node) -> Value {
        self.builder.body.push(node, 0)
    }
}
