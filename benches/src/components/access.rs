//! Calls of the components for access, sets, batches and upgrades.

use super::pair::{ALICE, BOB, OWNER, Pair, whole};
use super::tokens::transfers;
use alloy_sol_types::{SolCall, sol};
use anyhow::Result;
use r55::revm::primitives::{Address, Bytes, U256, keccak256};

sol! {
    function transferOwnership(address newOwner);
    function acceptOwnership();
    function grantRole(bytes32 role, address account);
    function revokeRole(bytes32 role, address account);
    function renounceRole(bytes32 role, address account);
    function add(bytes32 word, address account, uint256 number) returns (bool, bool, bool);
    function remove(bytes32 word, address account, uint256 number) returns (bool, bool, bool);
    function count(uint256 amount) returns (uint256);
    function multicall(bytes[] data) returns (bytes[]);
    function initialize(uint256 supply);
    function upgradeToAndCall(address implementation, bytes data);
}

pub fn two_steps(pair: &mut Pair) -> Result<()> {
    let contract = pair.deploy((OWNER,))?;
    pair.measure(
        "transferOwnership",
        contract,
        transferOwnershipCall::new((ALICE,)),
    )?;
    pair.measure_from(ALICE, "acceptOwnership", contract, acceptOwnershipCall {})
}

pub fn roles(pair: &mut Pair) -> Result<()> {
    let (contract, role) = (pair.deploy((OWNER,))?, keccak256("MANAGER_ROLE"));
    pair.measure("grantRole", contract, grantRoleCall::new((role, ALICE)))?;
    pair.measure("revokeRole", contract, revokeRoleCall::new((role, ALICE)))?;
    pair.measure(
        "renounceRole",
        contract,
        renounceRoleCall::new((role, OWNER)),
    )
}

pub fn sets(pair: &mut Pair) -> Result<()> {
    let contract = pair.deploy(())?;
    let members = |account: Address| (keccak256(account), account, U256::from(account[0]));
    pair.prepare(contract, addCall::new(members(ALICE)))?;
    pair.measure("add to three sets", contract, addCall::new(members(BOB)))?;
    pair.measure(
        "remove from three sets",
        contract,
        removeCall::new(members(ALICE)),
    )
}

pub fn multicall(pair: &mut Pair) -> Result<()> {
    let (contract, count) = (pair.deploy(())?, countCall { amount: whole(1) });
    let data = vec![count.abi_encode().into(); 3];
    pair.prepare(contract, count)?;
    pair.measure("multicall of three", contract, multicallCall { data })
}

/// The token is in either language, behind Solidity's proxy.
pub fn upgradeable(pair: &mut Pair) -> Result<()> {
    let (first, second) = (pair.deploy(())?, pair.deploy(())?);
    let proxy = pair.deploy_neighbour("StandardProxy", proxy_arguments(first))?;
    transfers(pair, proxy)?;
    let call = upgradeToAndCallCall::new((second, Bytes::new()));
    pair.measure("upgradeToAndCall", proxy, call)
}

/// The proxy is in either language, before Solidity's token.
pub fn proxy(pair: &mut Pair) -> Result<()> {
    let token = pair.deploy_neighbour("UupsCoin", ())?;
    let proxy = pair.deploy(proxy_arguments(token))?;
    transfers(pair, proxy)
}

fn proxy_arguments(token: Address) -> (Address, Bytes) {
    let supply = whole(1000);
    (token, initializeCall { supply }.abi_encode().into())
}
