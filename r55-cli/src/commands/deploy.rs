//! `r55 deploy`.

use std::path::PathBuf;
use std::time::Duration;

use alloy_primitives::{Address, B256, U256};
use anyhow::ensure;
use r55_compile::{BuildArguments, BuildOptions};

use crate::deploy::{
    Chain, Deployer, FeeArguments, Key, KeyArguments, Order, Plan, Settings, Unquoted,
};
use crate::input::text;
use crate::rpc::RpcArguments;
use crate::run::{Workshop, is_name, wei};
use crate::secrets::Secrets;
use crate::workspace::Workspace;

/// Deploy a contract to a chain, and verify it
///
/// Builds the project, shows the cost, sends the parts of a large contract and then the contract,
/// waits for each, and checks the code on the chain. Each transaction is recorded before it is
/// sent, so after an interruption the same command goes on without paying twice.
///
/// The key comes from --keystore, or from the variable R55_PRIVATE_KEY.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    r55 deploy Counter @sender --keystore ~/.foundry/keystores/me --rpc-url $URL --dry-run\n  \
    r55 deploy ERC20 @sender --salt 1")]
pub(crate) struct Deploy {
    /// A contract of this project, or the path of an artifact for either VM
    contract: String,
    /// The constructor's arguments, as for `r55 run`. `@sender` is the account that deploys
    #[arg(value_name = "ARGS", allow_negative_numbers = true)]
    arguments: Vec<String>,
    /// What the constructor is paid, such as 100 or 1.5ether
    #[arg(long, value_name = "WEI", value_parser = Unquoted(wei))]
    value: Option<U256>,
    /// Deploy through the CREATE2 factory with this salt: a number, or up to 32 bytes of hex
    #[arg(long, value_parser = Unquoted(salt))]
    salt: Option<B256>,
    /// Show the cost and the address, and send nothing
    #[arg(long)]
    dry_run: bool,
    /// For a dry run without a key, the account that would deploy
    #[arg(long, value_name = "ADDRESS", value_parser = Unquoted(text::address), requires = "dry_run", conflicts_with = "keystore")]
    from: Option<Address>,
    /// Deploy another, although the record has the same deployment, or one that the node has not
    /// reached
    #[arg(long)]
    again: bool,
    /// The record of deployments [default: deployments/<CHAIN ID>/<CONTRACT>.json]
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Fail unless the node's chain has this id
    #[arg(long, value_name = "ID", value_parser = Unquoted(clap::value_parser!(u64)))]
    chain_id: Option<u64>,
    /// The gas limit of the contract's own transaction [default: a fifth above the estimate]
    #[arg(long, value_name = "GAS", value_parser = Unquoted(clap::value_parser!(u64)))]
    gas_limit: Option<u64>,
    /// How long to wait for each transaction to be mined
    #[arg(long, value_name = "SECONDS", default_value_t = 600, value_parser = Unquoted(clap::value_parser!(u64).range(1..)))]
    wait: u64,
    /// Print one JSON object in place of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    key: KeyArguments,
    #[command(flatten)]
    node: RpcArguments,
    #[command(flatten)]
    fees: FeeArguments,
    #[command(flatten)]
    build: BuildArguments,
}

impl Deploy {
    pub(crate) fn run(self, secrets: Secrets) -> anyhow::Result<()> {
        // The key and the node come first, so that a mistake in them does not cost a build.
        let (sender, key) = match self.from {
            Some(sender) => (sender, None),
            None => self
                .key
                .unlock(&secrets)
                .map(|key| (key.address, Some(key)))?,
        };
        for key in key.iter().chain(&Key::in_environment(&secrets)) {
            key.check_not_in_arguments()?;
        }
        let chain = Chain::new(self.node.connect()?)?;
        let wanted = self.chain_id.unwrap_or(chain.id);
        ensure!(
            wanted == chain.id,
            "the node's chain is {}, and --chain-id is {wanted}",
            chain.id
        );

        let options = BuildOptions::from(self.build);
        let order = Order {
            contract: &self.contract,
            arguments: &self.arguments,
            sender,
            value: self.value.unwrap_or_default(),
            salt: self.salt,
        };
        let plan = Plan::new(Workshop::new(options.clone()), order)?;
        let usual = PathBuf::from(format!(
            "deployments/{}/{}.json",
            chain.id, plan.contract.name
        ));
        let record = match self.record {
            Some(file) => file,
            // So that a run from any of the project's directories finds an interrupted one.
            None if is_name(&self.contract) => {
                Workspace::of(&options.manifest_path)?.root.join(usual)
            }
            None => usual,
        };
        ensure!(record != *"-", "--record needs a file");
        let settings = Settings {
            fees: self.fees,
            gas_limit: self.gas_limit,
            wait: Duration::from_secs(self.wait),
            again: self.again,
            json: self.json,
        };
        let key = key.filter(|_| !self.dry_run);
        Deployer::run(&chain, &plan, settings, &record, key.as_ref())
    }
}

fn salt(text: &str) -> Result<B256, &'static str> {
    // An empty text, as from an unset variable, would parse as zero.
    let number = text
        .parse::<U256>()
        .ok()
        .filter(|_| !matches!(text, "" | "0x"));
    number
        .map(B256::from)
        .ok_or("write a number, or up to 32 bytes of hex after 0x")
}
