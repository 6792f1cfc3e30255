//! Merges the payments of blocks along likely paths.
//!
//! A block pays for itself and for the blocks that are likely to follow, up to the next loop head,
//! call or return. What is paid but not yet run is *credit*. An unlikely edge takes or gives back the
//! difference, and so does every way out of native code. So work is always paid for before it is
//! done, and the fuel is exact wherever it can be seen.

use super::graph::{End, Graph};
use super::loops::Loops;

/// A frame with less fuel than a payment is left to the interpreter, so payments stay small.
const MOST_CREDIT: u32 = 2048;

#[derive(Clone, Copy, Default)]
pub(crate) struct Credit {
    /// On arrival.
    pub(crate) at_start: u32,
    /// After the block's own payment, or refund.
    pub(crate) paid: u32,
    /// After its last instruction.
    pub(crate) at_end: u32,
}

pub(super) fn plan(graph: &Graph, loops: &Loops) -> Vec<Credit> {
    let mut credits = vec![Credit::default(); graph.blocks.len()];
    // A backward edge goes to a loop head, which starts with no credit. So one pass will do.
    for (index, block) in graph.blocks.iter().enumerate().rev() {
        let at_end = likely_successor(graph, loops, index).map_or(0, |next| credits[next].at_start);
        let prices = graph.pieces(index);
        let prices = prices.map(|(_, step, shape)| graph.piece_price(step, shape));
        let paid = prices.sum::<u32>() + at_end;
        let pays_itself = block.is_landing || block.heads_loop || paid > MOST_CREDIT;
        credits[index] = Credit {
            at_start: if pays_itself { 0 } else { paid },
            paid,
            at_end,
        };
    }
    // A block with one way in can settle that edge's difference itself.
    for (index, block) in graph.blocks.iter().enumerate() {
        for next in block.successors() {
            if graph.blocks[next].sources == 1 && !graph.blocks[next].heads_loop {
                credits[next].at_start = credits[index].at_end;
            }
        }
    }
    credits
}

/// Prefers the taken edge where settling a difference on it would take another jump.
fn likely_successor(graph: &Graph, loops: &Loops, block: usize) -> Option<usize> {
    match graph.blocks[block].end {
        End::Jump(next) => Some(next as usize),
        End::Branch { taken, fallen } => {
            let (taken, fallen) = (taken as usize, fallen as usize);
            let is_join = graph.blocks[taken].sources > 1;
            let stays_in_loop = loops.depths[taken] >= loops.depths[block];
            let is_taken = taken <= block || is_join && stays_in_loop;
            Some(if is_taken { taken } else { fallen })
        }
        _ => None,
    }
}
