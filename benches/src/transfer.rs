//! A whole ERC-20 transfer transaction: the Rust example on R55, OpenZeppelin's on stock revm.

use crate::contract::{Contract, rust_code};
use crate::report::{Report, print_table};
use crate::timing::race;
use crate::{repository, solidity};
use alloy_sol_types::{SolValue, sol};
use anyhow::{Result, ensure};
use r55::revm::context::result::ResultAndState;
use r55::revm::primitives::{Address, U256, address};
use r55::{Engine, testing::Chain};

sol! {
    function mint(address to, uint256 amount);
    function transfer(address to, uint256 amount) returns (bool);
}

const RECIPIENT: Address = address!("0x70997970C51812dc3A010C7d01b50e0d17dc79C8");
const AMOUNT: U256 = U256::from_limbs([1_000_000_000_000_000_000, 0, 0, 0]);

pub const TRANSFER: transferCall = transferCall {
    to: RECIPIENT,
    amount: AMOUNT,
};

/// A token that the sender and the recipient both hold already.
pub fn token(creation_code: &[u8]) -> Result<Contract> {
    let mut token = Contract::deploy(creation_code, (Chain::SENDER,))?;
    for to in [Chain::SENDER, RECIPIENT] {
        token.chain.call(
            token.address,
            mintCall {
                to,
                amount: AMOUNT * U256::from(1000),
            },
        )?;
    }
    Ok(token)
}

pub fn measure(report: &mut Report) -> Result<()> {
    let rust = token(&rust_code(repository(), "erc20", "ERC20")?)?;
    let solidity = token(&solidity::compile("Token")?)?;

    let transfer = TRANSFER;
    let (theirs, on_revm) = solidity.on_revm(&transfer)?;
    let (ours, interpreted) = rust.on_r55(Engine::Interpreter, &transfer)?;
    let (tiered, compiled) = rust.on_r55(Engine::Tiered, &transfer)?;
    ensure!(tiered == ours, "the engines differ");
    let effects = |outcome: &ResultAndState| {
        let (result, token) = (&outcome.result, &outcome.state[&rust.address]);
        (
            result.output().cloned(),
            result.logs().to_vec(),
            token.storage.clone(),
        )
    };
    ensure!(
        theirs.result.output() == Some(&true.abi_encode().into()),
        "the transfer failed"
    );
    ensure!(
        effects(&ours) == effects(&theirs),
        "the tokens differ in output, logs or storage"
    );

    let times = race(&mut [on_revm, interpreted, compiled])?;
    let gas = [&theirs, &ours, &tiered].map(|outcome| outcome.result.tx_gas_used());
    let sizes = [&solidity, &rust, &rust].map(Contract::code_len);
    let rows = ["Solidity on revm", "Rust, interpreter", "Rust, compiler"]
        .iter()
        .enumerate()
        .map(|(index, name)| {
            let time = format!("{:.2}", times[index] * 1e6);
            vec![
                name.to_string(),
                time,
                gas[index].to_string(),
                sizes[index].to_string(),
            ]
        });
    let title = "An ERC-20 transfer; output, logs and storage were the same";
    print_table(title, &["Token", "µs", "Gas", "Code bytes"], rows.collect());

    report.add(
        "interpreter_transfer_time_vs_solidity",
        times[1] / times[0],
        Some(1.2),
    );
    report.add(
        "transfer_gas_vs_solidity",
        gas[1] as f64 / gas[0] as f64,
        Some(1.0),
    );
    report.add("transfer_time_vs_solidity", times[2] / times[0], Some(0.85));
    Ok(())
}
