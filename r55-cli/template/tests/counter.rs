//! These run the contract's RISC-V build, which they bring up to date first.

use r55_test::prelude::v2::*;

use {{crate}}::{Counter, CounterError, Incremented, LIMIT};

const OWNER: Address = Address::repeat_byte(0x01);
const ALICE: Address = Address::repeat_byte(0xA1);

#[test]
fn anyone_can_increment() -> TestResult {
    let mut chain = Chain::new()?;
    let counter = chain.deploy(Counter::deploy(OWNER))?;

    chain.set_sender(ALICE);
    let receipt = chain.send(counter.increment())?;

    assert_eq!(chain.view(counter.count())?, 1);
    let (by, count) = (ALICE, U256::ONE);
    assert!(receipt.emitted(Incremented { by, count }));
    Ok(())
}

#[test]
fn only_the_owner_can_reset() -> TestResult {
    let mut chain = Chain::new()?;
    let counter = chain.deploy(Counter::deploy(OWNER))?;
    chain.send(counter.increment())?;

    chain.set_sender(ALICE);
    let error = chain.send(counter.reset()).unwrap_err();
    let expected = CounterError::NotOwner { caller: ALICE };
    assert_eq!(error.reason(), Some(expected), "{error}");

    chain.set_sender(OWNER);
    chain.send(counter.reset())?;
    assert_eq!(chain.view(counter.count())?, 0);
    Ok(())
}

/// A property test: it runs on random inputs, each time from the chain as it is set up here.
#[test]
fn any_amount_within_the_limit_is_counted() -> TestResult {
    let mut chain = Chain::new()?;
    let counter = chain.deploy(Counter::deploy(OWNER))?;

    let inputs = (any::<Address>(), between(U256::ZERO, LIMIT));
    chain.for_all(inputs, |chain, (sender, amount)| {
        chain.set_sender(sender);
        chain.send(counter.increment_by(amount))?;
        assert_eq!(chain.view(counter.count())?, amount);
        Ok(())
    })
}

/// An invariant test: it makes random calls of the contract, and checks after each.
#[test]
fn the_count_never_passes_the_limit() -> TestResult {
    let mut chain = Chain::new()?;
    let counter = chain.deploy(Counter::deploy(OWNER))?;

    chain
        .invariant()
        .contract(counter.address())
        .senders([OWNER, ALICE])
        .check(|chain| {
            assert!(chain.view(counter.count())? <= LIMIT);
            Ok(())
        })
}
