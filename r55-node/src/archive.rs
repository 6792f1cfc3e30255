//! Every block and every contract's code that the node has had, on any branch.

use std::{
    num::NonZeroUsize,
    sync::{Arc, Mutex},
};

use alloy_primitives::{B256, Bytes};
use alloy_rlp::Decodable;
use lru::LruCache;
use revm::bytecode::Bytecode;

use crate::{
    block::Block,
    error::ReadError,
    lock,
    store::{Key, Store},
};

const CACHED_CODES: NonZeroUsize = NonZeroUsize::new(256).unwrap();
const CACHED_BLOCKS: NonZeroUsize = NonZeroUsize::new(8).unwrap();

/// Where a block is kept. A branch is a run of blocks that were mined one after another, so
/// the blocks after a revert start a new one, and overwrite nothing that a snapshot needs.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub(crate) struct Place {
    pub(crate) branch: u64,
    pub(crate) number: u64,
}

pub(crate) struct Archive {
    pub(crate) store: Store,
    codes: Mutex<LruCache<B256, Bytecode>>,
    blocks: Mutex<LruCache<Place, Arc<Block>>>,
    newest: Mutex<Place>,
}

impl Archive {
    /// `newest` is the place of the latest block of a saved chain.
    pub(crate) fn new(store: Store, newest: Place) -> Arc<Self> {
        Arc::new(Self {
            store,
            codes: Mutex::new(LruCache::new(CACHED_CODES)),
            blocks: Mutex::new(LruCache::new(CACHED_BLOCKS)),
            newest: Mutex::new(newest),
        })
    }

    pub(crate) fn put_code(&self, hash: B256, code: &[u8]) {
        self.store.put(Key::Code(hash), code);
    }

    pub(crate) fn code(&self, hash: B256) -> Result<Bytecode, ReadError> {
        if let Some(code) = lock(&self.codes).get(&hash) {
            return Ok(code.clone());
        }
        let copy = |code: &mut &[u8]| Ok(Bytes::copy_from_slice(code));
        let bytes = self.store.get(Key::Code(hash), copy)?;
        let bytes = bytes.ok_or(ReadError::MissingRecord)?;
        // Other chains have old code that starts as an EIP-7702 delegation does, and is not one.
        let code = Bytecode::new_raw_checked(bytes.clone());
        let code = code.unwrap_or_else(|_| Bytecode::new_legacy(bytes));
        lock(&self.codes).put(hash, code.clone());
        Ok(code)
    }

    /// Stores a block that follows the one at `parent`, and returns its place.
    pub(crate) fn add_block(
        &self,
        block: &Arc<Block>,
        parent: Option<Place>,
    ) -> Result<Place, ReadError> {
        let number = block.header.number;
        let place = {
            let mut newest = lock(&self.newest);
            let branch = newest.branch + u64::from(parent != Some(*newest));
            *newest = Place { branch, number };
            *newest
        };
        self.store.put(place.into(), &block.record(&self.store));
        lock(&self.blocks).put(place, block.clone());
        for hash in block.transaction_hashes().chain([block.header.hash()]) {
            let mut numbers = self.locations(hash)?;
            if !numbers.contains(&number) {
                numbers.push(number);
                let record = alloy_rlp::encode(numbers);
                self.store.put(Key::Location(hash), &record);
            }
        }
        self.store.spill()?;
        Ok(place)
    }

    pub(crate) fn block(&self, place: Place) -> Result<Arc<Block>, ReadError> {
        if let Some(block) = lock(&self.blocks).get(&place) {
            return Ok(block.clone());
        }
        let block = self.store.get(place.into(), Block::from_record)?;
        let block = Arc::new(block.ok_or(ReadError::MissingRecord)?);
        lock(&self.blocks).put(place, block.clone());
        Ok(block)
    }

    /// The numbers at which some branch has a block or a transaction with this hash.
    pub(crate) fn locations(&self, hash: B256) -> Result<Vec<u64>, ReadError> {
        let numbers = self.store.get(Key::Location(hash), Vec::decode)?;
        Ok(numbers.unwrap_or_default())
    }
}

impl From<Place> for Key {
    fn from(Place { branch, number }: Place) -> Self {
        Self::Block { branch, number }
    }
}
