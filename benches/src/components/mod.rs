//! The gas and bytes of the standard components, beside their twins from OpenZeppelin.

mod access;
mod nft;
mod pair;
mod signatures;
mod tokens;

use crate::contract::build;
use crate::report::{Report, print_table};
use crate::{repository, solidity};
use anyhow::{Context, Result};
use pair::{Figure, Pair};

/// A contract's name, the file of its twin in `tests/solidity/src/library/`, and what to do with both.
type Case = (&'static str, &'static str, fn(&mut Pair) -> Result<()>);

/// By their package in `tests/library/`.
const CASES: &[(&str, &[Case])] = &[
    (
        "erc20",
        &[
            ("PlainToken", "PlainToken", tokens::plain),
            ("ManagedToken", "ManagedToken", tokens::managed),
            ("CappedCoin", "CappedCoin", signatures::capped_coin),
            ("PlainVault", "PlainVault", tokens::vault),
            ("TokenMover", "TokenMover", tokens::mover),
        ],
    ),
    (
        "signatures",
        &[
            ("PermitToken", "SignedTokens", signatures::permit_token),
            ("VotesToken", "SignedTokens", signatures::votes_token),
        ],
    ),
    (
        "nft",
        &[
            ("PlainCollection", "NftCollections", nft::collection),
            ("FullCollection", "NftCollections", nft::full_collection),
            ("PlainMultiToken", "NftMultiTokens", nft::multi_token),
        ],
    ),
    (
        "access",
        &[
            ("Handover", "Handover", access::two_steps),
            ("RoleBook", "RoleBook", access::roles),
            ("SetKeeper", "SetKeeper", access::sets),
            ("BatchedTally", "BatchedTally", access::multicall),
            ("UupsCoin", "UupsCoin", access::upgradeable),
            ("StandardProxy", "StandardProxy", access::proxy),
        ],
    ),
];

pub fn measure(report: &mut Report) -> Result<()> {
    let (mut gas, mut bytes) = (Vec::new(), Vec::new());
    for (package, cases) in CASES {
        let build = build(&repository().join("tests/library").join(package), vec![])?;
        for (name, source, run) in *cases {
            let twin = solidity::compile_twin(source, name)?;
            let mut pair = Pair::new(name, build.artifact_dir(), twin)?;
            run(&mut pair).with_context(|| format!("cannot measure {name}"))?;
            bytes.push(pair.bytes());
            gas.extend(pair.into_gas());
        }
    }
    let title = "Gas of whole transactions; output and logs were the same";
    let worst_gas = print_worst(title, "Call", &gas);
    let worst_bytes = print_worst("Deployed bytes", "Contract", &bytes);
    report.add("worst_component_gas_vs_solidity", worst_gas, Some(1.02));
    report.add("worst_component_bytes_vs_solidity", worst_bytes, Some(2.2));
    Ok(())
}

/// Prints a table of the figures, and returns the highest ratio.
fn print_worst(title: &str, subject: &str, figures: &[Figure]) -> f64 {
    let rows = figures.iter().map(|figure| {
        vec![
            figure.label.clone(),
            figure.rust.to_string(),
            figure.solidity.to_string(),
            format!("{:.3}", figure.ratio()),
        ]
    });
    print_table(
        title,
        &[subject, "Rust", "Solidity", "Ratio"],
        rows.collect(),
    );
    figures.iter().map(Figure::ratio).fold(f64::NAN, f64::max)
}
