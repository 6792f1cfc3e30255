//! A step that fails says why.

use eth_riscv_runtime::error::Panic;
use r55_test::{Error, prelude::*};
use test_subject::{Subject, SubjectError};

use crate::{ALICE, deployed};

#[interface]
trait Token {
    fn mint(&mut self, to: Address, amount: U256);
    fn balance_of(&self, account: Address) -> bool;
}

#[track_caller]
fn fails<T>(result: Result<T, Error>, words: &str) -> Error {
    let error = result.err().expect("it succeeded");
    assert!(format!("{error:?}").contains(words), "{error}");
    error
}

#[test]
fn a_custom_error_is_named_and_typed() -> TestResult {
    let (mut chain, subject) = deployed()?;
    let (note, codes) = (String::from("no\x1b"), vec![-1, 2]);
    let words = r#"reverted with Refused(note: "no\u{1b}", codes: [-1, 2]), using"#;
    let error = fails(chain.view(subject.refuse(note.clone())), words);
    assert_eq!(error.reason(), Some(SubjectError::Refused { note, codes }));
    assert_eq!(error.reason::<String>(), None);
    Ok(())
}

#[test]
fn messages_panics_and_halts_are_explained() -> TestResult {
    let (mut chain, subject) = deployed()?;
    let error = fails(chain.view(subject.complain("a\n".into())), r#"with "a\n""#);
    assert!(error.is("a\n") && !error.is("a"));
    let error = fails(chain.send(subject.add(255)), "overflow (0x11)");
    assert!(error.is(Panic::Overflow) && !error.is(Panic::Assertion));
    let error = fails(chain.send(subject.add(1).gas(22_000)), "halted (out of gas");
    assert!(
        !error.is(CallError::<String>::NoCode),
        "a halt is no revert"
    );
    Ok(())
}

#[test]
fn a_solidity_contract_is_deployed_and_its_errors_named() -> TestResult {
    let (mut chain, _) = deployed()?;
    let token = Token::at(chain.deploy_artifact("../tests/solidity/out", "ERC20", (ALICE,))?);
    let mint = || token.mint(ALICE, U256::from(2));
    let words = format!("OwnableUnauthorizedAccount(account: {})", Chain::SENDER);
    fails(chain.send(mint()), &words);
    chain.set_sender(ALICE);
    chain.send(mint())?;
    fails(chain.view(token.balance_of(ALICE)), "02 as `bool`");
    Ok(())
}

#[storage]
struct Unbuilt;

#[contract]
impl Unbuilt {}

#[test]
fn what_cannot_be_sent_is_refused() -> TestResult {
    let (mut chain, _) = deployed()?;
    fails(chain.send(Subject::at(ALICE).add(1)), "no contract at 0x");
    fails(chain.deploy(Subject::deploy(1).salt(B256::ZERO)), "salt");
    fails(chain.deploy(Unbuilt::deploy()), "Unbuilt is not among");
    assert_eq!(chain.nonce(Chain::SENDER), 1);
    fails(
        Chain::from_manifest("absent/Cargo.toml"),
        "absent/Cargo.toml",
    );
    Ok(())
}
