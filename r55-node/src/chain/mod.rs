//! The whole chain as one value.
//!
//! Its collections are persistent, so a clone costs a few pointers and shares all that neither side
//! changes. That is how readers, snapshots and failed requests are kept apart from the writer.

mod block;
mod clock;
mod cursor;
mod execution;
mod mining;
mod state;

use std::sync::Arc;

use alloy_consensus::Header;
use alloy_eips::{BlockId, BlockNumberOrTag, eip1559::BaseFeeParams};
use alloy_primitives::{Address, B256, Bytes, U256, address, bytes, uint};
use alloy_rpc_types_eth::state::AccountOverride;
use rpds::{HashTrieMapSync, RedBlackTreeMapSync, VectorSync};

use self::{block::blank_header, clock::Clock, state::State};
pub(crate) use self::{
    block::{Block, SignedTransaction},
    cursor::Cursor,
    execution::{Evm, environment},
    state::AccountState,
};
use crate::{accounts::ACCOUNTS, refusal::Refusal};

const INITIAL_BALANCE: U256 = uint!(10_000_000_000_000_000_000_000_U256);
const BLOCKS_PER_EPOCH: u64 = 32;

/// The deterministic deployment proxy, which tools expect on every chain.
const CREATE2_FACTORY: Address = address!("0x4e59b44847b379578588920cA78FbF26c0B4956C");
const CREATE2_FACTORY_CODE: Bytes = bytes!(
    "7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffe0"
    "3601600081602082378035828234f58015156039578182fd5b8082525050506014600cf3"
);

#[derive(Clone)]
pub(crate) struct Chain {
    pub(crate) id: u64,
    pub(crate) state: State,
    pub(crate) clock: Clock,
    config: r55::Config,
    blocks: VectorSync<Arc<Block>>,
    block_numbers: HashTrieMapSync<B256, u64>,
    transaction_blocks: HashTrieMapSync<B256, u64>,
    /// Transactions that wait for an earlier nonce, by sender and nonce.
    queue: RedBlackTreeMapSync<(Address, u64), SignedTransaction>,
}

impl Chain {
    pub(crate) fn new(id: u64) -> Self {
        let mut chain = Self {
            id,
            state: State::default(),
            clock: Clock::default(),
            config: r55::Config::default(),
            blocks: VectorSync::new_sync(),
            block_numbers: HashTrieMapSync::new_sync(),
            transaction_blocks: HashTrieMapSync::new_sync(),
            queue: RedBlackTreeMapSync::new_sync(),
        };
        let funds = AccountOverride::default().with_balance(INITIAL_BALANCE);
        let funded = ACCOUNTS.map(|account| (account.address, funds.clone()));
        let factory = AccountOverride::default().with_code(CREATE2_FACTORY_CODE);
        for (address, edit) in funded.into_iter().chain([(CREATE2_FACTORY, factory)]) {
            let edited = chain.state.edit(address, 0, edit);
            edited.expect("the genesis state is valid");
        }
        let timestamp = chain.clock.next_timestamp(0);
        chain.append(Block::empty(blank_header(0, timestamp)));
        chain
    }

    pub(crate) fn latest(&self) -> &Block {
        self.blocks.last().expect("genesis is always there")
    }

    pub(crate) fn height(&self) -> u64 {
        self.latest().header.number
    }

    pub(crate) fn block(&self, number: u64) -> Option<&Block> {
        self.blocks.get(number.try_into().ok()?).map(Arc::as_ref)
    }

    /// `pending` has the state of `latest`, since nothing that could be mined ever waits.
    pub(crate) fn number_of(&self, tag: BlockNumberOrTag) -> u64 {
        match tag {
            BlockNumberOrTag::Number(number) => number,
            BlockNumberOrTag::Earliest => 0,
            BlockNumberOrTag::Latest | BlockNumberOrTag::Pending => self.height(),
            BlockNumberOrTag::Safe => self.height().saturating_sub(BLOCKS_PER_EPOCH),
            BlockNumberOrTag::Finalized => self.height().saturating_sub(2 * BLOCKS_PER_EPOCH),
        }
    }

    pub(crate) fn find(&self, id: BlockId) -> Result<&Block, Refusal> {
        let number = match id {
            BlockId::Hash(hash) => self.block_numbers.get(&hash.block_hash).copied(),
            BlockId::Number(tag) => Some(self.number_of(tag)),
        };
        number
            .and_then(|number| self.block(number))
            .ok_or(Refusal::UnknownBlock(self.height()))
    }

    pub(crate) fn block_of_transaction(&self, hash: B256) -> Option<&Block> {
        self.block(*self.transaction_blocks.get(&hash)?)
    }

    pub(crate) fn queued(&self, hash: B256) -> Option<&SignedTransaction> {
        self.queue.values().find(|queued| *queued.tx_hash() == hash)
    }

    pub(crate) fn account(&self, address: Address) -> AccountState {
        self.state.account(address, self.height())
    }

    /// The header that an empty block would have if it were mined now.
    pub(crate) fn next_header(&self) -> Header {
        let parent = &self.latest().header;
        let timestamp = self.clock.next_timestamp(parent.timestamp);
        Header {
            parent_hash: parent.hash(),
            base_fee_per_gas: Some(base_fee_after(parent)),
            ..blank_header(parent.number + 1, timestamp)
        }
    }

    pub(crate) fn next_base_fee(&self) -> u128 {
        base_fee_after(&self.latest().header).into()
    }

    fn append(&mut self, block: Block) {
        let number = block.header.number;
        self.block_numbers.insert_mut(block.header.hash(), number);
        if let Some(hash) = block.transaction_hash() {
            self.transaction_blocks.insert_mut(hash, number);
        }
        self.blocks.push_back_mut(Arc::new(block));
        self.clock.block_mined();
    }
}

/// EIP-1559's rule, from block 1 on as in anvil.
pub(crate) fn base_fee_after(parent: &Header) -> u64 {
    let fee = match parent.number {
        0 => parent.base_fee_per_gas,
        _ => parent.next_block_base_fee(BaseFeeParams::ethereum()),
    };
    fee.unwrap_or_default()
}
