//! The whole chain as one value.
//!
//! It holds only its latest block, and says where in the archive the rest is. So a clone costs a few
//! pointers. That is how readers, snapshots and failed requests are kept apart from the writer.

mod clock;
mod dump;
mod genesis;
mod head;
mod history;
mod mining;
mod open_block;
mod pool;
mod rehearsal;

use std::sync::{Arc, Mutex};

use alloy_consensus::Header;
use alloy_eips::{
    BlockId, BlockNumberOrTag,
    eip1559::{BaseFeeParams, INITIAL_BASE_FEE},
};
use alloy_primitives::{Address, B256};
use serde::{Deserialize, Serialize};

use self::{clock::Clock, pool::Pool, rehearsal::Rehearsal};
pub(crate) use self::{
    genesis::Genesis,
    head::ResumeError,
    history::History,
    open_block::{Evm, Failure, OpenBlock, enter_evm, environment},
};
use crate::{
    Hardfork,
    block::Block,
    error::ReadError,
    limits,
    refusal::Refusal,
    state::{Accounts, State},
};

const BLOCKS_PER_EPOCH: u64 = 32;

#[derive(Clone)]
pub(crate) struct Chain {
    pub(crate) hardfork: Hardfork,
    config: r55::Config,
    pub(crate) history: History,
    /// The latest block's, with the edits that clients have made since. It is always saved.
    pub(crate) state: State,
    pub(crate) settings: Settings,
    pub(crate) clock: Clock,
    pub(crate) pool: Pool,
    /// A cache, which all copies of the chain share.
    rehearsal: Arc<Mutex<Rehearsal>>,
    /// Transactions that failed in the change that is being made.
    pub(crate) failures: Vec<Failure>,
}

/// What clients can set for the blocks to come.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Settings {
    pub(crate) chain_id: u64,
    /// Tells this chain from others with its id. Tools keep their records of deployments by it.
    pub(crate) instance_id: B256,
    pub(crate) gas_limit: u64,
    pub(crate) coinbase: Address,
    pub(crate) next_base_fee: Option<u64>,
    pub(crate) next_randao: Option<B256>,
    /// Takes the base fee's place before London.
    pub(crate) min_gas_price: u64,
}

impl Chain {
    pub(crate) fn id(&self) -> u64 {
        self.settings.chain_id
    }

    pub(crate) fn height(&self) -> u64 {
        self.history.height()
    }

    /// `pending` counts as `latest`. Callers that can do better look for it first.
    pub(crate) fn number_of(&self, tag: BlockNumberOrTag) -> u64 {
        match tag {
            BlockNumberOrTag::Number(number) => number,
            BlockNumberOrTag::Earliest => 0,
            BlockNumberOrTag::Latest | BlockNumberOrTag::Pending => self.height(),
            BlockNumberOrTag::Safe => self.height().saturating_sub(BLOCKS_PER_EPOCH),
            BlockNumberOrTag::Finalized => self.height().saturating_sub(2 * BLOCKS_PER_EPOCH),
        }
    }

    /// The number of a block that the chain has, here or upstream.
    pub(crate) fn find(&self, id: BlockId) -> Result<Option<u64>, ReadError> {
        let history = &self.history;
        let number = match id {
            BlockId::Number(tag) => Some(self.number_of(tag)),
            BlockId::Hash(hash) => match history.block_by_hash(hash.block_hash)? {
                Some(block) => Some(block.header.number),
                None => match &history.upstream {
                    Some(upstream) => upstream.number_of(hash.block_hash)?,
                    None => None,
                },
            },
        };
        Ok(number.filter(|&number| {
            (history.first()..=history.height()).contains(&number)
                || history.upstream_of(number).is_some()
        }))
    }

    pub(crate) fn require(&self, id: BlockId) -> Result<u64, Refusal> {
        self.find(id)?.ok_or(Refusal::UnknownBlock(self.height()))
    }

    /// A block that is kept here.
    pub(crate) fn block(&self, number: u64) -> Result<Arc<Block>, Refusal> {
        let block = self.history.block(number)?;
        block.ok_or(Refusal::UnknownBlock(self.height()))
    }

