//! This process's resident memory, as Linux counts it.

use anyhow::{Context, Result};

pub fn now_mib() -> Result<f64> {
    field("VmRSS:")
}

pub fn peak_mib() -> Result<f64> {
    field("VmHWM:")
}

fn field(name: &str) -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status").context("this part needs Linux")?;
    let mut words = status.split_whitespace().skip_while(|word| *word != name);
    let kib: f64 = words.nth(1).context(name.to_owned())?.parse()?;
    Ok(kib / 1024.0)
}
