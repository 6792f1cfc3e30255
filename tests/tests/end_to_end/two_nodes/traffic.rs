//! Makes up blocks, out of the contracts that the current branch has.

use std::iter;

use alloy_consensus::TxEip1559;
use alloy_primitives::{Address, B256, U256};
use fastrand::Rng;

use super::act::Act;
use super::block::{BASE_FEE, Block, Transaction};
use super::contracts::Contracts;
use super::genesis::USERS;
use super::message::message;
use super::state::State;
use super::timeline::{Code, INTERVALS, Time, Timeline};

const AMPLE_GAS: u64 = 10_000_000;

/// Between them, these feel every change of the schedule. Each block at a boundary has them.
const PROBES: [(Act, Code); 3] = [
    (Act::Verify, Code::V1),
    (Act::Verify, Code::V2),
    (Act::CreateToken, Code::V1),
];

pub(super) struct Traffic {
    rng: Rng,
    timeline: Timeline,
    /// Each act as many times as its weight.
    acts: Vec<Act>,
    pub contracts: Contracts,
}

impl Traffic {
    pub(super) fn new(rng: Rng, timeline: Timeline) -> Self {
        let acts = Act::WEIGHTS.map(|(act, weight)| iter::repeat_n(act, weight));
        Self {
            rng,
            timeline,
            acts: acts.into_iter().flatten().collect(),
            contracts: Contracts::at_genesis(),
        }
    }

    pub(super) fn block_after(&mut self, parent: Time, state: &State) -> Block {
        let time = Time {
            number: parent.number + 1,
            timestamp: parent.timestamp + self.pick(&INTERVALS),
        };
        let mut transactions = Vec::new();
        if self.timeline.is_at_boundary(time) {
            for ((act, code), sender) in PROBES.into_iter().zip(USERS) {
                transactions.push(self.transaction(sender, act, code, state));
            }
        }
        for _ in 0..self.rng.usize(..16) {
            let tx = self.random_transaction(state);
            // A sender's second nonce would depend on whether its first transaction is valid.
            if transactions.iter().all(|it| it.sender != tx.sender) {
                transactions.push(tx);
            }
        }
        Block {
            time,
            beacon_root: B256::from(U256::from(self.rng.u64(..))),
            transactions,
        }
    }

    fn random_transaction(&mut self, state: &State) -> Transaction {
        let act = *self.rng.choice(&self.acts).unwrap();
        let (sender, code) = (self.pick(&USERS), self.pick(act.codes()));
        let mut tx = self.transaction(sender, act, code, state);
        if self.rng.u8(..5) == 0 {
            // Every order of magnitude is as likely, so that short calls are cut as well as long ones.
            let most = 1 << self.rng.u32(11..22);
            (tx.body.gas_limit, tx.is_starved) = (21_000 + self.rng.u64(..most), true);
        }
        tx
    }

    fn transaction(&mut self, sender: Address, act: Act, code: Code, state: &State) -> Transaction {
        let token = self.contracts.token(&mut self.rng, code);
        let factory = self.contracts.factory(&mut self.rng, code);
        let sender = if act == Act::Mint {
            token.creator
        } else {
            sender
        };
        let (to, input) = message(&mut self.rng, act, code, factory, token);
        let body = TxEip1559 {
            chain_id: 1,
            nonce: state.stored.accounts[&sender].nonce,
            gas_limit: AMPLE_GAS,
            max_fee_per_gas: u128::from(BASE_FEE) * 2,
            max_priority_fee_per_gas: self.rng.u128(..3),
            to: to.into(),
            value: if act == Act::Pay {
                U256::from(self.rng.u32(..))
            } else {
                U256::ZERO
            },
            input,
            ..TxEip1559::default()
        };
        Transaction {
            sender,
            body,
            act,
            code,
            is_starved: false,
        }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *self.rng.choice(items).unwrap()
    }
}
