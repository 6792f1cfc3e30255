//! Remembers how the pending block was last filled.
//!
//! Each estimate needs that block, and most often only one transaction has come since the last. Without
//! this, filling a pool would run every transaction in it again for each new one.

use alloy_consensus::Header;
use alloy_primitives::B256;

use super::OpenBlock;

#[derive(Default)]
pub(super) struct Rehearsal {
    /// All that the empty block depended on: its header, its state and the chain's id.
    start: Option<(Header, B256, u64)>,
    /// Each transaction's hash, and the block after it.
    steps: Vec<(B256, OpenBlock)>,
    /// How many steps the present filling has taken.
    taken: usize,
}

impl Rehearsal {
    pub(super) fn begin(&mut self, empty: &OpenBlock) {
        let state = empty.state.accounts().root();
        let start = Some((empty.header.clone(), state, empty.chain_id));
        if self.start != start {
            (self.start, self.steps) = (start, Vec::new());
        }
        self.taken = 0;
    }

    /// The block after this transaction, if it was also the next one last time.
    pub(super) fn repeat(&mut self, hash: B256) -> Option<&OpenBlock> {
        let (_, block) = self.steps.get(self.taken).filter(|step| step.0 == hash)?;
        self.taken += 1;
        Some(block)
    }

    pub(super) fn record(&mut self, hash: B256, block: &OpenBlock) {
        self.steps.truncate(self.taken);
        self.steps.push((hash, block.clone()));
        self.taken += 1;
    }
}
