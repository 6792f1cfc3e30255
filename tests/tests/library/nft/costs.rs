//! Gas and size beside OpenZeppelin's. `--nocapture` shows the figures.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::SolCall;
use r55_tests::Twins;

use super::{FullCollection, OpenMultiToken, PlainCollection};
use crate::{ALICE, BOB, deployed};

/// A contract under test, with a receiver that accepts.
struct Bench {
    twins: Twins,
    contract: Address,
    receiver: Address,
}

impl Bench {
    #[track_caller]
    fn new(name: &str) -> Self {
        let (mut twins, contract) = deployed("nft", name, ());
        let [rust, solidity] = [&twins.rust, &twins.solidity].map(|it| it.code(contract).len());
        println!("{name}: {rust} bytes against {solidity}");
        assert!(rust * 10 <= solidity * 22, "{rust} against {solidity}");
        let receiver = twins.deploy_solidity("TokenInbox", ());
        Self {
            twins,
            contract,
            receiver,
        }
    }

    #[track_caller]
    fn measure<C: SolCall>(&mut self, call: C) {
        let receipts = self.twins.send(ALICE, self.contract, call);
        assert!(receipts.rust.is_success(), "{}", receipts.rust);
        let (rust, solidity) = (receipts.rust.gas_used, receipts.solidity.gas_used);
        println!("  {}: {rust} gas against {solidity}", C::SIGNATURE);
        assert!(rust * 100 <= solidity * 102, "{rust} against {solidity}");
    }
}

fn measure_collection(name: &str) -> Bench {
    use PlainCollection::*;
    let (mut bench, ids) = (Bench::new(name), [1, 2, 3].map(U256::from));
    for id in ids {
        bench.measure(mintCall::new((ALICE, id)));
    }
    bench.measure(approveCall::new((BOB, ids[0])));
    bench.measure(setApprovalForAllCall::new((BOB, true)));
    bench.measure(transferFromCall::new((ALICE, BOB, ids[0])));
    bench.measure(safeTransferFrom_0Call::new((ALICE, bench.receiver, ids[1])));
    bench
}

#[test]
fn a_collection_costs_about_what_its_twin_does() {
    measure_collection("PlainCollection");
}

#[test]
fn its_extensions_cost_about_what_their_twins_do() {
    let mut bench = measure_collection("FullCollection");
    let (id, uri) = (U256::from(3), "ipfs://three".into());
    bench.measure(FullCollection::setSuffixCall::new((id, uri)));
    bench.measure(FullCollection::burnCall::new((id,)));
}

#[test]
fn multi_tokens_cost_about_what_their_twin_does() {
    use OpenMultiToken::*;
    let mut bench = Bench::new("PlainMultiToken");
    let (ids, one, none) = ([1, 2, 3].map(U256::from), U256::ONE, Bytes::new);
    for id in ids {
        bench.measure(mintCall::new((ALICE, id, U256::from(100), none())));
    }
    bench.measure(setApprovalForAllCall::new((BOB, true)));
    for to in [BOB, bench.receiver] {
        bench.measure(safeTransferFromCall::new((ALICE, to, ids[0], one, none())));
        let batch = (ALICE, to, ids.into(), vec![one; 3], none());
        bench.measure(safeBatchTransferFromCall::new(batch));
    }
}
