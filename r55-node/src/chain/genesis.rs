//! Starts a chain, from nothing or from a block of another.

use std::{
    hash::{BuildHasher, RandomState},
    sync::Arc,
    time::Duration,
};

use alloy_consensus::Header;
use alloy_eips::{eip1559::INITIAL_BASE_FEE, eip2935, eip4788};
use alloy_primitives::{Address, B256, Bytes, Sealable, Sealed, U256, address, bytes, keccak256};
use alloy_rpc_types_eth::state::AccountOverride;

use super::{Chain, Clock, History, Pool, Settings};
use crate::{
    Hardfork,
    archive::Archive,
    block::Block,
    client::Client,
    limits,
    options::DEFAULT_CHAIN_ID,
    refusal::Refusal,
    state::{Accounts, State},
    upstream::Upstream,
};

/// The deterministic deployment proxy, which tools expect on every chain.
const CREATE2_FACTORY: Address = address!("0x4e59b44847b379578588920cA78FbF26c0B4956C");
const CREATE2_FACTORY_CODE: Bytes = bytes!(
    "7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffe0"
    "3601600081602082378035828234f58015156039578182fd5b8082525050506014600cf3"
);

/// What a new chain has. What is `None` is a fork's upstream's, or else the default.
#[derive(Clone, Default)]
pub(crate) struct Genesis {
    pub(crate) chain_id: Option<u64>,
    pub(crate) gas_limit: Option<u64>,
    pub(crate) hardfork: Hardfork,
    pub(crate) funded: Vec<Address>,
    pub(crate) balance: U256,
    /// For a request to an upstream that a client names later.
    pub(crate) fork_timeout: Duration,
}

impl Genesis {
    pub(crate) fn start(&self, archive: Arc<Archive>) -> Result<Chain, Refusal> {
        let mut state = State::new(archive.clone(), None, Accounts::default());
        self.fund(&mut state)?;
        let code = |code: &Bytes| AccountOverride::default().with_code(code.clone());
        state.edit(CREATE2_FACTORY, code(&CREATE2_FACTORY_CODE))?;
        if self.hardfork >= Hardfork::Cancun {
            let contract = code(&eip4788::BEACON_ROOTS_CODE).with_nonce(1);
            state.edit(eip4788::BEACON_ROOTS_ADDRESS, contract)?;
        }
        if self.hardfork >= Hardfork::Prague {
            let contract = code(&eip2935::HISTORY_STORAGE_CODE).with_nonce(1);
            state.edit(eip2935::HISTORY_STORAGE_ADDRESS, contract)?;
        }
        let clock = Clock::default();
        let header = Header {
            state_root: state.root(),
            gas_limit: self.gas_limit.unwrap_or(limits::BLOCK_GAS),
            ..self.hardfork.blank_header(0, clock.next_timestamp(0))
        };
        self.chain(archive, None, header.seal_slow(), state, clock)
    }

    /// Builds on a block of another chain, by default its latest. Time goes on from that block's.
    pub(crate) fn fork(
        &self,
        archive: Arc<Archive>,
        client: Client,
        number: Option<u64>,
    ) -> Result<Chain, Refusal> {
        let (upstream, header) = Upstream::connect(client, archive.clone(), number)?;
        let mut state = State::new(archive.clone(), Some(upstream.clone()), Accounts::default());
        self.fund(&mut state)?;
        let header = header.on(self.hardfork);
        let mut clock = Clock::default();
        clock.set(header.timestamp);
        self.chain(archive, Some(upstream), header, state, clock)
    }

    fn fund(&self, state: &mut State) -> Result<(), Refusal> {
        let funds = AccountOverride::default().with_balance(self.balance);
        (self.funded.iter()).try_for_each(|&address| state.edit(address, funds.clone()))
    }

    fn chain(
        &self,
        archive: Arc<Archive>,
        upstream: Option<Arc<Upstream>>,
        header: Sealed<Header>,
        mut state: State,
        clock: Clock,
    ) -> Result<Chain, Refusal> {
        state.save();
        let upstream_id = upstream.as_ref().map(|upstream| upstream.origin.chain_id);
        let gas_limit = self.gas_limit.unwrap_or(header.gas_limit);
        let (least_gas, most_gas) = limits::BLOCK_GAS_RANGE.into_inner();
        let has_base_fee = self.hardfork >= Hardfork::London;
        let settings = Settings {
            chain_id: self.chain_id.or(upstream_id).unwrap_or(DEFAULT_CHAIN_ID),
            instance_id: random_id(),
            gas_limit: gas_limit.clamp(least_gas, most_gas),
            coinbase: Address::ZERO,
            next_base_fee: None,
            next_randao: None,
            min_gas_price: if has_base_fee { 0 } else { INITIAL_BASE_FEE },
        };
        let first = Block {
            header,
            chain_id: settings.chain_id,
            parent_state: None,
            transactions: Vec::new(),
        };
        Ok(Chain {
            hardfork: self.hardfork,
            config: r55::Config::default(),
            history: History::starting_with(archive, upstream, first)?,
            state,
            settings,
            clock,
            pool: Pool::default(),
            rehearsal: Arc::default(),
            failures: Vec::new(),
        })
    }
}

/// It need only differ from other chains', so the seed of the standard hasher is random enough.
fn random_id() -> B256 {
    keccak256(RandomState::new().hash_one(()).to_be_bytes())
}