    /// The end of a block, for reading state and running calls.
    pub(crate) fn at(&self, id: BlockId) -> Result<OpenBlock, Refusal> {
        if id.is_pending() {
            return self.pending();
        }
        let number = self.require(id)?;
        if number < self.history.first()
            && let Some(upstream) = &self.history.upstream
        {
            let header = upstream.header(number)?.on(self.hardfork);
            let archive = self.history.archive.clone();
            let state = State::new(archive, Some(upstream.at(&header)), Accounts::default());
            return Ok(OpenBlock::new(self, header.into_inner(), state));
        }
        let header = self.block(number)?.header.inner().clone();
        Ok(OpenBlock::new(self, header, self.state_after(number)?))
    }

    /// The start of a mined block, on which its transactions run again as they did.
    pub(crate) fn before(&self, block: &Block) -> Result<OpenBlock, Refusal> {
        let header = Header {
            gas_used: 0,
            ..block.header.inner().clone()
        };
        let mut open = OpenBlock::begin(self, header, self.parent_state(block)?)?;
        open.chain_id = block.chain_id;
        Ok(open)
    }

    /// The next block, with no transaction in it yet.
    pub(crate) fn next_block(&self) -> Result<OpenBlock, Refusal> {
        let parent = &self.history.latest().header;
        let number = parent.number.checked_add(1);
        let number = number.ok_or(Refusal::Limit(u64::MAX, "blocks"))?;
        let timestamp = self.clock.next_timestamp(parent.timestamp);
        let blank = self.hardfork.blank_header(number, timestamp);
        let header = Header {
            parent_hash: parent.hash(),
            beneficiary: self.settings.coinbase,
            gas_limit: self.settings.gas_limit,
            base_fee_per_gas: blank.base_fee_per_gas.map(|_| self.next_base_fee()),
            mix_hash: self.settings.next_randao.unwrap_or(blank.mix_hash),
            ..blank
        };
        Ok(OpenBlock::begin(self, header, self.state.clone())?)
    }

    /// The least that the next block takes for a unit of gas.
    pub(crate) fn next_base_fee(&self) -> u64 {
        if self.hardfork < Hardfork::London {
            return self.settings.min_gas_price;
        }
        let by_rule = || base_fee_after(&self.history.latest().header);
        self.settings.next_base_fee.unwrap_or_else(by_rule)
    }

    /// The first block whose state is kept here. It is later than the first block after a dump.
    pub(crate) fn oldest_state(&self) -> Result<u64, Refusal> {
        let mut number = self.history.first();
        while number < self.height() && self.block(number + 1)?.parent_state.is_none() {
            number += 1;
        }
        Ok(number)
    }

    fn state_after(&self, number: u64) -> Result<State, Refusal> {
        if number == self.height() {
            return Ok(self.state.clone());
        }
        Ok(self.parent_state(&*self.block(number + 1)?)?)
    }

    fn parent_state(&self, block: &Block) -> Result<State, ReadError> {
        let parent = block.header.number.saturating_sub(1);
        let accounts = block.parent_state.clone();
        Ok(State::new(
            self.history.archive.clone(),
            self.history.upstream.clone(),
            accounts.ok_or(ReadError::StateNotKept(parent))?,
        ))
    }
}

/// EIP-1559's rule, from block 1 on as in anvil.
pub(crate) fn base_fee_after(parent: &Header) -> u64 {
    match parent.base_fee_per_gas {
        None => INITIAL_BASE_FEE,
        Some(fee) if parent.number == 0 => fee,
        // A header from elsewhere may have numbers that the rule would overflow on.
        Some(fee) => {
            let gas_limit = parent.gas_limit.max(*limits::BLOCK_GAS_RANGE.start());
            let (gas_used, fee) = (parent.gas_used.min(gas_limit), fee.min(limits::BASE_FEE));
            BaseFeeParams::ethereum().next_block_base_fee(gas_used, gas_limit, fee)
        }
    }
}
