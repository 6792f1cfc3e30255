//! The optimisation options that the builder gave a contract, which its peers then get too.

use anyhow::{Context, Result};
use serde_json::Value;
use std::fmt;

#[derive(Clone, PartialEq)]
pub struct Tuning {
    pub level: String,
    pub llvm_args: Vec<String>,
}

impl Tuning {
    /// Reads the `compiler` of an artifact.
    pub fn recorded_in(compiler: &Value) -> Result<Self> {
        let level = compiler["optLevel"].as_str();
        Ok(Self {
            level: level.context("the artifact has no optLevel")?.into(),
            llvm_args: serde_json::from_value(compiler["llvmArgs"].clone())?,
        })
    }

    /// What `opt-level = 3` asks for.
    pub fn level_3() -> Self {
        Self {
            level: "3".into(),
            llvm_args: Vec::new(),
        }
    }
}

impl fmt::Display for Tuning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.level)?;
        let mut options = self.llvm_args.iter();
        options.try_for_each(|option| write!(f, " `{option}`"))
    }
}
