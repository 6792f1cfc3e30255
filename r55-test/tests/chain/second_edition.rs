//! The chain of `prelude::v2` takes and gives the checked `U256`.

use r55_test::prelude::v2::*;
use test_piggybank::Lacking;

use crate::{ALICE, piggybank::deployed};

#[test]
fn balances_storage_and_values_need_no_conversion() -> TestResult {
    let (mut chain, bank) = deployed()?;
    chain.set_sender(ALICE);
    chain.set_balance(ALICE, u256!(2e18));
    chain.send(bank.deposit().value(u256!(1.5e18)))?;
    assert_eq!(chain.balance(ALICE) * 3, chain.balance(bank.address()));
    assert_eq!(chain.storage(bank.address(), U256::ZERO), u256!(1.5e18));

    chain.set_storage(bank.address(), U256::ZERO, U256::MAX);
    assert_eq!(chain.view(bank.total())?, U256::MAX);

    let stranger = Address::repeat_byte(7);
    chain.tx().value(u256!(5)).send_raw(stranger, [])?;
    assert_eq!(chain.balance(stranger), 5);
    Ok(())
}

#[test]
fn a_flag_and_an_error_are_read_back() -> TestResult {
    let (mut chain, bank) = deployed()?;
    assert!(chain.send(bank.give(ALICE, U256::ZERO))?.returned.is_true());
    let error = chain.send(bank.give(ALICE, U256::ONE)).unwrap_err();
    let balance = U256::ZERO;
    assert_eq!(error.reason(), Some(Lacking { balance }));
    Ok(())
}
