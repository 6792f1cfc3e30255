//! Finds loops from addresses alone. A loop runs from the target of a backward edge to the last
//! edge back to that target.

use super::graph::Graph;
use std::ops::Range;

pub(crate) struct Loops {
    /// For each block, how many loops it is in.
    pub(crate) depths: Vec<u32>,
    /// Ranges of blocks. Those of each kind are disjoint.
    pub(super) outermost: Vec<Range<usize>>,
    pub(crate) innermost: Vec<Range<usize>>,
}

impl Loops {
    pub(super) fn find(graph: &Graph) -> Self {
        let mut ends = vec![0; graph.blocks.len()];
        let mut function = 0;
        for (index, block) in graph.blocks.iter().enumerate() {
            if block.starts_function {
                function = index;
            }
            // A jump back into another function is a tail call.
            for head in block.successors() {
                if (function..=index).contains(&head) {
                    ends[head] = index + 1;
                }
            }
        }
        let mut depth_changes = vec![0i32; ends.len() + 1];
        let mut outermost = Vec::<Range<usize>>::new();
        let mut innermost = Vec::<Range<usize>>::new();
        for (head, end) in ends.into_iter().enumerate().filter(|&(_, end)| end > 0) {
            depth_changes[head] += 1;
            depth_changes[end] -= 1;
            match outermost.last_mut() {
                Some(outer) if outer.end > head => outer.end = outer.end.max(end),
                _ => outermost.push(head..end),
            }
            match innermost.last_mut() {
                Some(outer) if outer.end >= end => *outer = head..end,
                Some(overlapping) if overlapping.end > head => {}
                _ => innermost.push(head..end),
            }
        }
        let depths = depth_changes.iter().scan(0, |depth, change| {
            *depth += change;
            Some(*depth as u32)
        });
        Self {
            depths: depths.collect(),
            outermost,
            innermost,
        }
    }
}
