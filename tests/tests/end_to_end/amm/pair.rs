//! Known values, worked out apart from both pairs with Python's integers.

use alloy_primitives::{U256, uint};
use alloy_sol_types::{SolCall, SolError};
use r55_tests::Receipts;
use r55_tests::abi::{AmmPair::*, ERC20, FlashBorrower, OddToken};

use super::{Pool, Token::*, whole};
use crate::{ALICE, BOB};

alloy_sol_types::sol!(error ReentrancyGuardReentrantCall(););

const ZERO: U256 = U256::ZERO;
const ONE: U256 = U256::ONE;

/// What one whole token buys from a filled pool.
const BOUGHT: U256 = uint!(1662497915624478906_U256);

#[track_caller]
fn assert_refused(receipts: Receipts, error: impl SolError) {
    assert!(!receipts.rust.is_success());
    assert_eq!(receipts.rust.output, error.abi_encode());
}

#[test]
fn a_pools_life_gives_the_known_values_with_any_tokens() {
    for tokens in [[Twin, Solidity], [Silent, Polite], [Polite, Silent]] {
        let mut pool = Pool::filled(tokens);
        let shares = uint!(7071067811865474244_U256);
        assert_eq!(pool.shares(ALICE), shares);
        assert_eq!(pool.shares(Default::default()), U256::from(1000));

        pool.wait(10);
        pool.pay([whole(1), ZERO]);
        assert_refused(pool.swap([ZERO, BOUGHT + ONE]), ProductFell);
        assert!(pool.swap([ZERO, BOUGHT]).rust.is_success());

        pool.wait(7);
        let paid = pool.burn(shares).rust.returns::<burnCall>().unwrap();
        assert_eq!(
            (paid._0, paid._1),
            uint!((5999999999999999151_U256, 8337502084375519914_U256))
        );
        assert_eq!(
            pool.twins
                .call(pool.tokens[1], ERC20::balanceOfCall::new((BOB,))),
            BOUGHT + paid._1
        );
        assert_eq!(
            pool.call(price0CumulativeLastCall),
            uint!(154351854031548914029444071413428363_U256)
        );
        assert_eq!(
            pool.call(price1CumulativeLastCall),
            uint!(52117575871606161624446684819546662_U256)
        );
    }
}

#[test]
fn a_flash_loan_costs_the_fee() {
    let mut pool = Pool::filled([Silent, Twin]);
    let (due, pair) = (uint!(1003009027081243732_U256), pool.pair);
    let mut borrow = |repaid| {
        pool.flash(
            [whole(1), ZERO],
            pool.tokens[0],
            ERC20::transferCall::new((pair, repaid)),
        )
    };
    assert_refused(borrow(ZERO), NoInput);
    assert_refused(borrow(due - ONE), ProductFell);
    let borrowed = FlashBorrower::Borrowed {
        sender: ALICE,
        amount0: whole(1),
        amount1: ZERO,
    };
    assert_eq!(
        borrow(due).rust.events::<FlashBorrower::Borrowed>(),
        [borrowed]
    );
}

#[test]
fn a_borrower_cannot_reenter() {
    let mut pool = Pool::filled([Twin, Twin]);
    let (out, pair) = ([ONE, ZERO], pool.pair);
    for receipts in [
        pool.flash(out, pair, mintCall { to: BOB }),
        pool.flash(out, pair, burnCall { to: BOB }),
        pool.flash(
            out,
            pair,
            swapCall::new((ONE, ZERO, BOB, Default::default())),
        ),
        pool.flash(out, pair, skimCall { to: BOB }),
        pool.flash(out, pair, syncCall),
    ] {
        assert_refused(receipts, ReentrancyGuardReentrantCall);
    }
}

#[test]
fn a_transfer_that_reverts_or_returns_false_fails_the_swap() {
    for kind in [Silent, Polite] {
        let mut pool = Pool::filled([kind, Twin]);
        let token = pool.tokens[0];
        pool.twins.call(token, OddToken::freezeCall);
        pool.pay([ZERO, whole(1)]);
        assert_refused(pool.swap([ONE, ZERO]), TransferFailed { token });
    }
}

#[test]
fn bad_requests_are_refused_by_name() {
    let mut pool = Pool::new([Twin, Solidity]);
    pool.pay([U256::from(1000); 2]);
    assert_refused(pool.send(mintCall { to: ALICE }), NothingMinted);
    pool.pay([ONE; 2]);
    assert_eq!(pool.call(mintCall { to: ALICE }), ONE);
    assert_refused(pool.burn(ZERO), NothingRedeemed);
    assert_refused(pool.swap([ZERO; 2]), NoOutput);
    assert_refused(pool.swap([U256::from(1001), ZERO]), InsufficientReserves);
    assert_refused(
        pool.send(swapCall::new((
            ONE,
            ZERO,
            pool.tokens[1],
            Default::default(),
        ))),
        RecipientIsToken,
    );
    assert_refused(pool.send(initializeCall::new((ALICE, BOB))), NotFactory);
}

#[test]
fn reserves_hold_112_bits_and_time_and_prices_wrap() {
    let mut pool = Pool::new([Twin, Solidity]);
    let most = (ONE << 112) - ONE;
    pool.pay([ONE, most]);
    pool.call(syncCall);
    let started = pool.call(getReservesCall)._2;
    for _ in 0..2 {
        pool.wait(u32::MAX.into());
        pool.call(syncCall);
    }
    assert_eq!(pool.call(getReservesCall)._2, started.wrapping_sub(2));
    let once: U256 = (most << 112) * U256::from(u32::MAX);
    assert_eq!(
        (pool.call(price0CumulativeLastCall), true),
        once.overflowing_add(once)
    );

    pool.pay([ZERO, ONE]);
    assert_refused(pool.send(syncCall), ReserveOverflow);
    pool.call(skimCall { to: BOB });
    pool.call(syncCall);
}

#[test]
fn the_rust_pair_costs_less_with_the_same_tokens() {
    let mut pool = Pool::filled([Solidity, Solidity]);
    let mut gas = Vec::new();
    for round in 0..2 {
        pool.wait(12);
        pool.pay([whole(1), whole(2)]);
        let mint = pool.send(mintCall { to: ALICE });
        pool.wait(12);
        pool.pay([whole(1), ZERO]);
        let swap = pool.swap([ZERO, whole(1)]);
        pool.wait(12);
        for (name, Receipts { rust, solidity }) in [
            ("mint", mint),
            ("swap", swap),
            ("burn", pool.burn(whole(1))),
        ] {
            println!(
                "{name} {round}: Rust {}, Solidity {}",
                rust.gas_used, solidity.gas_used
            );
            assert!(rust.is_success());
            gas.push((rust.gas_used, solidity.gas_used));
        }
    }
    assert!(
        gas.iter().all(|(rust, solidity)| rust < solidity),
        "{gas:?}"
    );
}
