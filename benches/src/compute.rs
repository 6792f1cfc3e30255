//! The kernels on every engine.

use crate::engines::{Ckb, Engine, Host, PolkaVm, R55, Rvemu};
use crate::report::{Report, print_table};
use crate::timing::{Contender, geometric_mean, race};
use crate::{chart, guest, repository};
use anyhow::{Result, ensure};
use eth_riscv_vm::Engine::{Interpreter, Tiered};
use eth_riscv_vm::Image;
use kernels::KERNELS;
use r55_compile::unstable::Tools;

const SEED: u64 = 0x9E37_79B9_7F4A_7C15;

pub fn measure(report: &mut Report) -> Result<()> {
    let tools = Tools::find_or_fetch()?;
    let bytecode = r55_compile::pack(&guest::for_r55(&tools)?)?;
    let image = Image::parse(bytecode.deployed())?;
    let mut engines: [(&str, Box<dyn Engine>); _] = [
        ("Host", Box::new(Host)),
        ("R55 compiler", Box::new(warmed(R55::new(&image, Tiered)?)?)),
        (
            "PolkaVM compiler",
            Box::new(PolkaVm::new(guest::for_polkavm()?)?),
        ),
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

    let bars = engines
        .iter()
        .zip(means)
        .skip(1)
        .map(|((name, _), mean)| (*name, mean));
    let target = repository().join("target");
    std::fs::create_dir_all(&target)?;
    std::fs::write(target.join("bench.svg"), chart::draw(bars.collect())?)?;

    let [_, compiler, polkavm, interpreter, ckb, rvemu] = means;
    report.add("compiler_time_vs_host", compiler, Some(1.7));
    report.add("compiler_time_vs_polkavm", compiler / polkavm, Some(1.1));
    report.add("interpreter_time_vs_host", interpreter, None);
    report.add("interpreter_time_vs_ckb_asm", interpreter / ckb, Some(0.7));
    report.add("interpreter_time_vs_rvemu", interpreter / rvemu, None);
    Ok(())
}

/// After enough runs for the default engine to have compiled the kernels.
fn warmed(mut engine: R55) -> Result<R55> {
    for _ in 0..50 {
        engine.run(0, SEED)?;
    }
    Ok(engine)
}

fn time_kernel(engines: &mut [(&str, Box<dyn Engine>)], kernel: usize) -> Result<Vec<f64>> {
    let expected = Host.run(kernel, SEED)?;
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
