//! The deployed bytes of two example contracts, and of the token in Solidity.

use crate::contract::{Contract, build};
use crate::report::{Report, print_table};
use crate::{repository, solidity};
use anyhow::{Context, Result};
use r55::testing::Chain;

pub fn measure(report: &mut Report) -> Result<()> {
    let (token, pair) = (rust_bytes("erc20", "ERC20")?, rust_bytes("amm", "AmmPair")?);
    let bytes = |code: Vec<u8>| Contract::deploy(&code, (Chain::SENDER,)).map(|it| it.code_len());
    let fast = bytes(solidity::compile("Token")?)?;
    let small = bytes(solidity::compile_small("Token")?)?;
    let sizes = [
        ("The token in Rust", token),
        ("The token in Solidity, for 1,000,000 runs", fast),
        ("The token in Solidity, for 1 run", small),
        ("The AMM pair in Rust", pair),
    ];
    let rows = sizes.map(|(name, bytes)| vec![name.into(), bytes.to_string()]);
    print_table("Deployed code", &["Contract", "Bytes"], rows.into());
    report.add("erc20_code_bytes", token, Some(3600.0));
    report.add("amm_pair_code_bytes", pair, Some(13_000.0));
    Ok(())
}

fn rust_bytes(package: &str, name: &str) -> Result<usize> {
    let build = build(repository(), vec![package.into()])?;
    let size = build.contracts().iter().find(|size| size.name == name);
    Ok(size
        .with_context(|| format!("{package} has no {name}"))?
        .deployed)
}
