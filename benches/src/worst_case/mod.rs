//! The most time that a transaction can buy for its gas, against a loop of `ecrecover`.

mod case;
mod compiling;
mod frames;
mod instructions;
mod syscalls;

use crate::report::{Report, print_table};
use anyhow::{Result, ensure};
use case::Case;
use r55::revm::{MainBuilder, primitives::hex};
use r55::{Config, Engine, R55Evm};

const RUNS: usize = 3;
const SHOWN: usize = 24;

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
        .chain(compiling::cases())
        .filter(|case| case.name.contains(filter))
    {
        // The best of a few, since noise only adds. Each run has a cold cache, and pays to compile.
        let mut best = [f64::MAX; 3];
        for _ in 0..RUNS {
            let on = |engine| {
                let mut config = Config::default();
                config.engine = engine;
                case.time_per_gas(|context| R55Evm::with_config(context, config))
            };
            let peer = ecrecover.time_per_gas(|context| context.build_mainnet())?;
            let times = [on(Engine::Tiered)?, on(Engine::Interpreter)?, peer];
            best = std::array::from_fn(|index| best[index].min(times[index]));
        }
        results.push((
            case.name,
            [best[0] / best[2], best[1] / best[2], best[2] * 1e9],
        ));
    }

    ensure!(!results.is_empty(), "no program has {filter:?} in its name");
    let harm = |[tiered, interpreted, _]: [f64; 3]| tiered.max(interpreted / 2.0);
    results.sort_by(|a, b| harm(b.1).total_cmp(&harm(a.1)));
    let rows = results.iter().take(SHOWN).map(|(name, figures)| {
        [name.clone()]
            .into_iter()
            .chain(figures.map(|figure| format!("{figure:.2}")))
            .collect()
    });
    let title = format!(
        "Time for each gas, against ecrecover: the worst of {} programs",
        results.len()
    );
    print_table(
        &title,
        &["Program", "Default", "Interpreter", "ecrecover, ns a gas"],
        rows.collect(),
    );
    // The worst of a few is not the worst of all.
    if !filter.is_empty() {
        return Ok(());
    }
    let worst = |engine: usize| {
        results
            .iter()
            .map(|(_, ratios)| ratios[engine])
            .fold(0.0, f64::max)
    };
    report.add("worst_time_per_gas_vs_ecrecover", worst(0), Some(2.0));
    report.add(
        "interpreter_worst_time_per_gas_vs_ecrecover",
        worst(1),
        Some(4.0),
    );
    Ok(())
}
