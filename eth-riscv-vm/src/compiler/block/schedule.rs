//! Puts a block's live nodes in the order in which they will run.
//!
//! The contract's compiler ordered them for 31 registers and no flags. In a long block, a node is
//! therefore delayed until something needs it, which keeps few values live at once.
//!
//! Additions that pass a carry on form a *chain*, which should run with nothing in between. So the
//! operands of the whole chain are computed first. If one of them turns out to need an earlier link,
//! the chain is cut there. Any order of operands before users is correct: a carry that does not stay
//! in the flag costs only an instruction or two.

use super::ir::{Body, Node, Value};
use super::memory::Span;

/// A shorter block keeps its order, which suits the registers that it starts and ends with.
const NODES_TO_REORDER: usize = 32 + 40;
/// How many loads may be put off at once.
const MOST_WAITING_LOADS: usize = 32;
/// The steps for each node after which chains are no longer kept together.
const EFFORT: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    /// It is in the chain at this depth of the stack.
    Open(u16),
    Done,
}

/// The links from `first` to `last`. Those before `last` have all their operands.
#[derive(Clone, Copy)]
struct Chain {
    first: Value,
    last: Value,
    is_cut: bool,
}

/// Kept between blocks for its allocations.
#[derive(Default)]
pub(super) struct Scheduler {
    pub(super) order: Vec<Value>,
    progress: Vec<Progress>,
    /// For a sum, the one that takes its carry.
    next_link: Vec<Option<Value>>,
    is_result: Vec<bool>,
    stack: Vec<Chain>,
    waiting_loads: Vec<(Value, Span)>,
    effort_left: usize,
}

impl Scheduler {
    pub(super) fn schedule(&mut self, body: &Body) {
        self.reset(body);
        let keeps_order = body.nodes.len() < NODES_TO_REORDER;
        let mut state_done = None;
        for value in body.computed().filter(|&it| body.notes(it).uses > 0) {
            let node = body.node(value);
            if let Some(exit) = node.exit() {
                let state = body.exits[usize::from(exit)].state;
                if state_done.replace(state) != Some(state) {
                    let computed = body.states[state].iter().filter(|it| it.index() >= 32);
                    computed.for_each(|&it| self.demand(body, it));
                }
            }
            let is_wanted_now = match node {
                Node::Store(address, _) => {
                    self.finish_loads_under(body, Span::of(body, address));
                    true
                }
                Node::Load { address, .. } => {
                    self.put_off_load(body, value, Span::of(body, address));
                    keeps_order || self.is_result[value.index()]
                }
                // It shares its comparison with the refund before it.
                Node::Select { .. } => true,
                _ if node.is_effect() => true,
                // It waits for the user of its carry.
                _ if body.notes(value).carry.is_some() => false,
                Node::CarryOut(_) | Node::Compare(..) => self.is_result[value.index()],
                _ => keeps_order || self.is_result[value.index()],
            };
            if is_wanted_now {
                self.demand(body, value);
            }
        }
        body.results().for_each(|value| self.demand(body, value));
    }

    fn reset(&mut self, body: &Body) {
        let count = body.nodes.len();
        self.order.clear();
        self.waiting_loads.clear();
        self.progress.clear();
        self.progress.resize(32, Progress::Done);
        self.progress.resize(count, Progress::Waiting);
        self.is_result.clear();
        self.is_result.resize(count, false);
        for value in body.last {
            self.is_result[value.index()] = true;
        }
        self.next_link.clear();
        self.next_link.resize(count, None);
        for value in body.computed().filter(|&it| body.notes(it).uses > 0) {
            if let Some(previous) = carry_source(body, value) {
                self.next_link[previous.index()].get_or_insert(value);
            }
        }
        self.effort_left = EFFORT * count;
    }

    fn put_off_load(&mut self, body: &Body, load: Value, span: Span) {
        let progress = &self.progress;
        self.waiting_loads
            .retain(|(load, _)| progress[load.index()] != Progress::Done);
        if self.waiting_loads.len() == MOST_WAITING_LOADS {
            let (oldest, _) = self.waiting_loads.remove(0);
            self.demand(body, oldest);
        }
        self.waiting_loads.push((load, span));
    }

