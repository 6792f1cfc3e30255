//! A whole ERC-20 transfer transaction: the Rust example on R55, OpenZeppelin's on stock revm.

use crate::report::{Report, print_table};
use crate::timing::{Contender, race};
use crate::{repository, solidity};
use alloy_sol_types::{SolCall, SolValue, sol};
use anyhow::{Result, anyhow, ensure};
use r55::revm::context::result::{ExecutionResult, ResultAndState};
use r55::revm::primitives::{Address, U256, address, hardfork::SpecId};
use r55::revm::{Context, ExecuteEvm, MainBuilder, context::TxEnv, database::InMemoryDB};
use r55::revm::{handler::MainnetContext, state::EvmState};
use r55::{R55Evm, testing::Chain};
use r55_compile::BuildOptions;
use std::fmt::Debug;

sol! {
    function mint(address to, uint256 amount);
    function transfer(address to, uint256 amount) returns (bool);
}

const RECIPIENT: Address = address!("0x70997970C51812dc3A010C7d01b50e0d17dc79C8");
const AMOUNT: U256 = U256::from_limbs([1_000_000_000_000_000_000, 0, 0, 0]);

/// A token that both accounts already hold, and a transfer between them that is never committed.
struct Token {
    chain: Chain,
    address: Address,
}

impl Token {
    fn deploy(creation_code: &[u8]) -> Result<Self> {
        let mut chain = Chain::new();
        let address = chain.deploy_code(creation_code, (Chain::SENDER,))?;
        for to in [Chain::SENDER, RECIPIENT] {
            chain.call(
                address,
                mintCall {
                    to,
                    amount: AMOUNT * U256::from(1000),
                },
            )?;
        }
        Ok(Self { chain, address })
    }

    fn context(&self) -> MainnetContext<InMemoryDB> {
        Context::new(self.chain.db().clone(), SpecId::OSAKA)
    }

    fn transfer(&self) -> TxEnv {
        TxEnv::builder()
            .caller(Chain::SENDER)
            .nonce(self.chain.nonce(Chain::SENDER))
            .to(self.address)
            .gas_limit(100_000)
            .data(
                transferCall {
                    to: RECIPIENT,
                    amount: AMOUNT,
                }
                .abi_encode()
                .into(),
            )
            .build_fill()
    }

    /// The transfer's outcome on `evm`, and a contender that repeats it.
    fn enter<E>(&self, mut evm: E) -> Result<(ResultAndState, Contender<'static>)>
    where
        E: ExecuteEvm<Tx = TxEnv, ExecutionResult = ExecutionResult, State = EvmState> + 'static,
        E::Error: Debug,
    {
        let transfer = self.transfer();
        let mut run = move || {
            evm.transact(transfer.clone())
                .map_err(|error| anyhow!("{error:?}"))
        };
        let outcome = run()?;
        let contender = move || {
            ensure!(run()?.result.is_success(), "a transfer failed");
            Ok(())
        };
        Ok((outcome, Box::new(contender)))
    }
}

pub fn measure(report: &mut Report) -> Result<()> {
    let mut options = BuildOptions::new(repository().join("Cargo.toml"));
    options.packages = vec!["erc20".into()];
    let artifacts = Chain::with_artifacts(r55_compile::build(&options)?.artifact_dir());
    let rust = Token::deploy(&artifacts.creation_code("ERC20")?)?;
    let solidity = Token::deploy(&solidity::compile("Token")?)?;

    let (theirs, on_revm) = solidity.enter(solidity.context().build_mainnet())?;
    let (ours, interpreted) = rust.enter(R55Evm::new(rust.context()))?;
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

    let times = race(&mut [on_revm, interpreted])?;
    let gas = [&theirs, &ours].map(|outcome| outcome.result.tx_gas_used());
    let sizes = [&solidity, &rust].map(|token| token.chain.code(token.address).len());
    let rows = ["Solidity on revm", "Rust, interpreter"]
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
    report.add("erc20_code_bytes", sizes[1], Some(6144.0));
    Ok(())
}
