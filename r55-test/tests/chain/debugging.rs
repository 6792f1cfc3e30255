//! What a test shows of its transactions.

use std::process::Command;

use r55_test::prelude::*;

use crate::deployed;

const IS_CHILD: &str = "R55_TEST_CHILD";

#[test]
fn an_error_shows_the_calls_and_the_backtrace() -> TestResult {
    let (mut chain, subject) = deployed()?;
    let error = chain.send(subject.add(255)).unwrap_err();
    // The trace is of the chain as it was.
    chain.set_storage(subject.address(), U256::ZERO, U256::ZERO);
    let shown = format!("{error:?}");
    for part in [
        "Subject@0x5FbDB2.add(amount: 255) [R55, ",
        "└─ reverted with panic",
        "test_subject::Subject::add",
        "at tests/subject/src/lib.rs:",
    ] {
        assert!(shown.contains(part), "{part}\n{shown}");
    }
    Ok(())
}

#[test]
fn an_error_shows_what_the_deployed_code_leaves_out_of_a_message() -> TestResult {
    let (mut chain, subject) = deployed()?;
    let error = chain.send(subject.parse("256".into())).unwrap_err();
    assert!(error.is("a small number"), "{error}");
    let note = "the whole message is: a small number: ParseIntError { kind: PosOverflow }";
    assert!(format!("{error:?}").contains(note), "{error}");
    Ok(())
}

#[test]
fn a_failed_assertion_shows_the_prints_and_the_latest_transaction() -> TestResult {
    if std::env::var_os(IS_CHILD).is_some() {
        let (mut chain, subject) = deployed()?;
        assert_eq!(chain.send(subject.add(2))?.returned, 4);
    }
    let mut child = Command::new(std::env::current_exe().unwrap());
    let output = child
        .arg("a_failed_assertion")
        .env(IS_CHILD, "1")
        .output()
        .unwrap();
    let shown = String::from_utf8_lossy(&output.stdout);
    for part in [
        "] adding 2\n",
        "latest transaction",
        "total: 3)\n└─ returned 3",
    ] {
        assert!(shown.contains(part), "{part}\n{shown}");
    }
    Ok(())
}