    fn finish_loads_under(&mut self, body: &Body, stored: Span) {
        for index in 0..self.waiting_loads.len() {
            let (load, span) = self.waiting_loads[index];
            if span.may_overlap(stored) {
                self.demand(body, load);
            }
        }
    }

    /// Puts `wanted` in the order, after all that it needs.
    fn demand(&mut self, body: &Body, wanted: Value) {
        while self.progress[wanted.index()] != Progress::Done {
            self.open(body, wanted);
            while let Some(&chain) = self.stack.last() {
                self.effort_left = self.effort_left.saturating_sub(1);
                self.advance(body, chain);
            }
        }
    }

    /// Starts on the chain that leads to `wanted`, at its first link that is still to do.
    fn open(&mut self, body: &Body, wanted: Value) {
        let mut first = wanted;
        while self.effort_left > 0
            && let Some(previous) = self.previous_link(body, first)
            && self.progress[previous.index()] == Progress::Waiting
        {
            self.effort_left -= 1;
            first = previous;
        }
        self.progress[first.index()] = Progress::Open(self.stack.len() as u16);
        self.stack.push(Chain {
            first,
            last: first,
            is_cut: false,
        });
    }

    fn advance(&mut self, body: &Body, chain: Chain) {
        let depth = self.stack.len() - 1;
        let here = Progress::Open(depth as u16);
        let is_too_early = matches!(body.node(chain.last), Node::Load { after, .. }
            if self.progress[after.index()] != Progress::Done);
        // The operand with the most below it goes first, so that the others are fresh when used.
        let missing = (body.node(chain.last).operands())
            .map(|operand| match body.node(operand) {
                Node::CarryOut(sum) if self.progress[sum.index()] == here => sum,
                _ => operand,
            })
            .filter(|operand| ![Progress::Done, here].contains(&self.progress[operand.index()]))
            .max_by_key(|&operand| body.notes(operand).height);
        let next = self.next_link[chain.last.index()].filter(|next| {
            !chain.is_cut
                && self.effort_left > 0
                && self.progress[next.index()] == Progress::Waiting
        });
        match (missing, next) {
            _ if is_too_early => self.give_up_link(body),
            (Some(operand), _) if self.progress[operand.index()] == Progress::Waiting => {
                self.open(body, operand);
            }
            (Some(_), _) => self.give_up_link(body),
            (None, Some(next)) => {
                self.progress[next.index()] = here;
                self.stack[depth].last = next;
            }
            (None, None) => self.finish(body, chain),
        }
    }

    /// An operand cannot be had yet. Only the lengthening of a chain asks for such, so this goes
    /// back to the latest.
    fn give_up_link(&mut self, body: &Body) {
        while let Some(mut chain) = self.stack.pop() {
            self.progress[chain.last.index()] = Progress::Waiting;
            if let Some(previous) =
                carry_source(body, chain.last).filter(|_| chain.last != chain.first)
            {
                (chain.last, chain.is_cut) = (previous, true);
                return self.stack.push(chain);
            }
        }
        unreachable!("a node needs only earlier effects, and never itself");
    }

    fn finish(&mut self, body: &Body, chain: Chain) {
        self.stack.pop();
        let mut link = Some(chain.first);
        while let Some(value) = link {
            self.order.push(value);
            let notes = body.notes(value);
            // These come out of the same instruction.
            for done in [Some(value), notes.carry, notes.other_half]
                .into_iter()
                .flatten()
            {
                if done == value || self.progress[done.index()] == Progress::Waiting {
                    self.progress[done.index()] = Progress::Done;
                }
            }
            link = self.next_link[value.index()].filter(|_| value != chain.last);
        }
    }

    fn previous_link(&self, body: &Body, value: Value) -> Option<Value> {
        carry_source(body, value).filter(|sum| self.next_link[sum.index()] == Some(value))
    }
}

/// The sum whose carry this one takes.
fn carry_source(body: &Body, value: Value) -> Option<Value> {
    match body.node(value) {
        Node::WithCarry(.., bit) => match body.node(bit) {
            Node::CarryOut(sum) => Some(sum),
            _ => None,
        },
        _ => None,
    }
}
