//! How far a filter or a subscription has read.

use std::sync::Arc;

use rpds::VectorSync;

use super::{Block, Chain};

pub(crate) struct Cursor {
    blocks: VectorSync<Arc<Block>>,
    read: usize,
}

impl Cursor {
    /// A cursor that has read every block so far.
    pub(crate) fn at_end(chain: &Chain) -> Self {
        Self {
            blocks: chain.blocks.clone(),
            read: chain.blocks.len(),
        }
    }

    /// Moves to a later state of the chain. After a revert it reads on from where the two part.
    pub(crate) fn follow(&mut self, chain: &Chain) {
        let shared = (0..self.read.min(chain.blocks.len()))
            .rfind(|&number| Arc::ptr_eq(&self.blocks[number], &chain.blocks[number]));
        self.read = shared.map_or(0, |number| number + 1);
        self.blocks = chain.blocks.clone();
    }
}

impl Iterator for Cursor {
    type Item = Arc<Block>;

    fn next(&mut self) -> Option<Arc<Block>> {
        let block = self.blocks.get(self.read)?.clone();
        self.read += 1;
        Some(block)
    }
}
