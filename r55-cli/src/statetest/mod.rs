//! Runs Ethereum's state tests, and judges each case.

mod fixture;

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::path::Path;

use alloy_primitives::{Address, Log, keccak256};
use alloy_trie::TrieAccount;
use alloy_trie::root::{state_root_unhashed, storage_root_unhashed};
use anyhow::{Context as _, bail, ensure};
use r55::R55Evm;
use r55::revm::context::{CfgEnv, TxEnv};
use r55::revm::database::{EmptyDBTyped, State};
use r55::revm::handler::MainnetContext;
use r55::revm::primitives::eip4844::{
    MAX_BLOB_NUMBER_PER_BLOCK_CANCUN, MAX_BLOB_NUMBER_PER_BLOCK_PRAGUE,
};
use r55::revm::primitives::hardfork::SpecId;
use r55::revm::{ExecuteCommitEvm, MainBuilder};

use crate::input::{self, text};
use fixture::{Case, Test};

const MAX_MIB: u64 = 256;

/// EIP-7594.
const BLOBS_PER_TRANSACTION_OSAKA: u64 = 6;

type Context<'a> = MainnetContext<&'a mut State<EmptyDBTyped<Infallible>>>;
/// Runs and commits a transaction, and gives its logs or why it is invalid.
type Evm = fn(Context<'_>, TxEnv) -> Result<Vec<Log>, String>;

const R55: Evm = |context, transaction| {
    let result = R55Evm::new(context).transact_commit(transaction);
    Ok(result.map_err(|error| error.to_string())?.into_logs())
};
const STOCK_REVM: Evm = |context, transaction| {
    let result = context.build_mainnet().transact_commit(transaction);
    Ok(result.map_err(|error| error.to_string())?.into_logs())
};

pub(crate) enum Verdict {
    Passed,
    Failed(String),
    Skipped(String),
}

/// The name and the verdict of each case in a file.
pub(crate) fn run_file(path: &Path) -> anyhow::Result<Vec<(String, Verdict)>> {
    let tests: BTreeMap<String, Test> = input::read(path, MAX_MIB, |bytes| {
        serde_json::from_str(&text::decode(&bytes)?).context("not a state test")
    })?;
    let mut verdicts = Vec::new();
    for (name, test) in &tests {
        for (fork, cases) in &test.post {
            for case in cases {
                let fixture::Indexes { data, gas, value } = case.indexes;
                let name = format!("{name} on {fork}, data {data}, gas {gas}, value {value}");
                verdicts.push((name, judge(test, fork, case)));
            }
        }
    }
    Ok(verdicts)
}

fn judge(test: &Test, fork: &str, case: &Case) -> Verdict {
    let Some(spec) = spec(fork) else {
        return Verdict::Skipped("revm does not have this fork".into());
    };
    let Err(error) = check(R55, test, spec, case) else {
        return Verdict::Passed;
    };
    let error = format!("{error:#}");
    match check(STOCK_REVM, test, spec, case).map_err(|theirs| format!("{theirs:#}")) {
        Ok(()) => Verdict::Failed(format!("{error}; stock revm passes")),
        Err(theirs) if theirs != error => Verdict::Failed(format!("{error}; stock revm differs")),
        Err(_) => match gap_in_revm(test, fork) {
            Some(gap) => Verdict::Skipped(format!("stock revm gives the same result: {gap}")),
            None => Verdict::Failed(format!("{error}; stock revm gives the same")),
        },
    }
}

/// A rule that this test may need, and that revm leaves out since mainnet has never needed it.
fn gap_in_revm(test: &Test, fork: &str) -> Option<&'static str> {
    if fork == "Constantinople" {
        Some("it has this fork only as Petersburg, without EIP-1283")
    } else if test.has_storage_without_contract() {
        Some("it creates over an account that has only storage, against EIP-7610")
    } else {
        None
    }
}

fn check(evm: Evm, test: &Test, spec: SpecId, case: &Case) -> anyhow::Result<()> {
    let cfg = CfgEnv::new_with_spec(spec).with_max_blobs_per_tx(match spec {
        _ if spec >= SpecId::OSAKA => BLOBS_PER_TRANSACTION_OSAKA,
        SpecId::PRAGUE => MAX_BLOB_NUMBER_PER_BLOCK_PRAGUE,
        _ => MAX_BLOB_NUMBER_PER_BLOCK_CANCUN,
    });
    let builder = State::builder().with_cached_prestate(test.state());
    let mut state = builder.with_bundle_update().build();
    let context = Context::new(&mut state, spec).with_block(test.block(&cfg));
    let transaction = test.transaction(&case.indexes)?;
    let outcome = transaction.and_then(|transaction| evm(context.with_cfg(cfg), transaction));
    let was_refused = outcome.is_err();
    let logs = match (outcome, &case.expect_exception) {
        (Ok(logs), None) => logs,
        (Err(_), Some(_)) => Vec::new(),
        (Ok(_), Some(expected)) => bail!("the transaction ran, and should be refused: {expected}"),
        (Err(reason), None) => bail!("the transaction was refused: {reason}"),
    };
    let mut accounts = trie_accounts(&state);
    let root = state_root_unhashed(accounts.clone());
    // Some releases of the fixtures pay the coinbase a reward of zero even after an invalid
    // transaction, and others do not. Before EIP-161, that leaves an empty account in the trie.
    let mut is_root_right = root == case.hash;
    if !is_root_right && was_refused && spec < SpecId::SPURIOUS_DRAGON {
        accounts.entry(test.coinbase()).or_default();
        is_root_right = state_root_unhashed(accounts) == case.hash;
    }
    let logs = keccak256(alloy_rlp::encode(logs));
    ensure!(is_root_right, "the state root is {root}, not {}", case.hash);
    ensure!(
        logs == case.logs,
        "the hash of logs is {logs}, not {}",
        case.logs
    );
    Ok(())
}

fn trie_accounts<DB>(state: &State<DB>) -> BTreeMap<Address, TrieAccount> {
    let mut accounts = BTreeMap::new();
    for (address, account) in state.cache.trie_account() {
        let slots = account.storage.iter().filter(|(_, value)| !value.is_zero());
        let account = TrieAccount {
            nonce: account.info.nonce,
            balance: account.info.balance,
            storage_root: storage_root_unhashed(slots.map(|(&key, &value)| (key.into(), value))),
            code_hash: account.info.code_hash,
        };
        accounts.insert(address, account);
    }
    accounts
}

/// The tests have their own names for some forks.
fn spec(fork: &str) -> Option<SpecId> {
    match fork {
        "EIP150" | "TangerineWhistle" => Some(SpecId::TANGERINE),
        "EIP158" | "SpuriousDragon" => Some(SpecId::SPURIOUS_DRAGON),
        "Constantinople" | "ConstantinopleFix" => Some(SpecId::PETERSBURG),
        "Paris" => Some(SpecId::MERGE),
        other => other.parse().ok(),
    }
}
