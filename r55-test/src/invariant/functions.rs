//! Random calls of the functions in a contract's ABI.

use alloy_dyn_abi::{DynSolType, Specifier};
use alloy_json_abi::{Function, StateMutability};
use eth_riscv_runtime::primitives::{Address, U256};
use proptest::strategy::{BoxedStrategy, Strategy};

use super::step::Move;
use crate::strategy::{between, values};
use crate::{ChainOf, Error};

/// A hundred ether, so that a sender's million lasts.
const MOST_WEI: u128 = 100 * 10u128.pow(18);

/// A strategy for each function that writes and is not `skipped`.
pub(super) fn calls<Number: 'static>(
    chain: &ChainOf<Number>,
    addresses: &[Address],
    skipped: &[String],
    actors: &[Address],
) -> Result<Vec<BoxedStrategy<Move<Number>>>, Error> {
    let contracts = &chain.history.borrow().contracts;
    let mut functions = Vec::new();
    for &address in addresses {
        let contract = contracts.deployed_as(&chain.code(address)).ok_or_else(|| {
            Error::Inconclusive(format!(
                "no contract whose ABI is known is at {address}\n\
                 help: deploy it with `deploy` or `deploy_artifact`, or name its calls with `call`"
            ))
        })?;
        let writing = contract.abi.functions().filter(|function| {
            use StateMutability::{NonPayable, Payable};
            matches!(function.state_mutability, NonPayable | Payable)
        });
        functions.extend(writing.map(|function| (address, function)));
    }
    let names = Vec::from_iter(functions.iter().map(|(_, function)| &function.name));
    if let Some(name) = skipped.iter().find(|name| !names.contains(name)) {
        return Err(Error::Inconclusive(format!(
            "cannot skip {name:?}: the functions that write are {names:?}"
        )));
    }
    functions.retain(|(_, function)| !skipped.contains(&function.name));
    let calls = functions.iter().map(|(to, it)| calls_of(*to, it, actors));
    calls.collect()
}

fn calls_of<Number: 'static>(
    to: Address,
    function: &Function,
    actors: &[Address],
) -> Result<BoxedStrategy<Move<Number>>, Error> {
    let types: Result<_, _> = function.inputs.iter().map(Specifier::resolve).collect();
    let types = types.map_err(|cause| {
        Error::Inconclusive(format!("cannot call {:?}: {cause}", function.name))
    })?;
    let is_payable = function.state_mutability == StateMutability::Payable;
    let wei = between(0, if is_payable { MOST_WEI } else { 0 });
    let (selector, arguments) = (function.selector(), DynSolType::Tuple(types));
    let calls =
        (values::of(&arguments, actors), wei).prop_map(move |(arguments, wei)| Move::Call {
            to,
            calldata: [&selector[..], &arguments.abi_encode_params()].concat(),
            value: U256::from(wei),
            gas: None,
        });
    Ok(calls.boxed())
}
