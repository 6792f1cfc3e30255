//! The chain's constructors and by-value methods, which `Deref` cannot forward.

use r55_test::r55::Config;
use r55_test::{SpecId, prelude::*};
use test_subject::Subject;

use crate::deployed;

/// Init code that runs `CLZ`, which Osaka added.
const NEEDS_OSAKA: [u8; 3] = [0x60, 0x01, 0x1E];

#[test]
fn with_spec_changes_the_fork_and_keeps_state_and_traces() -> TestResult {
    let (mut chain, subject) = deployed()?;
    chain.deploy_code(NEEDS_OSAKA, ())?;

    let mut chain = chain.with_spec(SpecId::CANCUN);
    assert!(chain.deploy_code(NEEDS_OSAKA, ()).is_err());
    assert_eq!(chain.send(subject.add(2))?.returned, 3);
    let trace = chain.trace().unwrap().to_string();
    assert!(
        trace.contains("Subject") && trace.contains(".add("),
        "{trace}"
    );
    Ok(())
}

#[test]
fn with_config_changes_the_limits() -> TestResult {
    let (chain, subject) = deployed()?;
    let mut config = Config::default();
    config.max_frame_memory = 1;
    let mut chain = chain.with_config(config);
    let error = chain.send(subject.add(2)).unwrap_err().to_string();
    assert!(error.contains("halted"), "{error}");

    let mut chain = chain.with_config(Config::default());
    assert_eq!(chain.view(subject.add(2))?, 3);
    Ok(())
}

#[test]
fn with_artifacts_deploys_what_is_in_a_directory() -> TestResult {
    let options = r55_compile::BuildOptions::new("tests/subject/Cargo.toml");
    let build = r55_compile::build(&options).unwrap();
    let mut chain = r55_test::v2::Chain::with_artifacts(build.artifact_dir());
    let subject = chain.deploy(Subject::deploy(1))?;
    assert_eq!(chain.view(subject.add(2))?, 3);
    assert!(chain.trace().unwrap().to_string().contains(".add("));

    let error = Chain::with_artifacts("absent").deploy(Subject::deploy(1));
    let error = error.err().unwrap().to_string();
    assert!(error.contains("Subject.json does not exist"), "{error}");
    Ok(())
}

#[test]
#[should_panic = "found no contract"]
fn default_builds_the_package_under_test_as_new_does() {
    // This package has no contract.
    let _ = Chain::default();
}
