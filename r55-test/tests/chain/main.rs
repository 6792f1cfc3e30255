//! The typed test chain, on a contract built for RISC-V.

mod backtraces;
mod coverage;
mod debugging;
mod failures;
mod guide;
mod invariants;
mod parts;
mod piggybank;
mod properties;
mod second_edition;
mod setup;
mod state;
mod strategies;

use r55_test::{Error, prelude::*};
use test_subject::{Subject, SubjectHandle};

const ALICE: Address = Address::repeat_byte(0xA1);

fn deployed() -> Result<(Chain, SubjectHandle), Error> {
    let mut chain = Chain::from_manifest("tests/subject/Cargo.toml")?;
    let subject = chain.deploy(Subject::deploy(1))?;
    Ok((chain, subject))
}
