//! Dataflow analysis: propagates [`Facts`] along edges to a fixed point, visiting each block a
//! limited number of times.

use super::facts::{Facts, NearPages};
use super::graph::{End, Graph};
use super::guards::{Guard, GuardPlacer};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// After this many visits, a block forgets any bound that still moves.
const VISITS_TO_SETTLE: u8 = 2;
/// After this many, it forgets everything, which is final.
const MOST_VISITS: u8 = 7;

pub(crate) struct Knowledge {
    /// At the start of each block. `None` if native code cannot get there.
    pub(crate) facts: Vec<Option<Facts>>,
    /// Each block's, in the order of their steps.
    pub(crate) guards: Vec<Vec<Guard>>,
}

/// `data` is the addresses that every frame has from its start.
pub(super) fn solve(graph: &Graph, data: Range<i32>) -> Knowledge {
    let count = graph.blocks.len();
    let mut solver = Solver {
        graph,
        facts: vec![None; count],
        visits: vec![0; count],
        is_pending: vec![false; count],
        pending: BinaryHeap::new(),
    };
    for block in (0..count).filter(|&block| graph.blocks[block].is_landing) {
        // The table of landings leads through a payment for the page.
        let mut facts = Facts::NONE;
        facts.paid_pages = NearPages::ONLY_OWN;
        solver.arrive(block, &facts);
    }
    let mut guards = vec![Vec::new(); count];
    let mut placer = GuardPlacer::new(graph, data);
    while let Some(Reverse(block)) = solver.pending.pop() {
        solver.visit(block, &mut placer);
        guards[block].clone_from(&placer.guards);
        guards[block].sort_by_key(|guard: &Guard| guard.step);
    }
    let facts = solver.facts;
    Knowledge { facts, guards }
}

struct Solver<'a> {
    graph: &'a Graph,
    facts: Vec<Option<Facts>>,
    visits: Vec<u8>,
    is_pending: Vec<bool>,
    /// The lowest address first, so that most blocks wait for all their forward edges.
    pending: BinaryHeap<Reverse<usize>>,
}

impl Solver<'_> {
    fn visit(&mut self, block: usize, placer: &mut GuardPlacer) {
        let graph = self.graph;
        self.is_pending[block] = false;
        self.visits[block] += 1;
        let mut facts = self.facts[block].clone().unwrap_or(Facts::NONE);
        match graph.blocks.get(block + 1) {
            Some(next) if next.heads_loop => placer.hoist(block, &facts),
            _ => placer.place(block, &facts),
        }
        placer.export(&mut facts);

        let (own, mut paid) = (graph.first_step(block).page(), facts.paid_pages);
        paid.insert(own, own);
        for (_, step, _) in graph.pieces(block) {
            paid.insert(own, step.page());
        }
        let called = match graph.blocks[block].end {
            End::Call { callee, returns_to } => [callee, returns_to],
            _ => [None; 2],
        };
        // A landing assumes nothing of the registers, so only the pages matter to it.
        let called = called.into_iter().flatten().map(|it| it as usize);
        for next in graph.blocks[block].successors().chain(called) {
            facts.paid_pages = paid.moved(own, graph.first_step(next).page());
            self.arrive(next, &facts);
        }
    }

    fn arrive(&mut self, block: usize, arriving: &Facts) {
        let facts = match &self.facts[block] {
            None => arriving.clone(),
            Some(before) => {
                let mut facts = before.meet(arriving);
                if facts == *before {
                    return;
                }
                match self.visits[block] {
                    ..VISITS_TO_SETTLE => {}
                    VISITS_TO_SETTLE..MOST_VISITS if !self.graph.blocks[block].heads_loop => {}
                    VISITS_TO_SETTLE..MOST_VISITS => facts.forget_moving_bounds(before),
                    MOST_VISITS.. => facts = Facts::NONE,
                }
                facts
            }
        };
        self.facts[block] = Some(facts);
        if !std::mem::replace(&mut self.is_pending[block], true) {
            self.pending.push(Reverse(block));
        }
    }
}
