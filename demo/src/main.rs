//! `cargo demo`: builds the examples, and runs them beside their Solidity twins.

#![forbid(unsafe_code)]

mod report;

use std::{error::Error, process::ExitCode};

use alloy_primitives::{Address, U256, address};
use alloy_sol_types::SolCall;
use r55::testing::Chain;
use r55_tests::{
    Twins,
    abi::{ERC20, ERC20Factory, EvmCaller, TokenClient},
};

use report::Report;

const ALICE: Address = Chain::SENDER;
const BOB: Address = address!("0x70997970C51812dc3A010C7d01b50e0d17dc79C8");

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
    let build = r55_tests::build_examples()?;
    let mut tour = Tour {
        twins: Twins::with_artifacts(build.artifact_dir()),
        report: Report::default(),
    };
    tour.introduce();
    let (factory, token) = tour.factory_deploys_a_token()?;
    tour.token_mints_and_transfers(factory, token)?;
    tour.solidity_calls_rust(token)?;
    tour.rust_calls_solidity()?;
    tour.compare_sizes(factory, token);
    Ok(tour.report.print()?)
}

struct Tour {
    twins: Twins,
    report: Report,
}

impl Tour {
    fn introduce(&mut self) {
        self.report.line(
            "\nEach transaction runs twice in revm: with the contracts in Rust, compiled to RISC-V,\n\
             and with their Solidity twins. Results, events and storage are checked to be equal.\n",
        );
        self.report.name(ALICE, "alice");
        self.report.name(BOB, "bob");
    }

    fn factory_deploys_a_token(&mut self) -> Result<(Address, Address)> {
        self.report
            .heading("1. A Rust factory runs ERC20::deploy(owner)", "gas");
        let factory = self.deploy("ERC20Factory", "factory")?;

        let receipts = self
            .twins
            .send(ALICE, factory, ERC20Factory::createTokenCall {});
        let token = receipts.rust.returns::<ERC20Factory::createTokenCall>()?;
        self.report.gas("alice: factory.createToken()", &receipts);
        self.report.name(token, "token");
        self.report.outcome(&receipts.rust);
        Ok((factory, token))
    }

    fn token_mints_and_transfers(&mut self, factory: Address, token: Address) -> Result {
        self.report
            .heading("2. The token mints and transfers", "gas");
        let mint = ERC20Factory::mintCall::new((token, ALICE, U256::from(1000)));
        self.send(ALICE, factory, mint, "factory.mint(token, alice, 1000)");
        for (sender, to, amount) in [(ALICE, BOB, 250), (BOB, ALICE, 50), (BOB, ALICE, 900)] {
            let text = format!("token.transfer({}, {amount})", self.report.label(to));
            self.send(
                sender,
                token,
                ERC20::transferCall::new((to, U256::from(amount))),
                &text,
            );
        }
        self.read(
            token,
            ERC20::balanceOfCall::new((BOB,)),
            "token.balanceOf(bob)",
        )
    }

    fn solidity_calls_rust(&mut self, token: Address) -> Result {
        self.report
            .heading("3. A Solidity contract calls the Rust token", "gas");
        let client = self.twins.deploy_solidity("TokenClient", ());
        self.report
            .line("  deploy TokenClient, in Solidity on both chains");
        self.report.name(client, "client");

        let approve = ERC20::approveCall::new((client, U256::from(500)));
        self.send(ALICE, token, approve, "token.approve(client, 500)");
        let pay = TokenClient::payCall::new((token, BOB, U256::from(100)));
        self.send(ALICE, client, pay, "client.pay(token, bob, 100)");
        self.read(
            token,
            ERC20::balanceOfCall::new((BOB,)),
            "token.balanceOf(bob)",
        )
    }

    fn rust_calls_solidity(&mut self) -> Result {
        self.report
            .heading("4. A Rust contract calls a Solidity one", "gas");
        let store = self.twins.deploy_solidity("ValueStore", (U256::from(100),));
        self.report
            .line("  deploy ValueStore, in Solidity on both chains");
        self.report.name(store, "store");
        let caller = self.deploy("EvmCaller", "caller")?;

        for value in [42, 101] {
            let call = EvmCaller::setValueCall::new((store, U256::from(value)));
            self.send(
                ALICE,
                caller,
                call,
                &format!("caller.setValue(store, {value})"),
            );
        }
        self.read(
            caller,
            EvmCaller::getValueCall::new((store,)),
            "caller.getValue(store)",
        )
    }

    fn compare_sizes(&mut self, factory: Address, token: Address) {
        self.report.heading(
            "Deployed code, which is most of a deployment's gas",
            "bytes",
        );
        for (text, address) in [
            ("ERC20", token),
            ("ERC20Factory, with the token inside", factory),
        ] {
            let size = |chain: &Chain| chain.code(address).len() as u64;
            self.report
                .row(text, size(&self.twins.rust), size(&self.twins.solidity));
        }
    }

    fn deploy(&mut self, contract: &str, name: &'static str) -> Result<Address> {
        let receipts = self.twins.run(|chain| chain.tx().deploy(contract, ()));
        let address = receipts.rust.address()?;
        self.report.gas(&format!("deploy {contract}"), &receipts);
        self.report.name(address, name);
        Ok(address)
    }

    fn send(&mut self, sender: Address, to: Address, call: impl SolCall, text: &str) {
        let receipts = self.twins.send(sender, to, call);
        self.report
            .gas(&format!("{}: {text}", self.report.label(sender)), &receipts);
        self.report.outcome(&receipts.rust);
    }

    fn read<C: SolCall<Return = U256>>(&mut self, to: Address, call: C, text: &str) -> Result {
        let receipts = self.twins.send(ALICE, to, call);
        self.report.gas(text, &receipts);
        self.report
            .detail("returns", &receipts.rust.returns::<C>()?.to_string());
        Ok(())
    }
}
