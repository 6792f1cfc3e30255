//! Which of the archive's blocks make up a chain.

use std::sync::Arc;

use alloy_primitives::B256;

use crate::{
    archive::{Archive, Place},
    block::Block,
    error::ReadError,
    upstream::Upstream,
};

#[derive(Clone)]
pub(crate) struct History {
    pub(crate) archive: Arc<Archive>,
    pub(crate) upstream: Option<Arc<Upstream>>,
    /// The first block that the chain has from each branch, oldest first. It is never empty.
    pub(super) starts: Arc<Vec<Place>>,
    pub(super) latest: Arc<Block>,
}

impl History {
    pub(super) fn starting_with(
        archive: Arc<Archive>,
        upstream: Option<Arc<Upstream>>,
        first: Block,
    ) -> Result<Self, ReadError> {
        let latest = Arc::new(first);
        Ok(Self {
            starts: vec![archive.add_block(&latest, None)?].into(),
            archive,
            upstream,
            latest,
        })
    }

    pub(crate) fn latest(&self) -> &Arc<Block> {
        &self.latest
    }

    pub(crate) fn height(&self) -> u64 {
        self.latest.header.number
    }

    /// The number of the oldest block kept here. On a fork that is the origin's header alone.
    pub(crate) fn first(&self) -> u64 {
        self.starts[0].number
    }

    /// The node that has this block, if it is from before the fork.
    pub(crate) fn upstream_of(&self, number: u64) -> Option<&Arc<Upstream>> {
        (self.upstream.as_ref()).filter(|upstream| number <= upstream.origin.number)
    }

    pub(crate) fn block(&self, number: u64) -> Result<Option<Arc<Block>>, ReadError> {
        if number == self.height() {
            return Ok(Some(self.latest.clone()));
        }
        let place = self.place(number);
        place.map(|place| self.archive.block(place)).transpose()
    }

    pub(crate) fn block_by_hash(&self, hash: B256) -> Result<Option<Arc<Block>>, ReadError> {
        self.search(hash, |block| (block.header.hash() == hash).then_some(block))
    }

    /// A mined transaction's block, and its index there.
    pub(crate) fn transaction(&self, hash: B256) -> Result<Option<(Arc<Block>, usize)>, ReadError> {
        self.search(hash, |block| {
            let index = block.transaction_hashes().position(|own| own == hash)?;
            Some((block, index))
        })
    }

    /// Zero for a block that the chain does not have.
    pub(crate) fn block_hash(&self, number: u64) -> Result<B256, ReadError> {
        match (self.block(number)?, self.upstream_of(number)) {
            (Some(block), _) => Ok(block.header.hash()),
            (None, Some(upstream)) => upstream.block_hash(number),
            (None, None) => Ok(B256::ZERO),
        }
    }

    /// The number of the first block after those that both chains have, if they have any.
    pub(crate) fn parting_from(&self, other: &Self) -> Option<u64> {
        let end = self.height().min(other.height()).saturating_add(1);
        let pairs = self.starts.iter().zip(other.starts.iter());
        let shared = pairs.take_while(|(ours, theirs)| ours == theirs).count();
        if shared == 0 {
            return None;
        }
        let next_starts = [self, other].map(|history| history.starts.get(shared));
        let next_starts = next_starts.into_iter().flatten();
        Some(next_starts.fold(end, |end, start| end.min(start.number)))
    }

    pub(super) fn append(&mut self, block: Block) -> Result<(), ReadError> {
        let parent = self.place(self.height());
        self.latest = Arc::new(block);
        let place = self.archive.add_block(&self.latest, parent)?;
        if parent.is_none_or(|parent| parent.branch != place.branch) {
            Arc::make_mut(&mut self.starts).push(place);
        }
        Ok(())
    }

    /// Makes one of the chain's blocks its latest.
    pub(super) fn cut_after(&mut self, block: Arc<Block>) {
        Arc::make_mut(&mut self.starts).retain(|start| start.number <= block.header.number);
        self.latest = block;
    }

    fn place(&self, number: u64) -> Option<Place> {
        let started = self.starts.partition_point(|start| start.number <= number);
        let branch = self.starts[..started].last()?.branch;
        (number <= self.height()).then_some(Place { branch, number })
    }

    /// The archive's index covers every branch, so each of its answers is checked.
    fn search<T>(
        &self,
        hash: B256,
        check: impl Fn(Arc<Block>) -> Option<T>,
    ) -> Result<Option<T>, ReadError> {
        for number in self.archive.locations(hash)?.into_iter().rev() {
            if let Some(found) = self.block(number)?.and_then(&check) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
