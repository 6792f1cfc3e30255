//! Calls of ERC-20 tokens, the vault, and safe transfers.

use super::pair::{ALICE, BOB, OWNER, Pair, whole};
use alloy_sol_types::{SolCall, sol};
use anyhow::Result;
use r55::revm::primitives::{Address, U256};

sol! {
    interface Token {
        function transfer(address to, uint256 value) returns (bool);
        function approve(address spender, uint256 value) returns (bool);
        function transferFrom(address from, address to, uint256 value) returns (bool);
        function mint(address to, uint256 value);
        function burn(uint256 value);
        function burnFrom(address account, uint256 value);
        function pause();
        function unpause();
    }

    interface Vault {
        function deposit(uint256 assets, address receiver) returns (uint256);
        function mint(uint256 shares, address receiver) returns (uint256);
        function withdraw(uint256 assets, address receiver, address owner) returns (uint256);
        function redeem(uint256 shares, address receiver, address owner) returns (uint256);
    }

    interface Mover {
        function pay(address token, address to, uint256 value);
        function collect(address token, address to, uint256 value);
        function allow(address token, address spender, uint256 value);
    }
}

/// What any token does. `OWNER` must hold some, and is left with an allowance for `BOB`.
pub fn transfers(pair: &mut Pair, token: Address) -> Result<()> {
    for label in ["transfer to a new holder", "transfer"] {
        pair.measure(label, token, Token::transferCall::new((ALICE, whole(1))))?;
    }
    pair.measure("approve", token, Token::approveCall::new((BOB, whole(10))))?;
    let call = Token::transferFromCall::new((OWNER, ALICE, whole(1)));
    pair.measure_from(BOB, "transferFrom", token, call)
}

pub fn mints(pair: &mut Pair, token: Address) -> Result<()> {
    let mint = Token::mintCall::new((OWNER, whole(100)));
    pair.prepare(token, mint.clone())?;
    pair.measure("mint", token, mint)
}

pub fn plain(pair: &mut Pair) -> Result<()> {
    let token = pair.deploy((whole(1000),))?;
    transfers(pair, token)
}

pub fn managed(pair: &mut Pair) -> Result<()> {
    let token = pair.deploy((whole(1000),))?;
    mints(pair, token)?;
    transfers(pair, token)?;
    pair.measure("burn", token, Token::burnCall { value: whole(1) })?;
    let call = Token::burnFromCall::new((OWNER, whole(1)));
    pair.measure_from(BOB, "burnFrom", token, call)?;
    pair.measure("pause", token, Token::pauseCall {})?;
    pair.measure("unpause", token, Token::unpauseCall {})
}

pub fn vault(pair: &mut Pair) -> Result<()> {
    let asset = pair.deploy_neighbour("PlainToken", (whole(1000),))?;
    let vault = pair.deploy((asset,))?;
    pair.prepare(asset, Token::approveCall::new((vault, U256::MAX)))?;
    let deposit = Vault::depositCall::new((whole(100), OWNER));
    pair.measure("first deposit", vault, deposit.clone())?;
    // A gain, so that a share is no longer worth one asset.
    pair.prepare(asset, Token::transferCall::new((vault, whole(7))))?;
    pair.measure("deposit", vault, deposit)?;
    pair.measure("mint", vault, Vault::mintCall::new((whole(100), OWNER)))?;
    let exit = (whole(10), OWNER, OWNER);
    pair.measure("withdraw", vault, Vault::withdrawCall::new(exit))?;
    pair.measure("redeem", vault, Vault::redeemCall::new(exit))?;
    transfers(pair, vault)
}

pub fn mover(pair: &mut Pair) -> Result<()> {
    let token = pair.deploy_neighbour("PlainToken", (whole(1000),))?;
    let mover = pair.deploy(())?;
    pair.prepare(token, Token::approveCall::new((mover, U256::MAX)))?;
    pair.prepare(token, Token::transferCall::new((mover, whole(10))))?;
    let with = |account| (token, account, whole(1));
    pair.measure("safe transfer", mover, Mover::payCall::new(with(OWNER)))?;
    pair.measure(
        "safe transfer-from",
        mover,
        Mover::collectCall::new(with(mover)),
    )?;
    pair.measure("forced approval", mover, Mover::allowCall::new(with(BOB)))
}
