//! The differential harness.

use std::{collections::BTreeMap, path::Path};

use alloy_primitives::{Address, U256};
use alloy_sol_types::SolCall;
use r55::testing::{Arguments, Chain, Error, Receipt};

use crate::{rust_artifacts, solidity_artifacts};

/// Two chains that get the same transactions: on one a name means the Rust contract, and on the
/// other its Solidity twin.
///
/// Each method panics unless both chains give the same status, output and logs, and are left with
/// the same balances, nonces and raw storage in every account. Only code and gas may differ.
#[derive(Debug)]
pub struct Twins {
    /// The chain with the Rust contracts.
    pub rust: Chain,
    /// The chain with the Solidity contracts.
    pub solidity: Chain,
}

/// One transaction's receipt on each chain.
#[derive(Debug)]
pub struct Receipts {
    /// From the chain with the Rust contracts.
    pub rust: Receipt,
    /// From the chain with the Solidity contracts.
    pub solidity: Receipt,
}

impl Default for Twins {
    /// Empty chains that know the examples and the test contracts.
    fn default() -> Self {
        Self::with_artifacts(rust_artifacts())
    }
}

impl Twins {
    /// Empty chains that find the Rust contracts in this directory.
    pub fn with_artifacts(directory: &Path) -> Self {
        Self {
            rust: Chain::with_artifacts(directory),
            solidity: Chain::with_artifacts(solidity_artifacts()),
        }
    }

    /// Runs a transaction on both chains, and compares them. It may revert or halt.
    #[track_caller]
    pub fn run(&mut self, transaction: impl Fn(&mut Chain) -> Result<Receipt, Error>) -> Receipts {
        let rust = transaction(&mut self.rust).expect("the transaction runs with Rust");
        let solidity = transaction(&mut self.solidity).expect("the transaction runs with Solidity");

        let ends = || format!("Rust (left) {rust}\nSolidity (right) {solidity}");
        assert_eq!(rust.status, solidity.status, "statuses differ\n{}", ends());
        assert_eq!(rust.created, solidity.created, "new addresses differ");
        // A deployment's output is its code.
        if rust.created.is_none() {
            assert_eq!(rust.output, solidity.output, "outputs differ\n{}", ends());
        }
        assert_eq!(rust.logs, solidity.logs, "logs differ\n{}", ends());
        let states = (state(&self.rust), state(&self.solidity));
        assert_eq!(states.0, states.1, "states differ\n{}", ends());
        Receipts { rust, solidity }
    }

    /// Deploys a Rust contract and its twin, which get the same address.
    #[track_caller]
    pub fn deploy(&mut self, name: &str, arguments: impl Arguments + Clone) -> Address {
        let receipts = self.run(|chain| chain.tx().deploy(name, arguments.clone()));
        receipts.rust.address().expect("the contract deploys")
    }

    /// Deploys the same Solidity contract on both chains, to call or be called by the twins.
    #[track_caller]
    pub fn deploy_solidity(&mut self, name: &str, arguments: impl Arguments + Clone) -> Address {
        let code = self.solidity.creation_code(name).expect("solc built it");
        let receipts = self.run(|chain| chain.tx().deploy_code(&code, arguments.clone()));
        receipts.rust.address().expect("the contract deploys")
    }

    /// Sends a call, which may revert or halt.
    #[track_caller]
    pub fn send(&mut self, sender: Address, to: Address, call: impl SolCall) -> Receipts {
        let calldata = call.abi_encode();
        self.run(|chain| chain.tx().sender(sender).send_raw(to, &calldata))
    }

    /// Sends a call that must succeed from [`Chain::SENDER`], and decodes its result.
    #[track_caller]
    pub fn call<C: SolCall>(&mut self, to: Address, call: C) -> C::Return {
        let receipts = self.send(Chain::SENDER, to, call);
        receipts.rust.returns::<C>().expect("the call succeeds")
    }

    /// Sets an account's balance on both chains.
    pub fn set_balance(&mut self, account: Address, balance: U256) {
        self.rust.set_balance(account, balance);
        self.solidity.set_balance(account, balance);
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Field {
    Balance,
    Nonce,
    Slot(U256),
}

/// All that is not zero: the database also keeps what was merely read.
fn state(chain: &Chain) -> BTreeMap<(Address, Field), U256> {
    let accounts = chain.db().cache.accounts.iter();
    let fields = accounts.flat_map(|(&address, account)| {
        let slots = account.storage.iter();
        slots
            .map(|(&slot, &word)| (Field::Slot(slot), word))
            .chain([
                (Field::Balance, account.info.balance),
                (Field::Nonce, U256::from(account.info.nonce)),
            ])
            .map(move |(field, value)| ((address, field), value))
    });
    fields.filter(|(_, value)| !value.is_zero()).collect()
}
