//! How much more two threads do than one, when they run the same warm contract from one cache.

use crate::contract::{Contract, context, repeating, rust_code};
use crate::report::{Report, print_table};
use crate::timing::{Contender, median};
use crate::transfer::{TRANSFER, token};
use crate::{repository, signature, solidity};
use alloy_sol_types::SolCall;
use anyhow::{Result, anyhow, ensure};
use r55::revm::{MainBuilder, bytecode::Bytecode, context::BlockEnv, primitives::Bytes};
use r55::{Config, R55Evm};
use std::sync::Barrier;
use std::thread;
use std::time::{Duration, Instant};

const AIM: f64 = 1.8;
const ROUNDS: usize = 101;
const SAMPLE_TIME: Duration = Duration::from_millis(20);

/// Makes a thread's own EVM, with its own copy of the state, and what repeats a transaction on it.
type Worker<'a> = Box<dyn Fn() -> Result<Contender<'static>> + Sync + 'a>;

/// What the threads' databases have of a contract's code.
#[derive(Clone, Copy)]
enum Code {
    /// Each has a copy, so R55's cache is all that the threads share.
    Copied,
    /// All have the same one, whose count of references revm changes in each call.
    Shared,
}

pub fn measure(report: &mut Report) -> Result<()> {
    let cores = thread::available_parallelism()?.get();
    ensure!(cores >= 2, "the threads part needs two cores");
    let solidity = token(&solidity::compile("Token")?)?;
    let rust = token(&rust_code(repository(), "erc20", "ERC20")?)?;
    let (verifier, verify) = signature::verifier_and_call()?;

    let config = Config::for_new_chain();
    let warmed = config.warm_cache([rust.code(), verifier.code()], &BlockEnv::default());
    ensure!(warmed == 2, "the contracts are not of the latest version");
    let on_revm = |code| worker(&solidity, &TRANSFER, code, None);
    let on_r55 = |code| worker(&rust, &TRANSFER, code, Some(&config));
    let workers = [
        ("Solidity transfer, stock revm", on_revm(Code::Copied)),
        ("Rust transfer", on_r55(Code::Copied)),
        (
            "Rust Ed25519",
            worker(&verifier, &verify, Code::Copied, Some(&config)),
        ),
        ("Solidity transfer, code shared", on_revm(Code::Shared)),
        ("Rust transfer, code shared", on_r55(Code::Shared)),
    ];

    // They take turns, and each ratio is of neighbouring samples, so that noise falls on all alike.
    let mut samples = [const { (Vec::new(), Vec::new()) }; 5];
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

    let [stock, transfer, verification, stock_shared, shared] = medians.map(|(_, speedup)| speedup);
    report.add_at_least(
        "two_thread_speedup",
        transfer.min(verification),
        AIM.min(stock),
    );
    report.add("two_thread_speedup_of_stock_revm", stock, None);
    report.add("shared_code_two_thread_speedup", shared, None);
    report.add(
        "shared_code_two_thread_speedup_of_stock_revm",
        stock_shared,
        None,
    );
    Ok(())
}

/// With no `config`, it runs on stock revm.
fn worker<'a>(
    contract: &'a Contract,
    call: &impl SolCall,
    code: Code,
    config: Option<&'a Config>,
) -> Worker<'a> {
    let (state, address) = (contract.chain.db(), contract.address);
    let (transaction, bytes) = (contract.transaction(call), contract.code());
    Box::new(move || {
        let mut context = context(state);
        if let Code::Copied = code {
            let state = &mut context.journaled_state.database;
            let copy = Bytecode::new_raw(Bytes::copy_from_slice(&bytes));
            state.cache.contracts.insert(copy.hash_slow(), copy.clone());
            state.load_account(address)?.info.code = Some(copy);
        }
        let (_, contender) = match config {
            Some(config) => repeating(
                R55Evm::with_config(context, config.clone()),
                transaction.clone(),
            )?,
            None => repeating(context.build_mainnet(), transaction.clone())?,
        };
        Ok(contender)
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
