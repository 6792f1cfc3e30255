//! The workloads' figures, in the tables that `docs/performance.md` has.

use super::measurement::Measurement;
use crate::{report::print_table, timing::geometric_mean};

/// The mean of one figure over the workloads.
pub fn mean(all: &[Measurement], figure: impl Fn(&Measurement) -> f64) -> f64 {
    geometric_mean(&all.iter().map(figure).collect::<Vec<_>>())
}

pub fn print_times(all: &[Measurement]) {
    let columns: [fn(&Measurement) -> Option<f64>; _] = [
        |it| Some(it.default.time_vs_host),
        |it| Some(it.level_3.ok()?.time_vs_host),
        |it| Some(it.polkavm),
        |it| Some(it.wasmtime),
        |it| Some(it.interpreter),
    ];
    // A row is the mean of its workloads, so one that lacks a figure leaves the cell empty.
    let row = |labels: [String; 2], workloads: &[Measurement]| {
        let cells = columns.map(|column| {
            let multiples: Option<Vec<_>> = workloads.iter().map(column).collect();
            multiples.map_or("–".into(), |it| format!("{:.2}", geometric_mean(&it)))
        });
        labels.into_iter().chain(cells).collect()
    };
    let rows = all.iter().map(|it| {
        let labels = [it.name.into(), format!("{:.0}", it.host_seconds * 1e6)];
        row(labels, std::slice::from_ref(it))
    });
    let means = row(["Geometric mean".into(), String::new()], all);
    print_table(
        "Time as a multiple of the host's; every engine gave the right answers",
        &[
            "Workload",
            "Host, in µs",
            "R55",
            "R55 at level 3",
            "PolkaVM",
            "Wasmtime",
            "R55 interpreter",
        ],
        rows.chain([means]).collect(),
    );
}

pub fn print_costs(all: &[Measurement]) {
    let rows = all.iter().map(|it| {
        let [gas, bytes] = match it.level_3 {
            Ok(figures) => [figures.gas.to_string(), figures.code_bytes.to_string()],
            Err(bytes) => ["–".into(), format!("{bytes}, too large")],
        };
        vec![
            it.name.into(),
            it.tuning.to_string(),
            it.default.gas.to_string(),
            it.default.code_bytes.to_string(),
            gas,
            bytes,
        ]
    });
    print_table(
        "The gas of the whole transaction, and the deployed code",
        &[
            "Workload",
            "The builder's level",
            "Gas",
            "Bytes",
            "Gas at level 3",
            "Bytes at level 3",
        ],
        rows.collect(),
    );
}
