//! `cargo run -p r55-rollup`: runs a few blocks, and prints what happens in them.

#![forbid(unsafe_code)]

use std::{error::Error, process::ExitCode};

use alloy_primitives::{Address, Bytes, TxKind, U256};
use alloy_sol_types::{SolCall, SolValue};
use r55::testing::Chain;
use r55_rollup::{
    DATA_PRICE, Deposit, FEE_VAULT, Genesis, L1Origin, Rollup, RollupEnvelope, RollupHalt, Wallet,
};
use r55_tests::abi::{ERC20, EvmCaller, TokenClient};
use revm::context::result::ExecutionResult;

const BOB: Address = Address::repeat_byte(0xb0);
const ETHER: u64 = 1_000_000_000_000_000_000;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    match tour() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn tour() -> Result {
    // The test chains serve only to read artifacts.
    let rust = Chain::with_artifacts(r55_tests::build_examples()?.artifact_dir());
    let solidity = Chain::with_artifacts(r55_tests::solidity_artifacts());
    let mut tour = Tour::new(&Genesis::example());
    let alice = tour.alice.address;
    let token_code = [&rust.creation_code("ERC20")?[..], &alice.abi_encode()].concat();

    let (early_token, nothing) = (token_code.clone().into(), Bytes::new());
    tour.deposit("mint 1 ether for alice", alice.into(), nothing);
    tour.deposit(
        "mint 1 more, and deploy Rust too early",
        TxKind::Create,
        early_token,
    );
    tour.end_block("Deposits mint, even if they fail")?;
    println!("  alice has {} wei", tour.rollup.account(alice).balance);

    let token = tour.deploy("the Rust token", token_code);
    let rust_caller = tour.deploy("the Rust caller", rust.creation_code("EvmCaller")?);
    let evm_caller = tour.deploy("the Solidity caller", solidity.creation_code("EvmCaller")?);
    let client = tour.deploy(
        "the Solidity client",
        solidity.creation_code("TokenClient")?,
    );
    let store_code = solidity.creation_code("ValueStore")?;
    let store = tour.deploy(
        "the Solidity store",
        [&store_code[..], &100u64.abi_encode()].concat(),
    );
    tour.end_block("R55 activates")?;

    let [supply, payment, value] = [1000, 250, 42].map(U256::from);
    let get = |target| EvmCaller::getValueCall::new((target,));
    let mint = ERC20::mintCall::new((alice, supply));
    tour.call("token.mint(alice, 1000)", token, mint);
    let approve = ERC20::approveCall::new((client, payment));
    tour.call("token.approve(client, 250)", token, approve);
    let pay = TokenClient::payCall::new((token, BOB, payment));
    tour.call("Solidity calls Rust: pay bob 250", client, pay);
    let balance = ERC20::balanceOfCall::new((BOB,));
    tour.call("token.balanceOf(bob)", token, balance);
    let set = EvmCaller::setValueCall::new((store, value));
    tour.call("Rust calls Solidity: store.set(42)", rust_caller, set);
    tour.call("Rust calls Solidity: store.get()", rust_caller, get(store));
    tour.end_block("Contracts of both kinds call each other")?;

    tour.rollup.l1.data_price *= 3;
    tour.call("Rust calls the precompile", rust_caller, get(DATA_PRICE));
    tour.call("Solidity calls the precompile", evm_caller, get(DATA_PRICE));
    tour.end_block("L1 data gets dearer")?;

    println!();
    for (name, address) in [("vault", FEE_VAULT), ("sequencer", Rollup::SEQUENCER)] {
        println!(
            "The {name} has {} wei",
            tour.rollup.account(address).balance
        );
    }
    Ok(())
}

struct Tour {
    rollup: Rollup,
    alice: Wallet,
    deposits: u64,
    /// The next block's transactions, each with its caption.
    pending: Vec<(String, RollupEnvelope)>,
}

impl Tour {
    fn new(genesis: &Genesis) -> Self {
        let l1 = L1Origin {
            number: 20_000_000,
            data_price: 5_000,
            ..L1Origin::default()
        };
        Self {
            rollup: Rollup::new(genesis, l1),
            alice: Wallet::named("alice", genesis.chain_id),
            deposits: 0,
            pending: Vec::new(),
        }
    }

    fn deposit(&mut self, caption: &str, to: TxKind, input: Bytes) {
        let deposit = Deposit {
            index: self.deposits,
            from: self.alice.address,
            mint: U256::from(ETHER),
            to,
            value: U256::ZERO,
            gas: 3_000_000,
            input,
        };
        self.deposits += 1;
        self.alice.nonce += 1;
        self.pending.push((caption.into(), deposit.into()));
    }

    fn deploy(&mut self, name: &str, code: impl Into<Bytes>) -> Address {
        let address = self.alice.address.create(self.alice.nonce);
        let tx = self.alice.send(TxKind::Create, code);
        self.pending.push((format!("deploy {name}"), tx));
        address
    }

    fn call(&mut self, caption: &str, to: Address, call: impl SolCall) {
        let tx = self.alice.send(to, call.abi_encode());
        self.pending.push((caption.into(), tx));
    }

    fn end_block(&mut self, title: &str) -> Result {
        let (captions, transactions): (Vec<_>, Vec<_>) = self.pending.drain(..).unzip();
        let fork = self.rollup.next_env().cfg_env.spec;
        let vault = self.rollup.account(FEE_VAULT).balance;
        let results = self.rollup.add_block(&transactions)?;
        let fees = self.rollup.account(FEE_VAULT).balance - vault;

        println!("\nBlock {} ({fork:?}): {title}", self.rollup.head);
        for (caption, (result, _)) in captions.iter().zip(results) {
            let gas = result.tx_gas_used();
            println!("  {caption:<40}{gas:>8} gas  {}", outcome(&result));
        }
        let price = self.rollup.l1.data_price;
        println!("  data fees: {fees} wei, at {price} a byte");
        self.rollup.l1.number += 1;
        Ok(())
    }
}

fn outcome(result: &ExecutionResult<RollupHalt>) -> String {
    match result {
        ExecutionResult::Halt { reason, .. } => format!("{reason:?}"),
        ExecutionResult::Revert { output, .. } => format!("reverts with {output}"),
        ExecutionResult::Success { output, .. } => match U256::abi_decode(output.data()) {
            Ok(number) if output.address().is_none() => format!("returns {number}"),
            _ => "ok".into(),
        },
    }
}
