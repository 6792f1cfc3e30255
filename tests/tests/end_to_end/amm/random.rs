//! Seeded random trading, on the pair and its twin.

use std::collections::BTreeSet;

use alloy_primitives::U256;
use alloy_sol_types::SolCall;
use proptest::{collection::vec, prelude::*, strategy::ValueTree, test_runner::TestRunner};
use r55_tests::Receipts;
use r55_tests::abi::{AmmPair::*, ERC20, Shares};

use super::{Pool, Token::*};
use crate::{ALICE, BOB};

const KINDS: u8 = 8;

#[derive(Clone, Debug)]
struct Step {
    kind: u8,
    seconds: u64,
    side: usize,
    /// Whether to ask for one more than is due.
    greedy: bool,
    /// Fractions of the pool's scale, in 2^-128.
    amounts: [u128; 2],
}

fn step() -> impl Strategy<Value = Step> {
    let seconds = prop_oneof![Just(0), 1..100u64, 1..1u64 << 33];
    (
        0..KINDS,
        seconds,
        0..2usize,
        any::<bool>(),
        any::<[u128; 2]>(),
    )
        .prop_map(|(kind, seconds, side, greedy, amounts)| Step {
            kind,
            seconds,
            side,
            greedy,
            amounts,
        })
}

fn run(pool: &mut Pool, bits: usize, step: &Step) -> Receipts {
    let amounts = step
        .amounts
        .map(|amount| U256::from(amount) >> (128 - bits));
    let (side, other, extra) = (step.side, 1 - step.side, U256::from(step.greedy));
    let only = |side: usize, amount| [0, 1].map(|i| if i == side { amount } else { U256::ZERO });
    let reserves = pool.call(getReservesCall);
    let reserves = [reserves._0, reserves._1].map(U256::from);
    let net = amounts[side] * U256::from(997);
    let due = net * reserves[other] / (reserves[side] * U256::from(1000) + net).max(U256::ONE);

    pool.wait(step.seconds);
    match step.kind {
        0 => {
            pool.pay(amounts);
            pool.send(mintCall { to: ALICE })
        }
        1 => {
            let shares = (pool.shares(ALICE) * U256::from(step.amounts[0])) >> 128;
            pool.burn(shares)
        }
        2 => {
            pool.pay(only(side, amounts[side]));
            pool.swap(only(other, due + extra))
        }
        3 => {
            let repay = ERC20::transferCall::new((pool.pair, amounts[side]));
            pool.flash(only(other, due + extra), pool.tokens[side], repay)
        }
        4 => {
            pool.pay(only(side, amounts[side]));
            pool.swap(amounts.map(|amount| amount >> 2))
        }
        5 => pool.send(skimCall { to: BOB }),
        6 => pool.send(syncCall),
        _ => pool.send(Shares::transferCall::new((BOB, amounts[0] >> 2))),
    }
}

#[test]
fn random_trades_match_the_twins() {
    let mut runner = TestRunner::deterministic();
    let mut reached = BTreeSet::new();
    for tokens in [[Twin, Silent], [Polite, Twin], [Solidity, Solidity]] {
        // From too little for the locked shares, to too much for the reserves.
        for bits in [11, 16, 64, 70, 108, 112] {
            let mut pool = Pool::new(tokens);
            for step in vec(step(), 60).new_tree(&mut runner).unwrap().current() {
                reached.insert((step.kind, run(&mut pool, bits, &step).rust.is_success()));
            }
        }
    }
    for kind in 0..KINDS {
        assert!(reached.contains(&(kind, true)), "{kind} never succeeded");
        assert!(
            kind == 5 || reached.contains(&(kind, false)),
            "{kind} never failed"
        );
    }
}
