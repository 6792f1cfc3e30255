//! The most time that a transaction can buy for its gas, against a loop of `ecrecover`.

mod case;
mod compiling;
mod frames;
mod instructions;
mod syscalls;
mod tiers;

use crate::report::{Report, print_table};
use crate::store::Reading::{Analyses, Copies, Shares};
use anyhow::{Result, ensure};
use case::Case;
use r55::revm::{MainBuilder, primitives::hex};
use r55::{Config, Engine, ProgramCache, R55Evm};

const DEFAULT_BAR: f64 = 2.0;
const INTERPRETER_BAR: f64 = 10.0;

const RUNS: usize = 3;
const SHOWN: usize = 40;

/// Stores a hash, `v`, `r` (the curve's generator) and `s`, then calls the precompile for ever.
const ECRECOVER_LOOP: &[u8] = &hex!(
    "7f 9e3779b97f4a7c15f39cc0605cedc8341082276bf3a27251f86c6a11d0c18e95 5f 52"
    "601b 6020 52"
    "7f 79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798 6040 52"
    "7f 6a09e667f3bcc908b2fb1366ea957d3e3adec17512775099da2f590b0667322a 6060 52"
    "5b 6020 6080 6080 5f 6001 5a fa 50 6070 56"
);

/// Runs the programs whose names contain `filter`.
pub fn measure(report: &mut Report, filter: &str) -> Result<()> {
    let ecrecover = Case::new("ecrecover", ECRECOVER_LOOP.to_vec()).with_gas(300_000);
    let mut results = Vec::new();
    for case in instructions::cases()
        .chain(syscalls::cases())
        .chain(frames::cases())
        .chain(tiers::cases())
        .chain(compiling::cases())
        .filter(|case| case.name.contains(filter))
    {
        // The best of a few, since noise only adds.
        let mut best = [f64::MAX; 5];
        for _ in 0..RUNS {
            let peer = ecrecover.time_per_gas(Shares, |context| context.build_mainnet())?;
            let [shared, copied, warm, interpreted] = times_of(&case)?;
            let times = [shared, copied, warm, interpreted, peer];
            best = std::array::from_fn(|index| best[index].min(times[index]));
        }
        let [shared, copied, warm, interpreted, peer] = best;
        results.push(Ratios {
            name: case.name,
            default: [shared, copied, warm].map(|time| time / peer),
            interpreted: interpreted / peer,
            peer_nanoseconds: peer * 1e9,
        });
    }

    ensure!(!results.is_empty(), "no program has {filter:?} in its name");
    print(&mut results);
    // The worst of a few is not the worst of all.
    if filter.is_empty() {
        let worst = |ratio: fn(&Ratios) -> f64| results.iter().map(ratio).fold(0.0, f64::max);
        report.add(
            "worst_time_per_gas_vs_ecrecover",
            worst(Ratios::worst_default),
            Some(DEFAULT_BAR),
        );
        let key = "interpreter_worst_time_per_gas_vs_ecrecover";
        report.add(key, worst(|it| it.interpreted), Some(INTERPRETER_BAR));
        measure_analysis(report, &ecrecover)?;
    }
    Ok(())
}

/// Loading the largest code of each VM from a database that analyses it at each read. revm does that
/// before R55 sees the code, and EVM code buys too much time that way too.
fn measure_analysis(report: &mut Report, ecrecover: &Case) -> Result<()> {
    for (vm, case) in ["r55", "evm"].into_iter().zip(frames::largest_loads()) {
        let mut best = [f64::MAX; 2];
        for _ in 0..RUNS {
            let peer = ecrecover.time_per_gas(Shares, |context| context.build_mainnet())?;
            best = [
                best[0].min(case.time_per_gas(Analyses, R55Evm::new)?),
                best[1].min(peer),
            ];
        }
        report.add(
            format!("{vm}_load_time_with_analysis_vs_ecrecover"),
            best[0] / best[1],
            None,
        );
    }
    Ok(())
}

/// The default engine with a cold cache and each kind of database, and with a warm cache. Then the
/// interpreter. The last two have the database that copies.
fn times_of(case: &Case) -> Result<[f64; 4]> {
    let on = |engine, reading, cache: &ProgramCache| {
        let mut config = Config::default();
        (config.engine, config.cache) = (engine, cache.clone());
        case.time_per_gas(reading, |context| R55Evm::with_config(context, config))
    };
    let shared = on(Engine::Tiered, Shares, &ProgramCache::default())?;
    let cache = ProgramCache::default();
    let copied = on(Engine::Tiered, Copies, &cache)?;
    if case.is_alone {
        on(Engine::Compiler, Copies, &cache)?;
    }
    let warm = on(Engine::Tiered, Copies, &cache)?;
    drop(cache);
    let interpreted = on(Engine::Interpreter, Copies, &ProgramCache::default())?;
    Ok([shared, copied, warm, interpreted])
}

/// A program's time for each gas, over that of `ecrecover`.
struct Ratios {
    name: String,
    default: [f64; 3],
    interpreted: f64,
    peer_nanoseconds: f64,
}

impl Ratios {
    fn worst_default(&self) -> f64 {
        self.default.into_iter().fold(0.0, f64::max)
    }
}

/// Shows those that come nearest to a bar.
fn print(results: &mut [Ratios]) {
    let harm =
        |it: &Ratios| (it.worst_default() / DEFAULT_BAR).max(it.interpreted / INTERPRETER_BAR);
    results.sort_by(|a, b| harm(b).total_cmp(&harm(a)));
    let rows = results.iter().take(SHOWN).map(|it| {
        let figures = it
            .default
            .into_iter()
            .chain([it.interpreted, it.peer_nanoseconds]);
        let cells = figures.map(|figure| format!("{figure:.2}"));
        [it.name.clone()].into_iter().chain(cells).collect()
    });
    let count = results.len();
    print_table(
        &format!("Time for each gas, against ecrecover: the worst of {count} programs"),
        &[
            "Program",
            "Cold",
            "Cold, copied",
            "Warm, copied",
            "Interpreter",
            "ecrecover, ns a gas",
        ],
        rows.collect(),
    );
}
