//! Calls of tokens with permits and votes.

use super::pair::{ALICE, BOB, OWNER, Pair, whole};
use super::tokens::{Token, mints, transfers};
use alloy_sol_types::{SolCall, SolStruct, sol};
use anyhow::{Result, anyhow};
use k256::ecdsa::SigningKey;
use r55::revm::primitives::{Address, B256, U256, keccak256};

sol! {
    struct Permit {
        address owner;
        address spender;
        uint256 value;
        uint256 nonce;
        uint256 deadline;
    }

    function DOMAIN_SEPARATOR() returns (bytes32);
    function permit(address owner, address spender, uint256 value, uint256 deadline, uint8 v, bytes32 r, bytes32 s);
    function delegate(address delegatee);
}

/// An account's first permit, and then one that changes the same allowance.
fn permits(pair: &mut Pair, token: Address) -> Result<()> {
    let key = SigningKey::from_slice(&[0x55; 32]).map_err(|error| anyhow!("{error}"))?;
    let public_key = key.verifying_key().to_encoded_point(false);
    let owner = Address::from_raw_public_key(&public_key.as_bytes()[1..]);
    let domain = pair.prepare(token, DOMAIN_SEPARATORCall {})?;
    for (nonce, label) in [(0, "first permit"), (1, "permit")] {
        let (spender, value, deadline) = (BOB, whole(nonce + 1), U256::MAX);
        let nonce = U256::from(nonce);
        let message = Permit {
            owner,
            spender,
            value,
            nonce,
            deadline,
        };
        let hash = keccak256(
            [
                &b"\x19\x01"[..],
                &domain[..],
                &message.eip712_hash_struct()[..],
            ]
            .concat(),
        );
        let signed = key.sign_prehash_recoverable(&hash[..]);
        let (signature, parity) = signed.map_err(|error| anyhow!("{error}"))?;
        let (r, s) = signature.split_bytes();
        let (v, r, s) = (
            27 + parity.to_byte(),
            B256::from_slice(&r),
            B256::from_slice(&s),
        );
        pair.measure(
            label,
            token,
            permitCall::new((owner, spender, value, deadline, v, r, s)),
        )?;
    }
    Ok(())
}

pub fn capped_coin(pair: &mut Pair) -> Result<()> {
    let token = pair.deploy((whole(1000), whole(2000)))?;
    transfers(pair, token)?;
    permits(pair, token)
}

pub fn permit_token(pair: &mut Pair) -> Result<()> {
    let token = pair.deploy(())?;
    mints(pair, token)?;
    transfers(pair, token)?;
    permits(pair, token)
}

pub fn votes_token(pair: &mut Pair) -> Result<()> {
    let token = pair.deploy(())?;
    mints(pair, token)?;
    transfers(pair, token)?;
    let to = |delegatee| delegateCall { delegatee };
    pair.prepare(token, to(OWNER))?;
    pair.measure_from(ALICE, "first delegate", token, to(ALICE))?;
    let transfer = Token::transferCall::new((ALICE, whole(1)));
    pair.measure("transfer that moves votes", token, transfer)?;
    pair.measure("delegate", token, to(ALICE))
}
