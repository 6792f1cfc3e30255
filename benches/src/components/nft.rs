//! Calls of ERC-721 and ERC-1155 tokens.

use super::pair::{ALICE, BOB, OWNER, Pair};
use alloy_sol_types::{SolCall, sol};
use anyhow::Result;
use r55::revm::primitives::{Address, Bytes, U256};

sol! {
    interface Collection {
        function mint(address to, uint256 id);
        function approve(address to, uint256 id);
        function setApprovalForAll(address operator, bool approved);
        function transferFrom(address from, address to, uint256 id);
        function safeTransferFrom(address from, address to, uint256 id);
        function burn(uint256 id);
        function setSuffix(uint256 id, string uri);
    }

    interface MultiToken {
        function mint(address to, uint256 id, uint256 value, bytes data);
        function safeTransferFrom(address from, address to, uint256 id, uint256 value, bytes data);
        function safeBatchTransferFrom(address from, address to, uint256[] ids, uint256[] values, bytes data);
    }
}

fn id(number: u8) -> U256 {
    U256::from(number)
}

/// What any collection does. `OWNER` is left with the tokens 5 and 6.
fn collection_calls(pair: &mut Pair) -> Result<Address> {
    use Collection::*;
    let (token, inbox) = (pair.deploy(())?, pair.deploy_neighbour("TokenInbox", ())?);
    for number in 1..6 {
        pair.prepare(token, mintCall::new((OWNER, id(number))))?;
    }
    pair.measure("mint", token, mintCall::new((OWNER, id(6))))?;
    pair.measure(
        "transferFrom",
        token,
        transferFromCall::new((OWNER, ALICE, id(1))),
    )?;
    pair.measure("approve", token, approveCall::new((BOB, id(2))))?;
    let call = transferFromCall::new((OWNER, ALICE, id(2)));
    pair.measure_from(BOB, "transferFrom by the approved", token, call)?;
    let call = safeTransferFromCall::new((OWNER, ALICE, id(3)));
    pair.measure("safeTransferFrom", token, call)?;
    let call = safeTransferFromCall::new((OWNER, inbox, id(4)));
    pair.measure("safeTransferFrom to a contract", token, call)?;
    pair.measure(
        "setApprovalForAll",
        token,
        setApprovalForAllCall::new((BOB, true)),
    )?;
    Ok(token)
}

pub fn collection(pair: &mut Pair) -> Result<()> {
    collection_calls(pair).map(drop)
}

pub fn full_collection(pair: &mut Pair) -> Result<()> {
    let token = collection_calls(pair)?;
    let call = Collection::setSuffixCall::new((id(5), "five.json".into()));
    pair.measure("set a token's URI", token, call)?;
    pair.measure("burn", token, Collection::burnCall { id: id(6) })
}

pub fn multi_token(pair: &mut Pair) -> Result<()> {
    use MultiToken::*;
    let (token, inbox) = (pair.deploy(())?, pair.deploy_neighbour("TokenInbox", ())?);
    let (ids, value) = ([1, 2, 3].map(id), U256::from(10));
    let mint = |to, id| mintCall::new((to, id, U256::from(100), Bytes::new()));
    for id in ids {
        pair.prepare(token, mint(OWNER, id))?;
        pair.prepare(token, mint(ALICE, id))?;
    }
    pair.measure("mint", token, mint(OWNER, ids[0]))?;
    for (to, kind) in [(ALICE, ""), (inbox, " to a contract")] {
        let call = safeTransferFromCall::new((OWNER, to, ids[0], value, Bytes::new()));
        pair.measure(&format!("safeTransferFrom{kind}"), token, call)?;
        let call =
            safeBatchTransferFromCall::new((OWNER, to, ids.into(), vec![value; 3], Bytes::new()));
        pair.measure(&format!("a batch of three{kind}"), token, call)?;
    }
    let call = Collection::setApprovalForAllCall::new((BOB, true));
    pair.measure("setApprovalForAll", token, call)
}
