//! `r55 run`.

use std::convert::Infallible;
use std::path::PathBuf;

use alloy_primitives::B256;
use anyhow::anyhow;
use r55::{Engine, revm::context::result::EVMError};
use r55_compile::BuildArguments;

use crate::artifacts::{self, Listing};
use crate::rpc::RpcArguments;
use crate::run::{Extras, Replayed, Session, Steps, Workshop};
use crate::{gdb, terminal};

/// Deploy a contract on a fresh chain and call it, or replay a mined transaction
///
/// CONTRACT is the name of a contract of this project, which is built first, or the path of an
/// artifact for either VM. The first deployment, each --deploy and each --call is a step with a
/// transaction of its own. The run ends at the first step that fails.
///
/// Arguments are written as for cast. `@2` is the address that step 2 deployed or returned, and
/// `@sender` is the account that sends by default.
///
/// With --tx, it runs a chain's transaction again, with the names of this project's contracts.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    r55 run Counter @sender --call increment --call count\n  \
    r55 run ERC20 @sender --call mint @sender 5ether --trace --profile gas.svg\n  \
    r55 run Vault --deploy out/Token.json --call @2.approve @1 100 --call deposit @2 100\n  \
    r55 run --rpc-url $URL --tx $HASH")]
#[command(mut_group("RpcArguments", |group| group.conflicts_with("first")))]
pub(crate) struct Run {
    #[command(flatten)]
    steps: Steps,
    /// Replay this mined transaction of the node at --rpc-url, and show its trace
    #[arg(long, value_name = "HASH", value_parser = hash, conflicts_with_all = ["first", "deploy", "call", "from", "value", "gas-limit"])]
    tx: Option<B256>,
    #[command(flatten)]
    node: RpcArguments,
    /// Take names from the artifacts in this directory, of either VM; --tx then builds nothing (may
    /// be repeated)
    #[arg(long, value_name = "DIR", value_parser = artifacts::directory)]
    artifacts: Vec<PathBuf>,
    /// Show each step's tree of calls
    #[arg(long)]
    trace: bool,
    /// Draw a flame graph of the last step's gas, and list the dearest functions
    #[arg(long, value_name = "FILE.svg", value_parser = svg_file)]
    profile: Option<PathBuf>,
    /// Wait for GDB on this port of 127.0.0.1 before the last step; 0 takes a free one
    #[arg(long, value_name = "PORT")]
    gdb: Option<u16>,
    /// The contract to debug [default: the one that the last step is for]
    #[arg(long, value_name = "CONTRACT", requires = "gdb")]
    gdb_contract: Option<String>,
    /// Print one JSON object in place of text
    #[arg(long)]
    json: bool,
    /// What runs RISC-V code. Gas and results are the same with each
    #[arg(long, default_value = "tiered")]
    engine: EngineName,
    #[command(flatten)]
    build: BuildArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    /// Compiles a contract once it has run for long enough
    Tiered,
    /// Never compiles
    Interpreter,
    /// Compiles each contract before it runs
    Compiler,
}

impl Run {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let engine = match self.engine {
            EngineName::Tiered => Engine::Tiered,
            EngineName::Interpreter => Engine::Interpreter,
            EngineName::Compiler => Engine::Compiler,
        };
        // First, so that a wrong hash or node does not cost a build.
        let mined = self
            .tx
            .map(|hash| Replayed::fetch(&self.node.connect()?, hash, engine));
        let mined = mined.transpose()?;
        let mut workshop = Workshop::new(self.build.into());
        if mined.is_some() && self.artifacts.is_empty() {
            workshop.build_if_any()?;
        }
        let deployments = self.steps.0.iter().filter_map(|step| step.contract());
        for name in deployments.chain(self.gdb_contract.as_deref()) {
            workshop.find(name)?;
        }
        let debugged = self.gdb_contract.map(|name| workshop.find(&name));
        Listing::of(&self.artifacts).add_to(&mut workshop.contracts);
        let extras = Extras {
            profile: self.profile,
            gdb: self.gdb.map(gdb::listen).transpose()?,
            debugged: debugged.transpose()?,
        };
        if let Some((replayed, receipt)) = mined {
            return replayed.show(&receipt, &workshop.contracts, extras, self.json);
        }

        let mut last = Some(extras);
        let mut session = Session::new(workshop, engine, self.trace);
        let (mut reports, mut outcome) = (Vec::new(), Ok(()));
        for (step, number) in self.steps.0.iter().zip(1..) {
            let extras = last.take_if(|_| number == self.steps.0.len());
            outcome = match session.run(step, extras.unwrap_or_default()) {
                Ok(report) => {
                    if !self.json {
                        terminal::print(&report)?;
                    }
                    let is_success = report.is_success();
                    reports.push(report);
                    is_success
                        .then_some(())
                        .ok_or_else(|| anyhow!("step {number} failed"))
                }
                // revm's errors repeat their cause.
                Err(error) if error.is::<EVMError<Infallible>>() => {
                    Err(anyhow!("step {number}: {error}"))
                }
                Err(error) => Err(error.context(format!("step {number}"))),
            };
            if outcome.is_err() {
                break;
            }
        }
        if last.is_some_and(|it| it.profile.is_some() || it.gdb.is_some()) {
            terminal::note("--profile and --gdb are for the last step, which did not run");
        }
        if self.json {
            let error = outcome.as_ref().err().map(|error| format!("{error:#}"));
            let all =
                serde_json::json!({ "success": error.is_none(), "error": error, "steps": reports });
            terminal::print_json(&all)?;
        }
        outcome
    }
}

fn hash(text: &str) -> Result<B256, &'static str> {
    let bytes = crate::input::text::hex(text).unwrap_or_default();
    B256::try_from(&*bytes).map_err(|_| "a transaction's hash has 64 hex digits")
}

/// Checked before any step runs. The ending keeps a forgotten name from overwriting an artifact.
fn svg_file(text: &str) -> Result<PathBuf, &'static str> {
    let file = PathBuf::from(text);
    if !file
        .extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("svg"))
    {
        Err("the name must end in .svg")
    } else if !file.with_file_name(".").is_dir() {
        Err("its directory does not exist")
    } else {
        Ok(file)
    }
}
