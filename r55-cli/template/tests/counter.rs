//! These run the contract's RISC-V build, which they bring up to date first.

use r55_test::prelude::*;

use {{crate}}::{Counter, CounterError, Incremented};

const OWNER: Address = Address::repeat_byte(0x01);
const ALICE: Address = Address::repeat_byte(0xA1);

#[test]
fn anyone_can_increment() -> TestResult {
    let mut chain = Chain::new()?;
    let counter = chain.deploy(Counter::deploy(OWNER))?;

    chain.set_sender(ALICE);
    let receipt = chain.send(counter.increment())?;

    assert_eq!(chain.view(counter.count())?, 1);
    assert!(receipt.emitted(Incremented {
        by: ALICE,
        count: 1
    }));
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
