//! From a node's options to its chain: a new one, a fork, or one that a file holds.

use std::path::Path;

use crate::{
    Account, Error, Fork, Mining, Options, StateFileError,
    archive::{Archive, Place},
    backend::Backend,
    chain::{Chain, Genesis, ResumeError},
    client::Client,
    limits,
    options::{DEFAULT_CHAIN_ID, FORK_TIMEOUT},
    store::Store,
};

pub(crate) fn backend(options: Options) -> Result<Backend, Error> {
    check(&options)?;
    let accounts = Account::derive(&options.mnemonic, options.accounts)?;
    let client = options.fork.as_ref().map(connect).transpose()?;
    let mut genesis = Genesis {
        chain_id: chain_id(&options),
        gas_limit: options.gas_limit,
        hardfork: options.hardfork.unwrap_or_default(),
        funded: accounts.iter().map(|account| account.address).collect(),
        balance: options.balance,
        fork_timeout: options
            .fork
            .as_ref()
            .map_or(FORK_TIMEOUT, |fork| fork.timeout),
    };
    let chain = match &options.state {
        None => start(Store::default(), &genesis, client, &options)?,
        Some(path) => match Store::open(path).map_err(in_file(path))? {
            (store, None) => start(store, &genesis, client, &options)?,
            (store, Some(head)) => {
                let mut chain =
                    Chain::resume(store, &head, client).map_err(|cause| match cause {
                        ResumeError::File(cause) => in_file(path)(cause),
                        ResumeError::Upstream(cause) => cause.into(),
                    })?;
                check_saved(&chain, &options).map_err(in_file(path))?;
                chain.settings.gas_limit = options.gas_limit.unwrap_or(chain.settings.gas_limit);
                (genesis.chain_id, genesis.hardfork) = (Some(chain.id()), chain.hardfork);
                genesis.gas_limit = Some(chain.settings.gas_limit);
                chain
            }
        },
    };
    chain.commit()?;
    let observer = options.on_failure.map(|observer| observer.start());
    let observer = observer.transpose().map_err(Error::Runtime)?;
    Ok(Backend::new(
        chain,
        genesis,
        accounts,
        options.mining,
        observer,
    ))
}

fn check(options: &Options) -> Result<(), Error> {
    if let Some(gas) = options.gas_limit {
        limits::check_block_gas(gas).map_err(Error::Option)?;
    }
    if matches!(options.mining, Mining::Interval(interval) if interval.is_zero()) {
        return Err(Error::Option("the block time must be more than 0".into()));
    }
    Ok(())
}

fn connect(fork: &Fork) -> Result<Client, Error> {
    Client::new(&fork.url, fork.timeout)
        .map_err(|cause| Error::Option(format!("cannot fork: {cause}")))
}

/// The id that the user chose, if any.
fn chain_id(options: &Options) -> Option<u64> {
    let is_chosen = options.is_chain_id_chosen || options.chain_id != DEFAULT_CHAIN_ID;
    is_chosen.then_some(options.chain_id)
}

fn start(
    store: Store,
    genesis: &Genesis,
    client: Option<Client>,
    options: &Options,
) -> Result<Chain, Error> {
    let archive = Archive::new(store, Place::default());
    let chain = match client {
        Some(client) => genesis.fork(archive, client, fork_block(options)),
        None => genesis.start(archive),
    };
    chain.map_err(|refusal| Error::Chain(refusal.to_string()))
}

/// Refuses options that contradict a saved chain.
fn check_saved(chain: &Chain, options: &Options) -> Result<(), StateFileError> {
    let origin = chain.history.upstream.as_ref().map(|it| it.origin.number);
    let (holds, flag) = if chain_id(options).is_some_and(|id| id != chain.id()) {
        (format!("chain {}", chain.id()), "--chain-id")
    } else if options.hardfork.is_some_and(|fork| fork != chain.hardfork) {
        (format!("a chain on {}", chain.hardfork), "--hardfork")
    } else if let (Some(origin), Some(wanted)) = (origin, fork_block(options))
        && origin != wanted
    {
        (format!("a fork at block {origin}"), "--fork-block-number")
    } else {
        return Ok(());
    };
    Err(StateFileError::OtherChain(format!(
        "{holds}; leave out {flag}, or name a new file"
    )))
}

fn fork_block(options: &Options) -> Option<u64> {
    options.fork.as_ref()?.block_number
}

fn in_file(path: &Path) -> impl Fn(StateFileError) -> Error {
    |cause| Error::StateFile(path.to_owned(), cause)
}
