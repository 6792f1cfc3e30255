//! The workloads' contracts, as the builder makes them.

use super::WORKLOADS;
use crate::contract::{Contract, build};
use crate::{benches_dir, tuning::Tuning};
use anyhow::{Context, Result};
use r55::revm::primitives::hex;
use r55_compile::{Build, Error};
use serde_json::Value;
use std::{collections::BTreeMap, fs};

/// A contract on a chain of its own, and what it was built with.
pub struct Deployed {
    pub contract: Contract,
    pub tuning: Tuning,
}

/// What comes of asking for `opt-level = 3`.
pub enum Level3 {
    /// The builder chose just that by itself.
    AsDefault,
    Different(Box<Deployed>),
    /// The builder refused so many bytes.
    TooLarge(usize),
}

/// Each workload's contract with no options, by the workload's name.
///
/// All are always built together, because the selection of packages can change their bytes.
pub fn with_default_options() -> Result<BTreeMap<&'static str, Deployed>> {
    let packages = WORKLOADS.map(|workload| format!("{}-contract", workload.name));
    let build = build(benches_dir(), packages.into())?;
    let deployed = WORKLOADS.map(|it| Ok((it.name, deploy(&build, it.contract)?)));
    deployed.into_iter().collect()
}

/// The same source as `default`, from a package that sets the level.
pub fn at_level_3(workload: &super::Workload, default: &Deployed) -> Result<Level3> {
    if default.tuning == Tuning::level_3() {
        return Ok(Level3::AsDefault);
    }
    match build(benches_dir(), vec![format!("{}-level-3", workload.name)]) {
        Err(Error::TooLarge { size, .. }) => Ok(Level3::TooLarge(size)),
        build => Ok(Level3::Different(
            deploy(&build?, workload.contract)?.into(),
        )),
    }
}

fn deploy(build: &Build, name: &str) -> Result<Deployed> {
    let path = build.artifact_dir().join(format!("{name}.json"));
    let artifact: Value = serde_json::from_slice(&fs::read(path)?)?;
    let code = artifact["bytecode"]["object"].as_str();
    let code = hex::decode(code.context("the artifact has no bytecode")?)?;
    Ok(Deployed {
        contract: Contract::deploy(&code, ())?,
        tuning: Tuning::recorded_in(&artifact["compiler"])?,
    })
}
