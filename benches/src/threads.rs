//! How much more two threads do than one, when they run the same warm contract from one cache.

use crate::contract::{Contract, context, repeating, rust_code};
use crate::report::{Report, print_table};
use crate::timing::{Contender, median};
use crate::transfer::{TRANSFER, token};
use crate::{repository, signature, solidity};
use anyhow::{Result, anyhow, ensure};
use r55::revm::{MainBuilder, context::BlockEnv, context::TxEnv};
use r55::{Config, R55Evm};
use std::sync::Barrier;
use std::thread;
use std::time::{Duration, Instant};

const AIM: f64 = 1.8;
const ROUNDS: usize = 41;
const SAMPLE_TIME: Duration = Duration::from_millis(50);

/// Makes a thread's own EVM, with its own copy of the state, and what repeats a transaction on it.
type Worker<'a> = Box<dyn Fn() -> Result<Contender<'static>> + Sync + 'a>;

pub fn measure(report: &mut Report) -> Result<()> {
    let cores = thread::available_parallelism()?.get();
    ensure!(cores >= 2, "the threads part needs two cores");
    let solidity = token(&solidity::compile("Token")?)?;
    let rust = token(&rust_code(repository(), "erc20", "ERC20")?)?;
    let (verifier, verify) = signature::verifier_and_call()?;

    let config = Config::for_new_chain();
    let warmed = config.warm_cache([rust.code(), verifier.code()], &BlockEnv::default());
    ensure!(warmed == 2, "the contracts are not of the latest version");
    let (state, transfer) = (solidity.chain.db(), solidity.transaction(&TRANSFER));
    let on_revm = move || {
        let evm = context(state).build_mainnet();
        Ok(repeating(evm, transfer.clone())?.1)
    };
    let workers: [(&str, Worker); 3] = [
        ("Solidity transfer on stock revm", Box::new(on_revm)),
        (
            "Rust transfer",
            on_r55(&rust, rust.transaction(&TRANSFER), &config),
        ),
        (
            "Rust Ed25519",
            on_r55(&verifier, verifier.transaction(&verify), &config),
        ),
    ];

    // They take turns, and each ratio is of neighbouring samples, so that noise falls on all alike.
    let mut samples = [const { (Vec::new(), Vec::new()) }; 3];
    for _ in 0..ROUNDS {
        for ((_, worker), (alone, speedups)) in workers.iter().zip(&mut samples) {
            let (one, two) = (rate(worker, 1)?, rate(worker, 2)?);
            alone.push(one);
            speedups.push(two / one);
        }
    }
    ensure!(config.cache.stats().misses == 2, "a contract was not warm");

    let medians = samples.map(|(alone, speedups)| (median(alone), median(speedups)));
    let rows = workers
        .iter()
        .zip(medians)
        .map(|((name, _), (alone, speedup))| {
            vec![
                name.to_string(),
                format!("{alone:.0}"),
                format!("{speedup:.2}"),
            ]
        });
    let header = ["Transaction", "A second, on one thread", "Speed-up on two"];
    print_table("Two threads with one cache", &header, rows.collect());

    let [(_, stock), (_, transfers), (_, verifications)] = medians;
    report.add("stock_revm_two_thread_speedup", stock, None);
    report.add_at_least(
        "two_thread_speedup",
        transfers.min(verifications),
        AIM.min(stock),
    );
    Ok(())
}

fn on_r55<'a>(contract: &'a Contract, transaction: TxEnv, config: &'a Config) -> Worker<'a> {
    let state = contract.chain.db();
    Box::new(move || {
        let evm = R55Evm::with_config(context(state), config.clone());
        Ok(repeating(evm, transaction.clone())?.1)
    })
}

/// The transactions a second that so many threads finish together.
fn rate(worker: &Worker, threads: usize) -> Result<f64> {
    let barrier = Barrier::new(threads);
    let run = || {
        let transact = worker();
        barrier.wait();
        let (mut transact, start, mut count) = (transact?, Instant::now(), 0_u32);
        while start.elapsed() < SAMPLE_TIME {
            (0..16).try_for_each(|_| transact())?;
            count += 16;
        }
        Ok(f64::from(count) / start.elapsed().as_secs_f64())
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..threads).map(|_| scope.spawn(run)).collect();
        let rates = threads.into_iter().map(|thread| thread.join());
        rates
            .map(|rate| rate.map_err(|_| anyhow!("a thread panicked"))?)
            .sum()
    })
}
