//! The kernels on every engine.

use crate::engines::{Ckb, Engine, Host, PolkaVm, R55, Rvemu, Wasmtime};
use crate::portable_guest::{self, Contents::Kernels};
use crate::report::{Report, print_table};
use crate::timing::{Contender, geometric_mean, race};
use crate::{HAS_COMPILER, guest, tuning::Tuning};
use anyhow::{Result, ensure};
use eth_riscv_vm::Engine::{Interpreter, Tiered};
use eth_riscv_vm::Image;
use kernels::KERNELS;
use r55_compile::unstable::{Tools, fastest_tuning};

const SEED: u64 = 0x9E37_79B9_7F4A_7C15;

pub fn measure(report: &mut Report) -> Result<()> {
    let tools = Tools::find_or_fetch()?;
    let bytecode = r55_compile::pack(&guest::for_r55(&tools)?)?;
    let image = Image::parse(bytecode.deployed())?;
    let tuning = Tuning::recorded_in(&fastest_tuning())?;
    let host = Host::new(portable_guest::for_host(Kernels)?)?;
    let polkavm = PolkaVm::new(portable_guest::for_polkavm(Kernels, &tuning)?)?;
    let wasmtime = Wasmtime::new(portable_guest::for_wasmtime(Kernels, &tuning)?)?;
    let mut engines: [(&str, Box<dyn Engine>); _] = [
        ("Host", Box::new(host)),
        ("R55 compiler", Box::new(warmed(R55::new(&image, Tiered)?)?)),
        ("PolkaVM compiler", Box::new(polkavm)),
        ("Wasmtime", Box::new(wasmtime)),
        ("R55 interpreter", Box::new(R55::new(&image, Interpreter)?)),
        ("ckb-vm asm", Box::new(Ckb::new(&image)?)),
        ("rvemu", Box::new(Rvemu::new(guest::for_rvemu(&tools)?)?)),
    ];

    let mut multiples = engines.each_ref().map(|_| Vec::new());
    let mut host_row = vec!["Host, in µs".to_owned()];
    for kernel in 0..KERNELS.len() {
        let times = time_kernel(&mut engines, kernel)?;
        host_row.push(format!("{:.0}", times[0] * 1e6));
        for (multiples, time) in multiples.iter_mut().zip(&times) {
            multiples.push(time / times[0]);
        }
    }
    host_row.push(String::new());

    let means = multiples
        .each_ref()
        .map(|multiples| geometric_mean(multiples));
    let mut rows = vec![host_row];
    for (((name, _), multiples), mean) in engines.iter().zip(&multiples).zip(&means).skip(1) {
        let cells = multiples
            .iter()
            .chain([mean])
            .map(|multiple| format!("{multiple:.2}"));
        rows.push([name.to_string()].into_iter().chain(cells).collect());
    }
    let header = [
        &["Engine"][..],
        &KERNELS.map(|(name, _)| name),
        &["Geometric mean"],
    ]
    .concat();
    print_table(
        "Time as a multiple of the host's; every engine gave the same answers",
        &header,
        rows,
    );

    let [_, compiler, polkavm, _, interpreter, ckb, rvemu] = means;
    report.add("compiler_time_vs_host", compiler, Some(1.4));
    report.add("compiler_time_vs_polkavm", compiler / polkavm, Some(1.1));
    report.add("interpreter_time_vs_host", interpreter, None);
    report.add("interpreter_time_vs_ckb_asm", interpreter / ckb, Some(0.7));
    report.add("interpreter_time_vs_rvemu", interpreter / rvemu, None);
    Ok(())
}

/// After enough runs for the default engine to have compiled the kernels.
fn warmed(mut engine: R55) -> Result<R55> {
    for _ in (0..1000).take_while(|_| HAS_COMPILER) {
        if engine.is_compiled() {
            break;
        }
        for kernel in 0..KERNELS.len() {
            engine.run(kernel, SEED)?;
        }
    }
    let is_warm = engine.is_compiled() || !HAS_COMPILER;
    ensure!(is_warm, "the kernels were not compiled");
    Ok(engine)
}

fn time_kernel(engines: &mut [(&str, Box<dyn Engine>)], kernel: usize) -> Result<Vec<f64>> {
    let expected = KERNELS[kernel].1(SEED);
    let contenders = engines.iter_mut().map(|(name, engine)| -> Contender {
        Box::new(move || {
            let answer = engine.run(kernel, SEED)?;
            let kernel = KERNELS[kernel].0;
            ensure!(
                answer == expected,
                "{name} gives {answer} for {kernel}, not {expected}"
            );
            Ok(())
        })
    });
    race(&mut contenders.collect::<Vec<_>>())
}
